/* global workerpool */
import { tasks } from './tasks.mjs';

importScripts('/workerpool.min.js');
workerpool.worker(tasks);
