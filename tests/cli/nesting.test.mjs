import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { collection, feature, packed, ring } from './helpers.mjs';

const area = (key, tier, ...rings) => feature({ key, tier }, 'Polygon', rings);
const said = async (areas, flags = '') =>
  (await packed({ s: collection(...areas) }, `s ${flags}`)).stdout;

describe('areas within others', { concurrency: 2 }, () => {
  const tiers = [
    area('Q', 0, ring(0, 40, 4)),
    area('Q1', 1, ring(-0.01, 40, 2.01, 4)),
    area('Q2', 1, ring(2, 40, 2, 4)),
  ];

  it('get a note that names --where', async () =>
    assert.match(await said(tiers), /as "Q1" does in "Q".* --where/));

  it('get none once --where keeps one level', async () =>
    assert.doesNotMatch(await said(tiers, '--where tier=1'), /within/));

  it('are not an enclave, a shape in a bay, or neighbours that overlap a little', async () => {
    const hook = [
      [10, 0],
      [10, 6],
      [16, 6],
      [16, 5],
      [11, 5],
      [11, 0],
      [10, 0],
    ];
    const areas = [
      area('around', 0, ring(0, 0, 4), ring(1, 1, 1)),
      area('enclave', 0, ring(1, 1, 1)),
      area('beside', 0, ring(3.9, 0, 4)),
      area('hook', 0, hook),
      area('bay', 0, ring(12, 1, 2)),
    ];
    assert.doesNotMatch(await said(areas), /within/);
  });
});
