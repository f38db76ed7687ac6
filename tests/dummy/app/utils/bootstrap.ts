// Runs in the pool's workers and, for comparison, on the page.

export interface Airport {
  id: string;
  name: string;
  /** For each day with departures: how many, and their minutes of delay in all. */
  flights: Float64Array;
  minutes: Float64Array;
}

/** An airport's mean delay, and its 95% confidence interval. */
export interface Estimate {
  id: string;
  name: string;
  flights: number;
  mean: number;
  low: number;
  high: number;
}

/** Some tens of milliseconds of work. */
const RESAMPLES_A_STEP = 20_000;

const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);

/** Resamples whole days, because one day's flights share its weather. It pauses after each step. */
export function* bootstrapSteps(
  airport: Airport,
  resamples: number,
): Generator<void, Estimate> {
  const { id, name, flights, minutes } = airport;
  const days = flights.length;
  const means = new Float64Array(resamples);
  // A seeded xorshift generator gives the same answer on any thread.
  let random = 0x2545f491;
  for (let i = 0; i < resamples; i++) {
    if (i > 0 && i % RESAMPLES_A_STEP === 0) yield;
    let flown = 0;
    let late = 0;
    for (let draw = 0; draw < days; draw++) {
      random ^= random << 13;
      random ^= random >>> 17;
      random ^= random << 5;
      const day = Math.floor(((random >>> 0) / 2 ** 32) * days);
      flown += flights[day]!;
      late += minutes[day]!;
    }
    means[i] = late / flown;
  }
  means.sort();
  return {
    id,
    name,
    flights: sum(flights),
    mean: sum(minutes) / sum(flights),
    low: means[Math.floor(resamples * 0.025)]!,
    high: means[Math.floor(resamples * 0.975)]!,
  };
}

export function bootstrap(airport: Airport, resamples: number): Estimate {
  const steps = bootstrapSteps(airport, resamples);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
