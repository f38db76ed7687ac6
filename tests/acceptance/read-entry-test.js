import { ReadError, readTable } from 'ember-vector-data-view/read';
import { module, test } from 'qunit';

module('The reader in a classic page', function () {
  test('it is the same with import(), and loads a chunk for a code page', async function (assert) {
    const later = await import('ember-vector-data-view/read');
    assert.strictEqual(later.ReadError, ReadError);
    const file = new Blob(['id,n\nC', new Uint8Array([0xf4]), 'te,1.5']);
    const { table } = await readTable(file, { keys: ['Côte'] });
    assert.deepEqual(table.rows, [{ id: 'Côte', n: 1.5 }]);
  });
});
