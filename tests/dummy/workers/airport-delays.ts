import { VectorTile } from '@mapbox/vector-tile';
import { expose } from 'ember-vector-data-view/worker';
import type { Dictionary } from 'ember-vector-data-view/core';
import { PbfReader } from 'pbf';
import {
  bootstrapSteps,
  type Airport,
  type Estimate,
} from 'dummy/utils/bootstrap';
import { cellIndex } from 'dummy/utils/cube';

const airportDelays = expose({
  /** A worker hears of a cancel only while it waits, and the pool kills one that does not stop. */
  async bootstrap(airport: Airport, resamples: number): Promise<Estimate> {
    const steps = bootstrapSteps(airport, resamples);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      await new Promise((resolve) => setTimeout(resolve));
      this.signal.throwIfAborted();
    }
  },

  /** Every airport's departures, from the one tile that holds the whole world. */
  async readAirports(tileUrl: string, dict: Dictionary): Promise<Airport[]> {
    const response = await fetch(tileUrl, { signal: this.signal });
    if (!response.ok)
      throw new Error(`${tileUrl} answered ${response.status}.`);
    const tile = new VectorTile(new PbfReader(await response.arrayBuffer()));
    const layer = tile.layers['airports']!;

    const airports = new Map<string, Airport>();
    for (let i = 0; i < layer.length; i++) {
      const { iata, name, data } = layer.feature(i).properties;
      const cube = String(data).replace(/[[\]]/g, '').split(',');
      const days = dict['day']!.map((day) => {
        const read = (kpi: string): number =>
          parseFloat(
            cube[cellIndex(dict, { day, direction: 'departures', kpi })]!,
          );
        return { flights: read('flights'), delay: read('delay') };
      }).filter(({ flights }) => flights > 0);
      if (days.length === 0) continue;
      airports.set(String(iata), {
        id: String(iata),
        name: String(name),
        flights: Float64Array.from(days, ({ flights }) => flights),
        minutes: Float64Array.from(
          days,
          ({ flights, delay }) => flights * delay,
        ),
      });
    }
    return [...airports.values()];
  },

  /** Throws where no call can catch it, which ends this worker as a real fault would. */
  crash(): void {
    setTimeout(() => {
      throw new Error('Crashed on purpose.');
    });
  },
});

export default airportDelays;
export type AirportDelays = typeof airportDelays;
