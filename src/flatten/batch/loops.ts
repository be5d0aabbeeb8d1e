import type { Clause, Node, Pattern } from '../../language/ast.js';
import { joinOf, type Places } from '../../language/join.js';
import { Keyed, type Value } from '../../language/value.js';
import { listOf } from '../../polynomial/arrays.js';
import { isList, plainOf } from '../functions/kinds.js';
import type { Symbolic } from '../workspace.js';
import { type Batch, type Column, type Exact, holdsVariables, type Slices, same } from './batch.js';
import type { Columns } from './evaluate.js';
import { addExact, exactOf, multiplyExact, whole } from './exact.js';
import { asSlices, itemsFrom, itemsIn, lengthOfSlices, lookUp, stepInto, valueAt } from './lookup.js';
import { pool } from './pool.js';

/** For each turn of a batch, a list to loop over. */
interface Sequence {
  readonly lengths: Float64Array;
  /** The items at these places, for a batch within that one. */
  items(inner: Batch, places: Column & { kind: 'exact' }): Column | undefined;
}

function listSequence(columns: Columns, list: Column, batch: Batch): Sequence | undefined {
  const lengths = batch.reals();
  const slices = asSlices(list);
  if (slices) {
    return {
      lengths: lengths.fill(lengthOfSlices(slices), 0, batch.size),
      items: (inner, { values }) => stepInto(inner.gather(slices) as Slices, values, inner),
    };
  }
  const lists = itemsIn(columns.space, list, batch).map((value) => (value instanceof Keyed ? value.items : value));
  if (!lists.every(isList)) return undefined;
  for (let turn = 0; turn < batch.size; turn++) lengths[turn] = lists[turn].length;
  return {
    lengths,
    items: ({ size, turns }, { values }) =>
      itemsFrom(
        list,
        listOf(size, (t): Symbolic => lists[turns?.[t] ?? t][values[t]]),
      ),
  };
}

function rangeSequence(args: readonly Column[], batch: Batch): Sequence | undefined {
  const [from, to, by] = args.length === 1 ? [same(0), args[0]] : args;
  const [start, end, step] = [from, to, by ?? same(1)].map((column) => exactOf(column, batch));
  if (start?.denominator !== 1 || end?.denominator !== 1 || step?.denominator !== 1) return undefined;
  if (start.bound + end.bound + step.bound > 2 ** 50) return undefined;
  const lengths = batch.reals();
  for (let t = 0; t < batch.size; t++) {
    if (step.values[t] === 0) return undefined;
    lengths[t] = Math.max(0, Math.ceil((end.values[t] - start.values[t]) / step.values[t]));
  }
  return {
    lengths,
    items(inner, places) {
      const offsets = by ? multiplyExact(places, inner.gather(step) as typeof step, inner) : places;
      return start.bound === 0 ? offsets : offsets && addExact(inner.gather(start) as typeof start, offsets, 1, inner);
    },
  };
}

const tuples = (parts: readonly (Column | undefined)[]): Column | undefined =>
  parts.every((part) => part !== undefined) ? { kind: 'tuples', parts } : undefined;

function pairSequence(list: Sequence, batch: Batch): Sequence {
  const lengths = batch.reals();
  for (let t = 0; t < batch.size; t++) lengths[t] = (list.lengths[t] * Math.max(0, list.lengths[t] - 1)) / 2;
  const bound = batch.kernels.largestSize(list.lengths.byteOffset, batch.size);
  return {
    lengths,
    items(inner, { values }) {
      const [firsts, seconds] = [inner.reals(), inner.reals()];
      const { values: counts } = inner.gather(whole(list.lengths, bound)) as Exact;
      inner.kernels.pairsAt(counts.byteOffset, values.byteOffset, firsts.byteOffset, seconds.byteOffset, inner.size);
      return tuples([firsts, seconds].map((places) => list.items(inner, whole(places, bound))));
    },
  };
}

/** The built-ins that loops mostly run over take no list. */
function callSequence(columns: Columns, name: string, args: readonly Node[], batch: Batch): Sequence | undefined {
  const isPairs = name === 'combinations' && args[1].kind === 'constant' && args[1].value === 2;
  if (name === 'range') {
    return rangeSequence(
      args.map((arg) => columns.of(arg, batch)),
      batch,
    );
  }
  if (!(name === 'zip' || isPairs || (name === 'enumerate' && args.length === 1))) return undefined;
  const lists = (isPairs ? [args[0]] : args).map((arg) => sequenceOf(columns, arg, batch));
  if (!lists.every((list) => list !== undefined)) return undefined;
  if (isPairs) return pairSequence(lists[0], batch);
  const lengths = batch.reals().fill(Infinity, 0, batch.size);
  for (const list of lists) for (let t = 0; t < batch.size; t++) lengths[t] = Math.min(lengths[t], list.lengths[t]);
  return {
    lengths,
    items: (inner, places) =>
      tuples([...(name === 'zip' ? [] : [places]), ...lists.map((list) => list.items(inner, places))]),
  };
}

function sequenceOf(columns: Columns, source: Node, batch: Batch): Sequence | undefined {
  const lazy = source.kind === 'call' ? callSequence(columns, source.name, source.args, batch) : undefined;
  return lazy ?? listSequence(columns, columns.of(source, batch), batch);
}

/** A loop is scanned this often before it is joined. That costs less than the tables, and shows errors in turns that a join skips. */
const FIRST_SCANS = 4;

/** The items of a loop, or those that its lookup names. */
function itemsOfLoop(
  columns: Columns,
  { source, lookup }: Clause & { kind: 'for' },
  batch: Batch,
): Sequence | undefined {
  const all = sequenceOf(columns, source, batch);
  if (!all || !lookup) return all;
  // A loop with a lookup runs over the same list in every turn.
  const [join, length] = [joinOf(lookup), all.lengths[0]];
  const runs = columns.runs.get(lookup) ?? 0;
  columns.runs.set(lookup, runs + batch.size);
  const [lists, lengths]: [(Places | undefined)[], Float64Array] = [[], batch.reals()];
  for (let turn = 0; turn < batch.size; turn++) {
    const evaluate = (node: Node): Value | undefined => plainOf(columns.at(node, batch, turn));
    lists.push(runs + turn < FIRST_SCANS ? undefined : join.places(length, evaluate));
    lengths[turn] = lists[turn]?.length ?? length;
  }
  if (!lists.some(Boolean)) return all;
  return {
    lengths,
    items(inner, { values }) {
      const places = inner.reals();
      for (let t = 0; t < inner.size; t++) places[t] = lists[inner.turns?.[t] ?? t]?.[values[t]] ?? values[t];
      return all.items(inner, whole(places, length));
    },
  };
}

/** False if the items of some turn do not fit the pattern. */
function unpack(columns: Columns, pattern: Pattern, column: Column | undefined, batch: Batch): boolean {
  if (!column) return false;
  const { space } = columns;
  if ('slot' in pattern) {
    const isOne = batch.size === 1 && column.kind !== 'slices';
    batch.bind(pattern.slot, isOne ? same(valueAt(space, column, 0), holdsVariables(column)) : column);
    return true;
  }
  const fits =
    column.kind === 'tuples'
      ? column.parts.length === pattern.length
      : column.kind === 'slices'
        ? lengthOfSlices(column) === pattern.length
        : itemsIn(space, column, batch).every((item) => isList(item) && item.length === pattern.length);
  return fits && pattern.every((part, k) => unpack(columns, part, lookUp(space, column, [same(k)], batch), batch));
}

/** A loop of more turns is left to the interpreter, which remembers its sums. */
const MOST_UNROLLED = 16;

/**
 * The column that `step` gives for each turn of a loop which is short, and as long in every turn of the batch.
 * Undefined for any other loop, and as soon as `step` gives up.
 */
export function unrolled(
  columns: Columns,
  [clause, later]: readonly Clause[],
  batch: Batch,
  step: (inner: Batch) => Column | undefined,
): Column[] | undefined {
  const sequence = clause.kind === 'for' && !later ? sequenceOf(columns, clause.source, batch) : undefined;
  if (clause.kind !== 'for' || !sequence) return undefined;
  const lengths = sequence.lengths.subarray(0, batch.size);
  if (lengths[0] > MOST_UNROLLED || lengths.some((length) => length !== lengths[0])) return undefined;
  const results: Column[] = [];
  for (let place = 0; place < lengths[0]; place++) {
    const result = batch.within(batch.size, undefined, clause.pattern, (inner) => {
      const places = whole(inner.reals().fill(place, 0, batch.size), place);
      if (pool().isLow || !unpack(columns, clause.pattern, sequence.items(inner, places), inner)) return undefined;
      const column = step(inner);
      inner.handUp();
      return column;
    });
    if (!result) return undefined;
    results.push(result);
  }
  return results;
}

/** Takes the turns of a loop's innermost level. `rest` has the clauses from the first that depends on variables. */
export type Visitor = (batch: Batch, rest: readonly Clause[]) => void;

/** Raises the interpreter's error for the items that do not fit a loop's names. */
function refuseUnpacking(columns: Columns, clause: Clause & { kind: 'for' }, batch: Batch): never {
  const loop: Node = {
    ...clause.source,
    kind: 'comprehension',
    clauses: [clause],
    element: { ...clause.source, kind: 'constant', value: 0 },
  };
  for (let turn = 0; turn < batch.size; turn++) columns.at(loop, batch, turn);
  throw new Error('a loop has items that only the interpreter can unpack');
}

export function forEachBatch(columns: Columns, clauses: readonly Clause[], batch: Batch, visit: Visitor, at = 0): void {
  const clause: Clause | undefined = clauses[at];
  const next = (inner: Batch): void => forEachBatch(columns, clauses, inner, visit, at + 1);
  if (clause?.kind === 'if' && !columns.isSymbolic(clause.condition, batch)) {
    batch.where(columns.truths(clause.condition, batch), true, next);
    return;
  }
  const sequence = clause?.kind === 'for' ? itemsOfLoop(columns, clause, batch) : undefined;
  if (clause?.kind !== 'for' || !sequence) {
    visit(batch, clauses.slice(at));
    return;
  }
  const { space } = columns;
  const loop = { index: 0, length: 0, stride: columns.chunk };
  for (let t = 0; t < batch.size; t++) loop.length += sequence.lengths[t];
  const [cursor, turns, places] = [batch.reals().fill(0, 0, 2), batch.ints(), batch.reals()];
  const longest = batch.kernels.largestSize(sequence.lengths.byteOffset, batch.size);
  space.budget.enter(loop);
  try {
    while (loop.index < loop.length) {
      const size = pool()
        .kernelsFor(loop.length)
        .listItems(
          sequence.lengths.byteOffset,
          batch.size,
          cursor.byteOffset,
          turns.byteOffset,
          places.byteOffset,
          columns.chunk,
        );
      batch.within(size, turns, clause.pattern, (inner) => {
        const items = sequence.items(inner, whole(places, longest));
        if (!unpack(columns, clause.pattern, items, inner)) refuseUnpacking(columns, clause, batch);
        space.at = clause.source;
        space.budget.addSteps(size);
        next(inner);
      });
      loop.index += size;
    }
  } finally {
    space.budget.leave();
  }
}
