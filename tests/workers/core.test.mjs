// Runs the browser's suites for typed workers and pools on worker_threads.
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { runSuites } from './suites.mjs';

const NEEDS_EMBER = ['tracked-data-test.js'];
const files = readdirSync(new URL('.', import.meta.url)).filter(
  (file) => file.endsWith('-test.js') && !NEEDS_EMBER.includes(file),
);

test('typed workers and pools behave in Node as in a browser', (t) =>
  runSuites(t, files, 'thread'));
