import { tasks } from './tasks.mjs';

export default ({ name, args }) => tasks[name](...args);
