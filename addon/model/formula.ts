// A formula is data: it is parsed into a tree, and never run as code.
import type { Operation } from './column-name';
import { show } from './messages';

const MAX_LENGTH = 4000;
const MAX_DEPTH = 32;
/** How much of a long formula an error quotes, either side of the place. */
const QUOTED = 30;

const UNARY = ['abs', 'sqrt', 'log'];
const FUNCTIONS = [...UNARY, 'min', 'max'];
const TOKEN =
  /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(?<name>[\p{L}_][\p{L}\p{M}\p{N}_]*)|`(?<quoted>(?:[^`]|``)+)`|\S/gu;

/** `at` is where a name starts in the text. */
export type Formula =
  | { value: number }
  | { name: string; at: number }
  /** `rest` is the text of the second input. */
  | { op: Operation; inputs: [Formula] | [Formula, Formula]; rest?: string };

/** Where something is in a measure's formula, with a line that points at it. */
export function placeIn(measure: string, text: string, at: number): string {
  const start = Math.max(0, at - QUOTED);
  const line = text.slice(start, at + QUOTED).replace(/\s/g, ' ');
  return `In the formula of ${show(measure)}, at character ${at + 1}:\n  ${line}\n  ${' '.repeat(at - start)}^\n`;
}

/** Throws an error that points at the first mistake. */
export function parseFormula(measure: string, text: string): Formula {
  if (text.length > MAX_LENGTH)
    throw new Error(
      `The formula of ${show(measure)} has ${text.length} characters, and may have ${MAX_LENGTH}. Split it into several measures.`,
    );
  const tokens = [...text.matchAll(TOKEN)];
  let next = 0;
  let depth = 0;

  const fail = (problem: string, token = tokens[next]): never => {
    const at = token?.index ?? text.length;
    throw new Error(placeIn(measure, text, at) + problem);
  };
  const expected = (what: string): never => {
    const found = tokens[next] ? show(tokens[next]![0]) : 'the end';
    return fail(`Expected ${what}, but found ${found}.`);
  };
  const take = <Sign extends string>(...signs: Sign[]): Sign | undefined => {
    const sign = signs.find((one) => one === tokens[next]?.[0]);
    if (sign) next++;
    return sign;
  };

  const chain = (signs: Operation[], readPart: () => Formula): Formula => {
    let left = readPart();
    for (let op; (op = take(...signs));) {
      const start = tokens[next]?.index;
      const inputs: [Formula, Formula] = [left, readPart()];
      left = {
        op,
        inputs,
        rest: text.slice(start, tokens[next]?.index).trim(),
      };
    }
    return left;
  };
  const sum = (): Formula => chain(['+', '-'], () => chain(['*', '/'], factor));

  /** What follows an opening bracket. */
  const enclosed = (isList: boolean): Formula[] => {
    if (++depth > MAX_DEPTH)
      fail(`Brackets may be ${MAX_DEPTH} deep. Split it into measures.`);
    const parts = [sum()];
    while (isList && take(',')) parts.push(sum());
    if (!take(')')) expected('an operator or ")"');
    depth--;
    return parts;
  };

  const call = (token: RegExpExecArray): Formula => {
    const op = token[0] as Operation;
    if (!FUNCTIONS.includes(op))
      fail(`There is no such function. Use ${FUNCTIONS.join(', ')}.`, token);
    const parts = enclosed(!UNARY.includes(op));
    if (UNARY.includes(op)) return { op, inputs: [parts[0]!] };
    return parts.reduce((a, b) => ({ op, inputs: [a, b] }));
  };

  const operand = (): Formula => {
    if (take('(')) return enclosed(false)[0]!;
    const token = tokens[next];
    const { number, name, quoted } = token?.groups ?? {};
    if (!(number ?? name ?? quoted)) expected('a number, a name or "("');
    if (number && !Number.isFinite(Number(number)))
      fail('The number is too large.');
    next++;
    if (number) return { value: Number(number) };
    if (name && take('(')) return call(token!);
    return { name: name ?? quoted!.replaceAll('``', '`'), at: token!.index };
  };

  const factor = (): Formula => {
    let isNegative = false;
    for (let sign; (sign = take('+', '-'));)
      isNegative = isNegative !== (sign === '-');
    const value = operand();
    return isNegative ? { op: '*', inputs: [{ value: -1 }, value] } : value;
  };

  const formula = sum();
  if (next < tokens.length)
    expected(
      'one of + - * / (a name with other signs or spaces goes in backticks)',
    );
  return formula;
}

const isConstant = (formula: Formula): boolean =>
  'op' in formula ? formula.inputs.every(isConstant) : 'value' in formula;

/** What is left of a formula without the constants that multiply or divide it. */
export function withoutFactors(formula: Formula): Formula {
  if (!('op' in formula) || !'*/'.includes(formula.op)) return formula;
  const [a, b] = formula.inputs as [Formula, Formula];
  if (isConstant(b)) return withoutFactors(a);
  return formula.op === '*' && isConstant(a) ? withoutFactors(b) : formula;
}
