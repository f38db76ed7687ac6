import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Loads an optional peer. A static import would fail without saying what to install. */
function load(name: string): unknown {
  try {
    require.resolve(name);
  } catch (cause) {
    throw new Error(
      `Queues need the packages bullmq and ioredis, and ${name} is missing. Run: npm install bullmq@6 ioredis@6`,
      { cause },
    );
  }
  return require(name);
}

export const bullmq = load('bullmq') as typeof import('bullmq');
export const { Redis } = load('ioredis') as typeof import('ioredis');
