import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { freePort, whenReady } from '../helpers/servers.mjs';

const DEBIAN_VERSIONS = '/usr/lib/postgresql';

function hasPostgis(folder) {
  if (!fs.existsSync(join(folder, 'initdb'))) return false;
  const { stdout } = spawnSync(join(folder, 'pg_config'), ['--sharedir']);
  return fs.existsSync(`${String(stdout).trim()}/extension/postgis.control`);
}

/** The folder of a PostgreSQL server's programs, if one with PostGIS is installed. Debian keeps them off PATH. */
export function findPostgis() {
  const versions = fs.existsSync(DEBIAN_VERSIONS)
    ? fs.readdirSync(DEBIAN_VERSIONS)
    : [];
  return [
    ...process.env.PATH.split(delimiter),
    ...versions.map((version) => join(DEBIAN_VERSIONS, version, 'bin')),
  ].find(hasPostgis);
}

/** PostgreSQL refuses to run as root. */
function unprivilegedUser() {
  if (process.getuid() !== 0) return undefined;
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: idOf('-u'), gid: idOf('-g') };
}

/** Starts an empty PostgreSQL on loopback, in a temporary folder that `stop` removes. */
export async function startPostgres(programs) {
  const folder = fs.mkdtempSync(join(tmpdir(), 'postgres-'));
  const remove = () => fs.rmSync(folder, { recursive: true });
  const [password, port] = [randomUUID(), await freePort()];
  const user = unprivilegedUser();
  const options = { cwd: folder, ...user };
  try {
    fs.writeFileSync(join(folder, 'password'), password);
    for (const path of user ? [folder, join(folder, 'password')] : [])
      fs.chownSync(path, user.uid, user.gid);
    execFileSync(
      join(programs, 'initdb'),
      [
        '--pgdata=data',
        '--username=test',
        '--pwfile=password',
        '--auth=scram-sha-256',
        '--encoding=UTF8',
        '--no-locale',
        '--no-sync',
      ],
      options,
    );
    const server = spawn(
      join(programs, 'postgres'),
      [
        '-Ddata',
        `--port=${port}`,
        '--listen-addresses=127.0.0.1',
        '--unix-socket-directories=',
        '--fsync=off',
      ],
      options,
    );
    const closed = once(server, 'close');
    await whenReady(
      'PostgreSQL',
      server,
      server.stderr,
      'ready to accept connections',
    );
    return {
      url: `postgres://test:${password}@127.0.0.1:${port}/postgres`,
      async stop() {
        // Unlike SIGTERM, this does not wait for clients to leave.
        server.kill('SIGINT');
        await closed;
        remove();
      },
    };
  } catch (error) {
    remove();
    throw error;
  }
}
