import type { VectorDataView } from '../../../addon/core';
import type { PlainValue } from '../../tile-set';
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
  properties: readonly string[],
): void {
  const names = properties.slice(0, MOST_PROPERTIES);
  const tooltip = element('div', 'tooltip');
  container.append(tooltip);
  let newest: PointerEvent | undefined;

  async function show(event: PointerEvent): Promise<void> {
    newest = event;
    const { x, y } = event.point;
    const choice = picker.current();
    // The items have names of our own, since a property may have any.
    const feature = await view.getFeatureAt([x, y], {
      fields: [
        { name: 'kpi', ...choice.kpi },
        ...names.map((property, i) => ({ name: `plain${i}`, property })),
      ],
    });
    if (newest !== event) return;
    if (!feature) return hide();
    const present = names.flatMap((name, i): [string, string][] => {
      const value = (feature[`plain${i}`] ?? null) as PlainValue | null;
      return value === null ? [] : [[name, String(value)]];
    });
    tooltip.replaceChildren(
      element('strong', '', exact(feature['kpi'])),
      element('p', '', choice.label),
      facts('', present),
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
