import { expose } from 'comlink';
import { tasks } from './tasks.mjs';

expose(tasks);
