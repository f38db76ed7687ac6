import {
  type ColumnName,
  type DerivedName,
  isStored,
  type RollUpName,
  type StoredName,
} from '../../addon/model/column-name';
import { finishRollUp, OPERATIONS, rollIn } from './arithmetic';
import { type Column, numbersOf } from './column';

/** Where the inputs of derived columns come from. */
interface Inputs {
  /** It may write to `target`. */
  read(name: StoredName, target: Float64Array): Column;
  /** A column that has been worked out already. */
  held?(name: ColumnName): Column | undefined;
}

/** Works out derived columns of one length. It keeps its working memory, which costs more to touch afresh than to fill. */
export class Deriver {
  private readonly free: Float64Array[] = [];

  constructor(
    private readonly length: number,
    private readonly inputs: Inputs,
  ) {}

  derive(
    name: DerivedName,
    target: Float64Array = new Float64Array(this.length),
  ): Float64Array {
    if (name.kind === 'constant') return target.fill(name.value);
    if (name.kind === 'rollUp') return this.rollUp(name, target);
    const [first, second] = name.inputs;
    const a = this.valuesOf(first, target);
    this.borrowing((take) =>
      OPERATIONS[name.op](
        a,
        second ? this.valuesOf(second, take()) : a,
        target,
      ),
    );
    return target;
  }

  /** Lends `use` as many columns' memory as it takes, until it returns. */
  borrowing<Result>(use: (take: () => Float64Array) => Result): Result {
    const taken: Float64Array[] = [];
    const result = use(() => {
      taken.push(this.free.pop() ?? new Float64Array(this.length));
      return taken.at(-1)!;
    });
    this.free.push(...taken);
    return result;
  }

  private valuesOf(name: ColumnName, target: Float64Array): Float64Array {
    const held = this.inputs.held?.(name);
    if (held) return numbersOf(held);
    return isStored(name)
      ? numbersOf(this.inputs.read(name, target))
      : this.derive(name, target);
  }

  private rollUp(
    { op, inputs, weights }: RollUpName,
    target: Float64Array,
  ): Float64Array {
    this.borrowing((take) => {
      const running = { results: target.fill(0), amounts: take().fill(0) };
      const [forValues, forWeights] = [take(), weights && take()];
      inputs.forEach((input, i) =>
        rollIn(
          op,
          this.valuesOf(input, forValues),
          weights && this.valuesOf(weights[i]!, forWeights!),
          running,
        ),
      );
      finishRollUp(op, running);
    });
    return target;
  }
}
