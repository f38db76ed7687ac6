import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { RecordReader } from '../../readers/formats/csv-records.ts';

const isFilled = (cells) => cells.some((cell) => cell.trim());

test('any text, in any chunks, gives the records that csv-parse does', () => {
  const unit = fc.constantFrom(...'ab1 ,;\t""\n\r', '\r\n', 'a longer stretch');
  fc.assert(
    fc.property(
      fc.array(fc.string({ unit, maxLength: 8 }), { maxLength: 5 }),
      fc.constantFrom(',', ';', '\t'),
      (chunks, delimiter) => {
        const reader = new RecordReader(delimiter);
        const ours = [...chunks, ''].flatMap((chunk, i) =>
          Array.from(
            reader.read(chunk, i === chunks.length),
            ({ cells }) => cells,
          ),
        );
        let theirs;
        try {
          theirs = parse(chunks.join(''), {
            delimiter,
            record_delimiter: ['\r\n', '\n', '\r'],
            relax_column_count: true,
            relax_quotes: true,
            ltrim: true,
          });
        } catch {
          return assert.notEqual(reader.unread, '');
        }
        assert.equal(reader.unread, '');
        assert.deepEqual(ours.filter(isFilled), theirs.filter(isFilled));
      },
    ),
    { seed: 20_260_101, numRuns: 5000 },
  );
});
