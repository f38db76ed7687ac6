import { expose } from 'ember-vector-data-view/worker';
import { tasks } from './tasks.mjs';

expose(tasks);
