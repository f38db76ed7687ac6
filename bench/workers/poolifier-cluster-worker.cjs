// An ES module would load too late to hear poolifier's first message.
const { ClusterWorker } = require('poolifier');
const { tasks } = require('./tasks.mjs');

module.exports = new ClusterWorker(({ name, args }) => tasks[name](...args));
