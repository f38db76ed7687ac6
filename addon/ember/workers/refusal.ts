import { Cancellable } from '../../workers/cancellable';

/** A rejected promise. A deliberate stop is not reported as an unhandled rejection. */
export function refusal(error: unknown): Promise<never> {
  const outcome = new Cancellable<never>();
  outcome.reject(error);
  return outcome.promise;
}
