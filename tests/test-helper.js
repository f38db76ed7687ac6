import Application from 'dummy/app';
import config from 'dummy/config/environment';
import * as QUnit from 'qunit';
import { setApplication } from '@ember/test-helpers';
import { setup } from 'qunit-dom';
import { loadTests } from 'ember-qunit/test-loader';
import { start, setupEmberOnerrorValidation } from 'ember-qunit';
import { drawOnlyWhatIsRead } from './helpers/drawing';
import { isInMatrix } from './helpers/matrix';

setApplication(Application.create(config.APP));
setup(QUnit.assert);
QUnit.config.testTimeout = 120_000;

// With `?shard=0&shards=2`, this browser runs every other test. Neighbours cost
// about the same, so dealing them in turn keeps the shards level.
const { matrix, shard = 0, shards = 1 } = QUnit.urlParams;
const turns = new Map();
QUnit.config.testFilter = (test) => {
  if (isInMatrix(test) !== Boolean(matrix)) return false;
  if (!turns.has(test.testId)) turns.set(test.testId, turns.size);
  return turns.get(test.testId) % shards === Number(shard);
};

drawOnlyWhatIsRead();
setupEmberOnerrorValidation();
loadTests();
start();
