// A plain worker that is bundled, with an import from npm and a top-level await.
import { median } from 'd3-array';

self.addEventListener('message', ({ data }) => self.postMessage(median(data)));
await Promise.resolve();
self.postMessage(true);
