export { default } from 'ember-vector-data-view/services/vector-data-view';
