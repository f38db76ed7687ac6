import { VectorDataView } from '../../../addon/core';
import type { Fields, Manifest } from '../../tile-set';
import { element } from './dom';
import { figuresOf } from './figures';
import { createMap, LAYER, MANIFEST_URL } from './map';
import { createPicker } from './picker';
import './styles.css';
import { addTooltip } from './tooltip';

const figures = element(
  'section',
  'figures',
  element('p', 'count', 'Loading…'),
);
const panel = element('aside', 'panel', figures);
const mapArea = element('main', 'map');
document.body.append(panel, mapArea);

/**
 * An attribution may be HTML. Parsing it is safe, since a parsed document runs
 * no scripts and loads nothing.
 */
const textOf = (markup: string): string =>
  new DOMParser().parseFromString(markup, 'text/html').body.textContent;

async function fetchJson<Json>(url: string): Promise<Json> {
  const response = await fetch(url);
  if (!response.ok) throw new Error('The terminal gives the reason.');
  return (await response.json()) as Json;
}

async function start(): Promise<void> {
  const [manifest, fields] = await Promise.all([
    fetchJson<Manifest>(MANIFEST_URL),
    fetchJson<Fields>('fields.json'),
  ]);
  const title = manifest.vector_layers[0].id;
  const picker = createPicker(manifest, fields);
  document.title = `${title} · Preview`;
  panel.prepend(
    element(
      'header',
      '',
      element('h1', '', title),
      element('span', 'badge', 'Preview'),
    ),
    picker.node,
  );
  panel.append(element('footer', '', textOf(manifest.attribution ?? '')));

  const map = await createMap(mapArea, manifest);
  const { kpi, style } = picker.current();
  const view = new VectorDataView({
    map,
    layer: LAYER,
    kpi,
    style,
    workerUrl: 'worker.js',
  });
  view.on('update', () => {
    figures.replaceChildren(
      ...figuresOf(view, manifest.vector_data_view.features),
    );
  });
  picker.node.addEventListener('change', () => {
    const choice = picker.current();
    view.setKPI(choice.kpi).setStyle(choice.style);
  });
  const plain = Object.keys(fields).filter(
    (name) => name !== manifest.vector_data_view.data,
  );
  addTooltip(mapArea, map, view, picker, plain);
  await view.settled();
}

start().catch((error: unknown) => {
  const reason =
    error instanceof Error ? error.message : 'A script did not load.';
  figures.replaceChildren(
    element('p', 'problem', `The map cannot be shown. ${reason}`),
  );
});
