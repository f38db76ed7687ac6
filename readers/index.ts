export { ReadError } from './read-error';
export { readTable } from './read-table';
export type {
  ReadChoices,
  ReadNote,
  ReadOptions,
  ReadResult,
} from './read-types';
