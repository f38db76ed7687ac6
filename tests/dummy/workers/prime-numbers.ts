import { expose } from 'ember-vector-data-view/worker';

const PROGRESS_STEPS = 500;

function isPrime(n: number): boolean {
  if (n % 2 === 0) return n === 2;
  for (let divisor = 3; divisor * divisor <= n; divisor += 2) {
    if (n % divisor === 0) return false;
  }
  return n > 1;
}

const primeNumbers = expose({
  *from(start: number): Generator<number> {
    for (let n = start; ; n++) if (isPrime(n)) yield n;
  },

  // A busy loop that never looks at `this.signal`: only ending the worker stops it.
  countBelow(limit: number): number {
    const step = Math.ceil(limit / PROGRESS_STEPS);
    let count = 0;
    for (let n = 0; n < limit; n++) {
      if (isPrime(n)) count++;
      if (n % step === 0) this.progress(n / limit);
    }
    return count;
  },
});

export default primeNumbers;
export type PrimeNumbers = typeof primeNumbers;
