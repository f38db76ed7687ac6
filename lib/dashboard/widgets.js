'use strict';

const { isTimeLevel } = require('../../bundles/time-level.cjs');
const { isGroupName, nameColumn } = require('../column-names');

/** Only such names are written into a template, where other text could become code. */
const PLAIN_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_ ./+-]*$/u;
/** Breaks that hold across a level read all its members, so a long one is fitted step by step. */
const MOST_MEMBERS_ACROSS = 60;

/**
 * Chooses the view's arguments and widgets by a tile set's levels and properties.
 * @param {import('./tile-set').TileSet} tileSet
 * @returns {{ kpiProperty?: string, viewArguments: string[], beside: string[], rows: string[][], tooltip: string }} All but the first are lines of a template.
 */
function widgetsFor({ levels, fields, id }) {
  /** @param {string} type */
  const ofType = (type) =>
    Object.keys(fields).filter(
      (name) => fields[name] === type && PLAIN_NAME.test(name),
    );
  const hasCube = Object.keys(levels).length > 0;
  const texts = ofType('String').filter((name) => !hasCube || name !== 'data');
  const groups = texts.filter((name) => name !== id && isGroupName(name));
  const others = texts.filter((name) => !groups.includes(name));
  const label = others[nameColumn(others)];
  const number = ofType('Number').find((name) => name !== id);
  const [time, periods = []] =
    Object.entries(levels).find(
      ([name, members]) =>
        PLAIN_NAME.test(name) &&
        members.length > 1 &&
        isTimeLevel(name, members),
    ) ?? [];

  const hasKpi = hasCube || number;
  const across =
    time && periods.length <= MOST_MEMBERS_ACROSS ? ` across="${time}"` : '';
  const labelled =
    label && label !== 'name' ? ` @labelProperty="${label}"` : '';
  const searched = label ?? (texts.includes(id) && id);
  const detailed = groups[0] ? ` @detailProperty="${groups[0]}"` : '';
  /** @param {unknown[]} lines */
  const present = (lines) => lines.filter((line) => typeof line === 'string');
  return {
    kpiProperty: hasCube ? 'data' : number,
    viewArguments: present([
      hasKpi && '@kpi={{FIRST_KPI}}',
      hasKpi && `@style={{hash classify="quantile" nice=true${across}}}`,
    ]),
    beside: present([
      hasKpi &&
        `<dashboard.KpiPicker${time ? ' @changeSince={{true}}' : ''} />`,
      hasKpi && '<dashboard.Legend />',
    ]),
    rows: [
      present([
        '<dashboard.Formula @title="In view" data-test-count />',
        searched && `<dashboard.Search @property="${searched}"${detailed} />`,
        '<dashboard.AreaSelect />',
      ]),
      present([
        hasKpi && '<dashboard.Histogram />',
        time && `<dashboard.Series @xAxis="${time}" />`,
        ...groups
          .slice(0, 2)
          .map((name) => `<dashboard.Categories @property="${name}" />`),
      ]),
      present([hasKpi && `<dashboard.Table${labelled}${detailed} />`]),
    ].filter((row) => row.length > 0),
    tooltip: `<dashboard.Tooltip${labelled} />`,
  };
}

module.exports = { widgetsFor };
