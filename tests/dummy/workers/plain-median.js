// A plain worker that is bundled, with an import from npm and a top-level await.
import { median } from 'simple-statistics';

self.addEventListener('message', ({ data }) => self.postMessage(median(data)));
await Promise.resolve();
self.postMessage(true);
