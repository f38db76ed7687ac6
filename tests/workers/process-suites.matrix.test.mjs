// Runs the browser's suites for pools, and for what crosses, on child processes.
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { runSuites } from './suites.mjs';

const files = readdirSync(new URL('.', import.meta.url)).filter((file) =>
  /^(pool-.*|callbacks|errors|payloads|streams)-test\.js$/.test(file),
);

test('processes behave as threads do', (t) => runSuites(t, files, 'process'));
