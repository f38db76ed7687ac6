import { registerSerializer } from '../../../bundles/worker.mjs';

export class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

registerSerializer('money', {
  test: (value) => value instanceof Money,
  serialize: (money) => money.cents,
  deserialize: (cents) => new Money(cents),
});
