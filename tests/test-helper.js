import Application from 'dummy/app';
import config from 'dummy/config/environment';
import * as QUnit from 'qunit';
import { setApplication } from '@ember/test-helpers';
import { setup } from 'qunit-dom';
import { loadTests } from 'ember-qunit/test-loader';
import { start, setupEmberOnerrorValidation } from 'ember-qunit';

setApplication(Application.create(config.APP));
setup(QUnit.assert);
QUnit.config.testTimeout = 120_000;

// With `?shard=0&shards=2`, this browser runs half of the tests. A test's id is a hash of its name.
const { shard, shards } = QUnit.urlParams;
if (shards)
  QUnit.config.testFilter = ({ testId }) =>
    parseInt(testId, 16) % shards === Number(shard);

setupEmberOnerrorValidation();
loadTests();
start();
