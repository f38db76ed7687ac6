// Preloaded into a process, to report its peak memory in kilobytes.
process.on('exit', () =>
  console.error(`peak ${process.resourceUsage().maxRSS}`),
);
