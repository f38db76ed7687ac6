/** Redis did not answer as a primary within `redisTimeout`. The message names its address. */
export class QueueConnectionError extends Error {
  override name = 'QueueConnectionError';
}

/** Redis holds no job with that id. */
export class UnknownJobError extends Error {
  override name = 'UnknownJobError';
}
