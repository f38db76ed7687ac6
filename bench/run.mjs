// Usage: npm run bench -- [SUITE…] [--quick] [--against GIT_REF]
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { buildCommit } from './lib/against.mjs';
import { median, quantile } from './lib/sampling.mjs';

/** These spend minutes building an Ember app, so they run only when they are named. */
const APP_BUILDS = ['weight', 'widgets'];

/** These export `against`, which has another commit as the only peer. */
const COMPARABLE = ['repaint', 'statistics'];

const {
  positionals: named,
  values: { quick = false, against: ref },
} = parseArgs({
  allowPositionals: true,
  options: { quick: { type: 'boolean' }, against: { type: 'string' } },
});
const all = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => file.replace('.mjs', ''));

const unknown = named.find((name) => !all.includes(name));
if (unknown) {
  console.error(
    `There is no suite "${unknown}". The suites are: ${all.join(', ')}.`,
  );
  process.exit(1);
}

if (ref !== undefined && named.some((name) => !COMPARABLE.includes(name))) {
  console.error(`--against works with these suites: ${COMPARABLE.join(', ')}.`);
  process.exit(1);
}
const commit = ref === undefined ? undefined : buildCommit(ref);

const short = (value) =>
  Number(value.toPrecision(3)).toLocaleString('en-US', {
    maximumFractionDigits: 4,
  });
const quartiles = (samples) =>
  ` (${short(quantile(samples, 0.25))}–${short(quantile(samples, 0.75))})`;
const spread = (samples, unit) =>
  `${short(median(samples))} ${unit}${samples.length > 1 ? quartiles(samples) : ''}`;
const verdict = (bound, isMet) => `${bound}: ${isMet ? 'met' : '**missed**'}`;

function cells({ work, peer, ours, theirs, unit, target, value, atMost }) {
  if (value !== undefined) {
    const goal =
      atMost === undefined ? '' : verdict(`≤ ${atMost}`, value <= atMost);
    return [work, `${short(value)} ${unit}`, '', '', '', goal];
  }
  const ratio = median(theirs) / median(ours);
  const goal =
    target === undefined ? '' : verdict(`≥ ${short(target)}×`, ratio >= target);
  return [
    work,
    spread(ours, unit),
    peer,
    spread(theirs, unit),
    `${short(ratio)}×`,
    goal,
  ];
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}. Medians, with quartiles.`,
);
const usual = commit
  ? COMPARABLE
  : all.filter((name) => !APP_BUILDS.includes(name));
for (const name of named.length > 0 ? named : usual) {
  const { default: suite, against } = await import(`./${name}.mjs`);
  const start = performance.now();
  const rows = await (commit ? against(commit, { quick }) : suite({ quick }));
  console.log(
    `\n## ${name} (${Math.round((performance.now() - start) / 1000)} s)\n\n| work | ours | beside | theirs | ratio | target |\n|---|---|---|---|---|---|`,
  );
  for (const row of rows) console.log(`| ${cells(row).join(' | ')} |`);
}
