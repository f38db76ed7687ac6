// Lets a test import TypeScript. With `--import tsx`, every thread that a test
// starts would load the compiler too, though threads run only bundles.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) await import('tsx');
