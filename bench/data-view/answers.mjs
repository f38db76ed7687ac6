/** Throws unless every contender gave the same answer in each round. */
export function checkAnswers(samples) {
  const [first, ...others] = Object.values(samples).map((rounds) =>
    rounds
      .map(
        ({ answer: { count, sum, histogram } }) =>
          `${count} ${sum.toPrecision(9)} ${histogram}`,
      )
      .join('\n'),
  );
  const other = others.find((text) => text !== first);
  if (other || first.startsWith('0 '))
    throw new Error(`The answers differ:\n${first}\nand\n${other}`);
  return samples;
}
