// Runs the pool and the demo for far longer than a test does. Each part throws on a fault.
for (const part of ['pool', 'routes']) {
  const { default: soak } = await import(`../tests/soak/${part}.mjs`);
  const start = performance.now();
  await soak();
  console.log(
    `${part}: passed in ${Math.round((performance.now() - start) / 1000)} s`,
  );
}
