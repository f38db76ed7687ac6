import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sortMembers } from '../../addon/model/member-order.ts';

const IN_ORDER = {
  'commas between thousands': ['500', '1,000', '2,500', '1,000,000'],
  'commas, and no round number': ['512', '1,024', '2,048'],
  'commas and decimals': ['-1,200', '0.5', '999.5', '1,000', '1,000.25'],
  'dots between thousands': ['500', '1.000', '2.500'],
  'dots between millions': ['512', '1.024', '1.048.576'],
  'dots and decimal commas': ['999,5', '1.001', '1.001,25'],
  spaces: ['500', '1 000', '2\u00a0500,5', '10\u202f000'],
  apostrophes: ['500', "1'000", '2’500'],
  'Indian groups': ['500', '50,000', '1,00,000'],
  'decimal commas': ['0,125', '1,250', '2'],
  'decimal commas of any length': ['1,125', '1,5', '2'],
  'decimal dots': ['1.125', '2', '2.375'],
};

for (const [kind, members] of Object.entries(IN_ORDER))
  test(`members with ${kind} are in order of size`, () => {
    const notes = new Set();
    for (const given of [members.toReversed(), members.toSorted()])
      assert.deepEqual(sortMembers('size', given, undefined, notes), members);
    assert.deepEqual([...notes], []);
  });

test('a number that is spelled with and without its commas is noted', () => {
  const notes = new Set();
  sortMembers('size', ['1,000', '500', '1000'], undefined, notes);
  assert.match([...notes].join(), /"1,000" and "1000" .* the same number/);
});
