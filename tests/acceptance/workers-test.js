import { click, fillIn, findAll, settled, visit } from '@ember/test-helpers';
import { assertNoWorkers } from 'ember-vector-data-view/test-support';
import { module, test } from 'qunit';
import { press, setupDemo, textOf, until, withText } from './demo-helpers';

const card = (name) => `[data-test="${name}"]`;
const result = (name) => textOf(`${card(name)} .result`);

module('Demo | the workers page', function (hooks) {
  setupDemo(hooks);
  hooks.beforeEach(() => visit('/workers'));

  test('a request comes back, and a channel remembers', async function (assert) {
    await fillIn(`${card('request')} input`, '<b>Ping</b>');
    await click(`${card('request')} button`);
    assert
      .dom(`${card('request')} output`)
      .includesText('<b>Ping</b> came back');

    await click(`${card('channel')} .primary`);
    await click(`${card('channel')} .primary`);
    assert.dom(`${card('channel')} output`).includesText('Roll 2 is');
    assert.dom('.alive b').hasText('1');
    await click(withText('button', 'Close'));
    assert.dom('.alive b').hasText('0');
  });

  test('a subscription and a stream run until they are stopped, or the page is left', async function (assert) {
    await click(`${card('subscription')} button`);
    await until(() => findAll('.sparkline').length > 0);
    await click(`${card('subscription')} button`);
    assert.dom('.alive b').hasText('0');

    press(`${card('stream')} button`);
    await until(() => findAll('.prime').length > 0);
    assert.dom('.prime').hasText((1_000_000_007).toLocaleString());
    assert.dom('.alive b').hasText('1');
    await visit('/no/such/page');
    assert.dom('h1').hasText('No such page');
    assertNoWorkers(assert, this.owner);
  });

  test('a cancel stops a busy loop', async function (assert) {
    press(`${card('cancel')} button`);
    await until(() => /^[1-9]\d?%$/.test(result('cancel')));
    await click(`${card('cancel')} button`);
    assert.dom(`${card('cancel')} .result`).includesText('Cancelled at');
    await until(() => textOf('.alive b') === '0');
    await settled();
    assertNoWorkers(assert, this.owner);
  });
});
