// The data view's worker, noting each question that makes it go over the data.
import '../../engine/main.ts';
import { Selection } from '../../engine/selection.ts';

self.passes = [];

const { remember } = Selection.prototype;
Selection.prototype.remember = function (question, options, answer) {
  return remember.call(this, question, options, (rows) => {
    self.passes.push(
      JSON.stringify([question, this.describeTests(options.ignoreFilter)]),
    );
    return answer(rows);
  });
};
