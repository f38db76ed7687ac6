// The data view's worker, noting each query that makes it go over the data.
import '../../data-worker/main.ts';
import { Selection } from '../../data-worker/selection.ts';

self.passes = [];

const { memo } = Selection.prototype;
Selection.prototype.memo = function (query, make) {
  return memo.call(this, query, () => {
    self.passes.push(
      JSON.stringify([this.visible.key, query, this.describeTests()]),
    );
    return make();
  });
};
