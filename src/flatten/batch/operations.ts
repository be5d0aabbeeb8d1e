// Arithmetic, functions and comparisons on columns: exact where that fits, and else in doubles, if `mayRound`.
// Each gives undefined where the interpreter must take every turn.
import type { Node, NodeOf } from '../../language/ast.js';
import { Fault } from '../../language/fault.js';
import { divide, isNum, type Num, toDouble } from '../../language/number.js';
import { COMPARISONS } from '../../language/operators.js';
import type { Value } from '../../language/value.js';
import { isList } from '../functions/kinds.js';
import { isSumOver } from '../interpret/dependencies.js';
import { type Batch, type Column, type Exact, same } from './batch.js';
import type { Columns } from './evaluate.js';
import {
  absoluteExact,
  addExact,
  compareExact,
  divideExact,
  exactOf,
  extremeExact,
  fromDecimals,
  multiplyExact,
  whole,
} from './exact.js';
import { itemsIn, lengthOfSlices } from './lookup.js';
import { unrolled } from './loops.js';
import { pool } from './pool.js';
import {
  errorOf,
  isDoubtful,
  operateRounded,
  type RoundedOperation,
  roundedOf,
  signsOf,
  TO_WHOLE,
  UNARY,
  wholesOf,
} from './rounded.js';

export function combine(
  operation: RoundedOperation,
  a: Column,
  b: Column,
  batch: Batch,
  mayRound: boolean,
): Column | undefined {
  const x = exactOf(a, batch);
  const y = x && (a === b ? x : exactOf(b, batch));
  let result: Exact | undefined;
  if (x && y && operation === '*') result = multiplyExact(x, y, batch);
  else if (x && y && operation === 'abs') result = absoluteExact(x, batch);
  else if (x && y && (operation === '+' || operation === '-'))
    result = addExact(x, y, operation === '+' ? 1 : -1, batch);
  else if (x && y && (operation === 'min' || operation === 'max')) result = extremeExact(x, y, operation, batch);
  if (result || !mayRound) return result;
  const left = roundedOf(a, batch);
  const right = a === b ? left : roundedOf(b, batch);
  return left && right && operateRounded(operation, left, right, batch);
}

export function operatorColumn(
  columns: Columns,
  { operator, left, right }: NodeOf<'operator'>,
  batch: Batch,
  mayRound: boolean,
): Column | undefined {
  const isContinuous = mayRound && (operator === '/' || operator === '**');
  const [a, b] = [columns.of(left, batch, isContinuous), columns.of(right, batch, isContinuous && operator === '/')];
  const constant = b.kind === 'same' && isNum(b.value) ? b.value : undefined;
  if (operator === '/') {
    if (constant !== undefined && constant !== 0) return combine('*', a, same(divide(1, constant)), batch, mayRound);
    return combine('/', a, b, batch, mayRound);
  }
  if (operator === '**') {
    if (constant === 0.5) return combine('sqrt', a, a, batch, mayRound);
    let result = constant === 2 || constant === 3 || constant === 4 ? a : undefined;
    for (let k = 1; result && k < Number(constant); k++) result = combine('*', result, a, batch, mayRound);
    return result;
  }
  const [x, y] = [exactOf(a, batch), exactOf(b, batch)];
  return x && y && divideExact(x, y, operator, batch);
}

export function callColumn(
  columns: Columns,
  node: NodeOf<'call'>,
  batch: Batch,
  mayRound: boolean,
): Column | undefined {
  const { name, args } = node;
  const unary = args.length === 1 ? UNARY.find((each) => each === name) : undefined;
  if (unary && (unary === 'abs' || mayRound)) {
    const operand = columns.of(args[0], batch, mayRound);
    return combine(unary, operand, operand, batch, mayRound);
  }
  const toWhole = args.length === 1 ? TO_WHOLE.get(name) : undefined;
  if (toWhole) {
    const operand = roundedOf(columns.of(args[0], batch, true), batch);
    return operand && completed(columns, wholesOf(operand, toWhole, batch), node, batch);
  }
  if (isSumOver(node)) return sumColumn(columns, node.args[0], batch, mayRound);
  if (name === 'len') {
    const list = columns.of(args[0], batch);
    if (list.kind === 'slices') return same(lengthOfSlices(list));
    const items = itemsIn(columns.space, list, batch);
    return items.every(isList)
      ? { kind: 'items', items: items.map(({ length }) => length), symbolic: false }
      : undefined;
  }
  if ((name !== 'min' && name !== 'max') || args.length < 2) return undefined;
  const operands = args.map((arg) => columns.of(arg, batch, mayRound));
  return combineAll(name, operands, batch, mayRound);
}

function sumColumn(
  columns: Columns,
  loop: NodeOf<'comprehension'>,
  batch: Batch,
  mayRound: boolean,
): Column | undefined {
  const { interpretedSums, fallbacks } = columns;
  // A sum that reads one name has few values, which the interpreter works out once each.
  if (interpretedSums.has(loop) || columns.space.dependenciesOf(loop).slots.length < 2) return undefined;
  const terms = unrolled(columns, loop.clauses, batch, (inner) => {
    const term = columns.of(loop.element, inner, mayRound);
    if (columns.fallbacks > fallbacks) interpretedSums.add(loop);
    return interpretedSums.has(loop) ? undefined : term;
  });
  return terms && combineAll('+', [same(0), ...terms], batch, mayRound);
}

function combineAll(
  operation: RoundedOperation,
  [first, ...rest]: readonly Column[],
  batch: Batch,
  mayRound: boolean,
): Column | undefined {
  const next = (a: Column | undefined, b: Column): Column | undefined =>
    a && !pool().isLow ? combine(operation, a, b, batch, mayRound) : undefined;
  return rest.reduce(next, first);
}

/** The column of a factor of the cost. The interpreter works out the turns at which doubles are not good enough. */
export function coefficientsOf(columns: Columns, node: Node, batch: Batch): Column {
  const column = columns.of(node, batch, true);
  if (column.kind !== 'rounded') return column;
  const { values, errors } = column;
  let areWhole = true;
  for (let turn = 0; turn < batch.size; turn++) {
    if (isDoubtful(values[turn], errors[turn])) {
      const value = columns.at(node, batch, turn) as Num;
      values[turn] = toDouble(value);
      errors[turn] = Number.isSafeInteger(value) ? 0 : errorOf(values[turn]);
    }
    areWhole &&= errors[turn] === 0;
  }
  return (areWhole && fromDecimals(values, batch)) || column;
}

/** The node's whole values, where the interpreter works out those that doubles left open, as NaN. */
function completed(columns: Columns, values: Float64Array, node: Node, batch: Batch): Exact | undefined {
  for (let turn = 0; turn < batch.size; turn++) {
    const value = Number.isNaN(values[turn]) ? columns.at(node, batch, turn) : values[turn];
    if (typeof value !== 'number') return undefined;
    values[turn] = value;
  }
  return fromDecimals(values, batch);
}

/** Of a comparison with one operator. */
export function comparisonColumn(columns: Columns, node: NodeOf<'compare'>, batch: Batch): Column | undefined {
  const [operator] = node.operators;
  const isOrder = !operator.endsWith('in');
  const [a, b] = node.operands.map((operand) => columns.of(operand, batch, isOrder));
  if (a.kind === 'rounded' || b.kind === 'rounded') {
    const difference = combine('-', a, b, batch, true);
    if (difference?.kind !== 'rounded') return undefined;
    const truths = signsOf(difference, batch);
    const [below, above] = [-1, 1].map((sign) => Number(COMPARISONS[operator](sign, 0)));
    for (let t = 0; t < batch.size; t++) if (!Number.isNaN(truths[t])) truths[t] = truths[t] < 0 ? below : above;
    return completed(columns, truths, node, batch);
  }
  const x = isOrder ? exactOf(a, batch) : undefined;
  const y = x && exactOf(b, batch);
  if (x && y) return compareExact(x, y, operator, batch);
  const [left, right] = [a, b].map((column) => itemsIn(columns.space, column, batch) as readonly Value[]);
  const [holds, truths] = [COMPARISONS[operator], batch.reals()];
  try {
    for (let t = 0; t < batch.size; t++) truths[t] = holds(left[t], right[t]) ? 1 : 0;
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
  return whole(truths, 1);
}
