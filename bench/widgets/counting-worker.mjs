// The data view's worker, noting each question that makes it go over the data.
import '../../data-worker/main.ts';
import { Columns } from '../../data-worker/columns/columns.ts';
import { Subset } from '../../data-worker/selection/subset.ts';

self.passes = [];

let question;
const { group } = Subset.prototype;
Subset.prototype.group = function (plan) {
  const outer = question;
  const { field, by, where = [] } = plan;
  const { column, weight, change } = field;
  question = [[...this.tests, ...where], column, weight, change, by];
  try {
    return group.call(this, plan);
  } finally {
    question = outer;
  }
};

// A plan reads its field only when it has no answer yet.
const { getField } = Columns.prototype;
Columns.prototype.getField = function (field) {
  self.passes.push(JSON.stringify(question));
  return getField.call(this, field);
};
