import { keysOf } from './protocol';

/** Redis is no primary, or is not yet one. The address may lead to another on a new connection. */
const NOT_PRIMARY = /\b(READONLY|UNBLOCKED|MASTERDOWN|LOADING)\b/;
const NO_DATABASE = /DB index|SELECT is not allowed/;
/** Within a script, Redis words it differently from one version to the next. */
const DENIED = /\bNOPERM\b|user executing the script|ACL failure/;

/** Redis answered, and would not do it. */
export class Refusal extends Error {
  readonly remedy: string;

  constructor(cause: Error, remedy: string) {
    const reply = cause.message.replace(/\.? script: .*|\.$/s, '');
    super(`Redis refused a command (${reply}). ${remedy}`, { cause });
    this.remedy = remedy;
  }
}

export const isReply = (error: unknown): error is Error =>
  error instanceof Error && error.name === 'ReplyError';

export const isNotPrimary = (error: Error): boolean =>
  NOT_PRIMARY.test(error.message);

const commandOf = (error: Error): string | undefined =>
  (error as { command?: { name: string } }).command?.name;

export const isFailedSelect = (error: Error): boolean =>
  commandOf(error) === 'select';

function remedyFor(error: Error, name: string): string | undefined {
  const { message } = error;
  const { prefix, notices } = keysOf(name);
  if (DENIED.test(message))
    return /^(publish|subscribe)$/.test(commandOf(error) ?? '')
      ? `Calls are slow and report no progress, until you grant its user the channel: &${notices}`
      : `Grant its user these rights: ~${prefix}* &${notices} +@all -@dangerous +info`;
  if (/\bOOM\b/.test(message))
    return 'Redis is full. Let servers work off the jobs, lower their keepResults, or raise its maxmemory.';
  if (NO_DATABASE.test(message))
    return 'Give the "connection" a database that this Redis has.';
  if (/\bMISCONF\b/.test(message))
    return 'It cannot save its data. See to its disk.';
  if (/\bNOREPLICAS\b/.test(message))
    return 'Bring its replicas back, or lower its min-replicas-to-write.';
}

/** Adds the remedy to a reply of Redis that has one. `name` is the queue's. */
export function explained<T>(error: T, name: string): T | Refusal {
  if (!isReply(error)) return error;
  const remedy = remedyFor(error, name);
  return remedy ? new Refusal(error, remedy) : error;
}
