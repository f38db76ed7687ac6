export { default } from 'ember-vector-data-view/services/worker';
