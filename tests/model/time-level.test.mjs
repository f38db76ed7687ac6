import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isTimeLevel } from '../../addon/model/time-level.ts';

test('a level of years, dates or periods is time, whatever its name', () => {
  for (const members of [
    ['1990', '2020'],
    ['Q1 2020', 'Q2 2020'],
    ['Q1', 'Q2'],
    ['Jan', 'February'],
    ['2019/20', '2020/21'],
    ['2015-2019', '2020-2024'],
    ['FY2020', 'FY2021'],
    ['202001', '20200201'],
    ['2020-W53', '2021M01'],
    ['1/22/20', '31.01.2020', '2020-02-03T05:00:00Z'],
    ['08:30', '09:00'],
  ])
    assert.equal(isTimeLevel('x', members), true, members.join());
});

test('ages, sizes, codes and words are not time', () => {
  for (const members of [
    ['0-4', '5-9', '10-14'],
    ['1.5', '2.5'],
    ['1234.5', '4321.1'],
    ['2000-2999', '3000-3999'],
    ['201750', '190099'],
    ['2020', 'Total'],
    ['men', 'women'],
    [],
  ])
    assert.equal(isTimeLevel('x', members), false, members.join());
});

test('a name can say that a level is time', () => {
  const isTime = (name) => isTimeLevel(name, ['1', '2']);
  const times = ['Year', 'fiscalWeek', 'TIME_PERIOD', 'week_no', 'Año', 'time'];
  assert.deepEqual(times.filter(isTime), times);
  const others = [
    'holiday',
    'day_type',
    'trips_per_day',
    'travel_time',
    'hours',
  ];
  assert.deepEqual(others.filter(isTime), []);
});
