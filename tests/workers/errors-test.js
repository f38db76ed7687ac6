import { module, test } from 'qunit';
import { reasonOf, setupWorkers } from './support';

module('Typed workers | errors', function (hooks) {
  const { start } = setupWorkers(hooks);

  test('each built-in class arrives as itself', async function (assert) {
    const { api } = await start();
    for (const type of [
      'URIError',
      'EvalError',
      'AggregateError',
      'DOMException',
    ]) {
      const error = await reasonOf(api.failAs(type));
      assert.deepEqual([error.constructor.name, error.message], [type, 'No.']);
    }
    const { name, code } = await reasonOf(api.failAs('DOMException'));
    assert.deepEqual([name, code], ['AbortError', 20]);
    const { errors } = await reasonOf(api.failAs('AggregateError'));
    assert.true(errors[0] instanceof RangeError);
    assert.deepEqual(
      [errors[0].name, errors[0].code, errors[1]],
      ['QuotaError', 42, 2],
    );
  });

  test('what can be sent arrives, at any depth', async function (assert) {
    const { api } = await start();
    const { response } = await reasonOf(api.failLikeARequest());
    assert.deepEqual(Object.keys(response), ['status', 'request', 'tries']);
    assert.deepEqual(Object.keys(response.request), ['response']);
    assert.strictEqual(response.request.response, response);
    assert.deepEqual(
      [response.status, response.tries[0].error.code],
      [404, 42],
    );
  });

  test('a URL is refused, never sent empty', async function (assert) {
    const { api } = await start();
    await assert.rejects(
      api.echo({ at: new URL('https://example.com') }),
      /args\[0\]\.at cannot be sent.*URL/,
    );
    await assert.rejects(api.echo(new Headers()), /cannot be sent.*Headers/);
  });

  test('at every depth of nesting, a call ends in its value or in the cause', async function (assert) {
    const { api } = await start({ resourceLimits: { stackSizeMb: 0.5 } });
    for (let depth = 1000; depth <= 4000; depth += 300) {
      const deep = Array.from({ length: depth }).reduce(
        (inner) => ({ inner }),
        0,
      );
      const outcome = await api.record(deep).then(
        () => 'sent',
        ({ name }) => name,
      );
      assert.true(['sent', 'DataCloneError'].includes(outcome), outcome);
    }
  });
});
