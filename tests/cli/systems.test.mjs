// GDAL's answers are recorded by scripts/systems/record-answers.mjs.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { brotliDecompressSync } from 'node:zlib';
import { converterFor } from '../../cli/shapes/systems/converter.ts';
import { Notes } from '../../readers/messages.ts';
import { packed, refused } from './helpers.mjs';
import { dbf, geoPackage, geoParquet, shp } from './writers.mjs';

const { cases } = JSON.parse(
  brotliDecompressSync(
    readFileSync(new URL('gdal-answers.json.br', import.meta.url)),
  ),
);
const caseOf = (code) => cases.find(({ id }) => id === `EPSG:${code}`);

/** How many metres from GDAL a place may lie with no note. */
const CLOSE = 10;
/** GDAL finds no shift for Monte Mario (Rome) in mainland Italy, though EPSG has one from Greenwich. */
const UNSHIFTED_BY_GDAL = ['EPSG:4806'];

function metresBetween([x0, y0], [x1, y1]) {
  const across = ((x1 - x0 + 540) % 360) - 180;
  return 111_320 * Math.hypot(across * Math.cos((y0 * Math.PI) / 180), y1 - y0);
}

/** How many metres of error the notes own to. */
function owning(notes) {
  if (notes.includes('tens of kilometres')) return 50_000;
  if (notes.includes('a few kilometres')) return 3000;
  return Number(/about (\d+) metres/.exec(notes)?.[1] ?? 0);
}

function verdictOn(system, position, answers) {
  const notes = new Notes();
  let place;
  try {
    const { convert } = converterFor('f', system, [position], notes);
    place = convert?.(position) ?? position;
  } catch (error) {
    assert.match(error.message, /^f is in (EPSG:\d+|".+"), which pack cannot/);
    return 'refused';
  }
  const off = Math.min(...answers.map((at) => metresBetween(place, at)));
  const owned = owning([...notes].join());
  if (!(off <= owned + CLOSE)) return `${Math.round(off)} m off`;
  return owned ? 'noted' : 'right';
}

const epsgOf = ({ id }) => Number(/^EPSG:(\d+)/.exec(id)?.[1]) || undefined;
const FORMS = {
  'a .prj': ({ prj }) => prj && { definition: prj },
  'a GeoPackage': (each) =>
    each.wkt !== 'undefined' && { epsg: epsgOf(each), definition: each.wkt },
  // WKT 1 cannot say that 9311 is on a sphere.
  'WKT 1 alone': ({ id, wkt }) =>
    wkt !== 'undefined' && id !== 'EPSG:9311' && { definition: wkt },
  'WKT 2 alone': ({ wkt2 }) => ({ definition: wkt2 }),
  'PROJJSON alone': ({ projjson }) => ({ definition: projjson }),
  'a code alone': (each) => epsgOf(each) && { epsg: epsgOf(each) },
};

describe('a system is right, refused by name, or has a note that covers its error', () => {
  for (const [form, systemOf] of Object.entries(FORMS)) {
    it(`from ${form}`, () => {
      const verdicts = cases
        .filter(
          (each) => systemOf(each) && !UNSHIFTED_BY_GDAL.includes(each.id),
        )
        .map((each) => {
          // A .prj may lose part of a system, and GDAL then reads another place.
          const answers = [each.answer];
          if (form === 'a .prj' && each.prjAnswer) answers.push(each.prjAnswer);
          return [each.id, verdictOn(systemOf(each), each.position, answers)];
        });
      assert.deepEqual(
        verdicts.filter(([, verdict]) => /off/.test(verdict)),
        [],
      );
      const count = (kind) =>
        verdicts.filter(([, verdict]) => verdict === kind).length;
      assert.ok(count('right') > 150, `${count('right')} are right`);
      assert.ok(count('refused') < verdicts.length / 6);
    });
  }
});

describe('a file lands where GDAL puts it', { concurrency: 2 }, () => {
  const shapefile = (prj, position) => ({
    's.shp': shp([position]),
    's.dbf': dbf({ key: 'C' }, [['a']]),
    's.prj': prj,
  });
  const lands = async (files, answer) => {
    const { manifest, stdout } = await packed(files, Object.keys(files)[0]);
    assert.ok(
      metresBetween(manifest.center, answer) < 12,
      `${manifest.center}`,
    );
    return stdout;
  };

  for (const code of [2048, 2100, 3413, 5513, 27200]) {
    it(`as a shapefile in ${code}`, async () => {
      const { prj, position, answer } = caseOf(code);
      assert.doesNotMatch(
        await lands(shapefile(prj, position), answer),
        /datum/,
      );
    });
  }

  it('as a GeoPackage in grads', async () => {
    const { position, answer } = caseOf(4807);
    await lands({ s: geoPackage({ t: [['a', position]] }, 4807) }, answer);
  });

  it('as GeoParquet with no code', async () => {
    const { projjson, position, answer } = caseOf(2263);
    const crs = { ...projjson, id: undefined };
    await lands({ s: geoParquet([['a', position]], crs) }, answer);
  });

  it("with Krovak's negative grid under the name of the positive one", async () => {
    const { position, answer } = caseOf(5514);
    await lands(shapefile(caseOf(5513).prj, position), answer);
  });

  it('with a note of how well its datum is known', async () => {
    const { prj, position, answer } = caseOf(26717);
    assert.match(
      await lands(shapefile(prj, position), answer),
      /may lie about \d+ metres off/,
    );
  });

  it('with a note if its datum is unknown, even on a modern ellipsoid', async () => {
    const { prj, position } = caseOf(2100);
    const files = shapefile(prj.replace('D_GGRS_1987', 'D_Ours'), position);
    assert.match(
      (await packed(files, 's.shp')).stdout,
      /datum .* is not known/,
    );
  });

  it('or is refused, if it has a parameter that is not known', async () => {
    const { prj, position } = caseOf(2100);
    const odd = prj.replace('PARAMETER', 'PARAMETER["Tilt",3.0],PARAMETER');
    await refused(
      shapefile(odd, position),
      's.shp',
      /"Greek_Grid", which pack cannot convert/,
    );
  });
});
