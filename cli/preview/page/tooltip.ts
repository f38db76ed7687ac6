import type { VectorDataView } from '../../../addon/core';
import type { Manifest } from '../../tile-set';
import { element, exact, facts } from './dom';
import type { PointerEvent, PreviewMap } from './map';
import type { Picker } from './picker';

const GAP = 14;
const MOST_PROPERTIES = 8;

/** Beside the pointer, on the side that has room. */
const placed = (at: number, size: number, room: number): string =>
  `${Math.max(0, at + GAP + size > room ? at - GAP - size : at + GAP)}px`;

/** Shows the values of the feature under the pointer, or under a tap. */
export function addTooltip(
  container: HTMLElement,
  map: PreviewMap,
  view: VectorDataView,
  picker: Picker,
  { vector_layers: [{ fields }], vector_data_view: { data } }: Manifest,
): void {
  const names = Object.keys(fields)
    .filter((name) => name !== data)
    .slice(0, MOST_PROPERTIES);
  const tooltip = element('div', 'tooltip');
  container.append(tooltip);
  let newest: PointerEvent | undefined;

  async function show(event: PointerEvent): Promise<void> {
    newest = event;
    const { x, y } = event.point;
    const feature = await view.getFeatureAt([x, y]);
    if (newest !== event) return;
    if (!feature) return hide();
    const choice = picker.current();
    const present = names.filter((name) => (feature[name] ?? null) !== null);
    tooltip.replaceChildren(
      element('strong', '', exact(choice.valueIn(feature))),
      element('p', '', choice.label),
      facts(
        '',
        present.map((name) => [name, String(feature[name])]),
      ),
    );
    tooltip.style.left = placed(x, tooltip.offsetWidth, container.clientWidth);
    tooltip.style.top = placed(y, tooltip.offsetHeight, container.clientHeight);
  }

  function hide(): void {
    newest = undefined;
    tooltip.replaceChildren();
  }

  for (const name of ['mousemove', 'click']) {
    map.on(name, (event: PointerEvent) => void show(event).catch(hide));
  }
  for (const name of ['mouseout', 'movestart']) map.on(name, hide);
  picker.node.addEventListener('change', hide);
}
