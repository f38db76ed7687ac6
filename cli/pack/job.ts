// The process in which `pack` does its work, under `supervise`.
import { isUsersFault } from '../users-fault';
import { print, receive } from '../supervisor/child';
import { checkOptions, hasOnlyFiles, type Flags } from './options';
import { pack } from './pack';
import { Progress } from './progress';
import { summarise, warningsOf } from './summary';

const { job: flags, terminal } = await receive<Flags>();
const progress = new Progress(terminal, print);

try {
  if (hasOnlyFiles(flags)) {
    const { suggest } = await import('./suggest/suggest');
    print('stdout', `${await suggest(flags)}\n`);
    // A script that names a folder expects tiles in it.
    if (flags.out !== undefined) process.exitCode = 1;
  } else {
    const options = await checkOptions(flags);
    const result = await pack(options, progress).finally(() =>
      progress.clear(),
    );
    print('stdout', `${summarise(options, result)}\n`);
    for (const warning of warningsOf(options, result)) {
      print('stderr', `warning: ${warning}\n`);
    }
  }
} catch (error) {
  if (!isUsersFault(error)) throw error;
  print('stderr', `error: ${error.message}\n`);
  process.exitCode = 1;
}
