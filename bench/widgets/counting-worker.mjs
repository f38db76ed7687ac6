// The data view's worker, noting each query that makes it go over the data.
import '../../data-worker/main.ts';
import { Selection } from '../../data-worker/selection.ts';

self.passes = [];

const { remember } = Selection.prototype;
Selection.prototype.remember = function (query, options, answer) {
  return remember.call(this, query, options, (rows) => {
    self.passes.push(
      JSON.stringify([query, this.describeTests(options.ignoreFilter)]),
    );
    return answer(rows);
  });
};
