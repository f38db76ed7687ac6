export { default } from 'ember-vector-data-view/components/vector-data-view';
