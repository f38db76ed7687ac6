import { Command } from 'commander';
import { version } from '../package.json';
import { wholeNumberUpTo } from './arguments';
import { isUsersFault } from './users-fault';
import { addPackCommand } from './pack/command';
import type { WorkFlags } from './work';

const program = new Command('vector-data-view')
  .description('From shapes and a spreadsheet to tiles for a VectorDataView.')
  .version(version)
  .configureOutput({
    outputError: (text, write) =>
      write(
        text.replace(
          /too many arguments for 'pack'.*/,
          '$& Put commas between names, as in --levels year,item, and quote a path that has spaces.',
        ),
      ),
  })
  .addHelpText(
    'after',
    `
Examples:
  vector-data-view pack counties.zip sales.xlsx
  vector-data-view pack counties.geojson sales.csv --out public/tiles \\
    --id fips --levels year --values sold,price
  vector-data-view inspect public/tiles --id 06037
  vector-data-view preview public/tiles
  vector-data-view pack --help`,
  );

addPackCommand(program);

program
  .command('inspect')
  .description("print a packed folder's dictionary and counts as JSON")
  .argument('<dir>', 'a folder that pack wrote')
  .option('--id <value>', "print this feature's values instead")
  .action(async (folder: string, { id }: { id?: string }) => {
    const { inspectFeature, inspectFolder } = await import('./inspect');
    const report = await (id === undefined
      ? inspectFolder(folder)
      : inspectFeature(folder, id));
    console.log(JSON.stringify(report, null, 2));
  });

program
  .command('preview')
  .description('show a packed folder on a map, on this machine only')
  .argument('<dir>', 'a folder that pack wrote')
  .option(
    '--port <port>',
    'the port; 0 takes a free one',
    wholeNumberUpTo(65535),
    4300,
  )
  .action(async (folder: string, { port }: { port: number }) => {
    const { startPreview } = await import('./preview/server');
    const url = await startPreview(folder, port);
    console.log(`Showing ${folder} at ${url}\nPress Ctrl-C to stop.`);
  });

const wholeNumber = wholeNumberUpTo(Number.MAX_SAFE_INTEGER);

program
  .command('work')
  .description("run a queue's jobs, until SIGTERM or Ctrl-C")
  .argument('<script>', 'a worker that calls expose')
  .requiredOption('--queue <name>', "the queue's name")
  .requiredOption('--redis <url>', 'where Redis is, as redis://HOST:PORT')
  .option('--max <count>', 'workers; by default, cores - 1', wholeNumber)
  .option('--concurrency <count>', 'jobs on one worker at once', wholeNumber)
  .option('--isolation <kind>', 'thread (the default) or process')
  .option('--keep-results <ms>', 'how long a finished job is kept', wholeNumber)
  .option(
    '--lock-duration <ms>',
    "how long until a dead server's jobs go to another",
    wholeNumber,
  )
  .action(async (script: string, flags: WorkFlags) => {
    const { work } = await import('./work');
    await work(script, flags);
  });

try {
  await program.parseAsync();
} catch (error) {
  if (!isUsersFault(error)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
