import type {
  MessageOptions,
  OpenOptions,
  SubscribeOptions,
} from './plain/types';
import type { PoolCallOptions, PoolOptions } from './pool/types';
import type { CallOptions, SpawnOptions } from './types';
import type { KeysOf } from './unknown-keys';

export const OPEN_KEYS: KeysOf<OpenOptions> = { signal: 1, timeout: 1 };
export const MESSAGE_KEYS: KeysOf<MessageOptions> = {
  ...OPEN_KEYS,
  transfer: 1,
};
export const SUBSCRIBE_KEYS: KeysOf<SubscribeOptions> = {
  ...OPEN_KEYS,
  onError: 1,
};
export const CALL_KEYS: KeysOf<CallOptions> = {
  ...MESSAGE_KEYS,
  onProgress: 1,
};
export const POOL_CALL_KEYS: KeysOf<PoolCallOptions> = {
  ...CALL_KEYS,
  priority: 1,
  delay: 1,
  retries: 1,
  backoff: 1,
  killAfter: 1,
};
export const SPAWN_KEYS: KeysOf<SpawnOptions> = {
  data: 1,
  initTimeout: 1,
  type: 1,
  name: 1,
  isolation: 1,
  resourceLimits: 1,
  signal: 1,
};
export const POOL_KEYS: KeysOf<PoolOptions> = {
  ...SPAWN_KEYS,
  size: 1,
  min: 1,
  max: 1,
  idleTimeout: 1,
  concurrency: 1,
  maxQueued: 1,
  rateLimit: 1,
  strategy: 1,
  weights: 1,
  killAfter: 1,
};
