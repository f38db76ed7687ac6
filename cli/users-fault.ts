import { InputError } from '../readers/messages';

/** A system error, such as a full disk, is not a bug either, so it too is printed without a stack. */
export const isUsersFault = (error: unknown): error is Error =>
  error instanceof InputError || (error instanceof Error && 'syscall' in error);
