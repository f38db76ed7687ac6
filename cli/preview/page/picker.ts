import type { Field, Style } from '../../../addon/core';
import { levelsOf, measureLevelOf } from '../../../addon/model/catalog';
import type { Fields, Manifest } from '../../tile-set';
import { element } from './dom';

/** The KPI that is picked, and how to show it. */
interface Choice {
  kpi: Field;
  style: Style;
  label: string;
}

export interface Picker {
  node: HTMLElement;
  current(): Choice;
}

const QUANTILES: Style = {
  classify: 'quantile',
  colors: ['#f4f1bb', '#a9d9b0', '#55b6c0', '#2b7fb5', '#25408f'],
};

function menu(
  name: string,
  options: HTMLOptionElement[],
): [HTMLElement, HTMLSelectElement] {
  const select = element('select');
  for (const option of options) select.add(option);
  return [element('label', '', element('span', '', name), select), select];
}

function cubePicker(
  property: string,
  { dict = {}, dict_labels = {}, measures = {}, vector_data_view }: Manifest,
): Picker {
  const catalog = { dict, measures, properties: [] };
  const startMember = new Map(Object.entries(vector_data_view.start ?? {}));
  const levels = Object.entries(levelsOf(catalog)!).map(([name, members]) => {
    const labels = new Map(Object.entries(dict_labels[name] ?? {}));
    if (name === measureLevelOf(catalog))
      for (const [member, { label }] of Object.entries(measures))
        if (label) labels.set(member, label);
    const options = members.map(
      (member) => new Option(labels.get(member) ?? member, member),
    );
    const [node, select] = menu(name, options);
    select.value = startMember.get(name) ?? select.value;
    return { name, node, select };
  });
  return {
    node: element('form', 'picker', ...levels.map(({ node }) => node)),
    current() {
      const filter = Object.fromEntries(
        levels.map(({ name, select }) => [name, select.value]),
      );
      return {
        kpi: { property, filter },
        style: QUANTILES,
        label: levels
          .map(({ select }) => select.selectedOptions[0]!.text)
          .join(' · '),
      };
    },
  };
}

function propertyPicker(id: string, fields: Fields): Picker {
  const rank = (name: string): number =>
    name === id ? 2 : Number(fields[name] !== 'Number');
  const names = Object.keys(fields).sort((a, b) => rank(a) - rank(b));
  const [label, select] = menu(
    'property',
    names.map((name) => new Option(name, name)),
  );
  return {
    node: element('form', 'picker', label),
    current() {
      const property = select.value;
      return {
        kpi: { property },
        style:
          fields[property] === 'Number'
            ? QUANTILES
            : { classify: 'categorical' },
        label: property,
      };
    },
  };
}

/** A menu for each level, or one of the plain properties if there is no cube. */
export function createPicker(manifest: Manifest, fields: Fields): Picker {
  const { id, data } = manifest.vector_data_view;
  if (data) return cubePicker(data, manifest);
  const derived = Object.keys(manifest.measures ?? {}).map(
    (name) => [name, 'Number'] as const,
  );
  return propertyPicker(id, { ...Object.fromEntries(derived), ...fields });
}
