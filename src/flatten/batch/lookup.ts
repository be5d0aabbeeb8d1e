// Indexing on columns. A function gives undefined where some turn has no such item, or needs the interpreter.

import { type Dense, denseOf, listOfDense } from '../../language/dense.js';
import type { Family } from '../../language/model.js';
import { divide } from '../../language/number.js';
import { Keyed } from '../../language/value.js';
import { listOf } from '../../polynomial/arrays.js';
import { isList, isPlain } from '../functions/kinds.js';
import { arrangeFrom, familyTree, type KeyTree, keyTreeOf } from '../interpret/family.js';
import type { Symbolic, Workspace } from '../workspace.js';
import { type Batch, type Column, holdsVariables, isFamily, type Slices } from './batch.js';
import { exactOf, fromDecimals, MOST_DIGITS, whole } from './exact.js';
import { pool } from './pool.js';

/** The value at one turn, as the interpreter takes it. */
export function valueAt(space: Workspace, column: Column, turn: number): Symbolic {
  switch (column.kind) {
    case 'same':
      return column.value;
    case 'items':
      return column.items[turn];
    case 'exact': {
      const [value, { denominator }] = [column.values[turn] + 0, column];
      if (denominator === 1) return (value | 0) === value ? value | 0 : value;
      const isDecimal = MOST_DIGITS % denominator === 0 && Math.abs(value) * (MOST_DIGITS / denominator) < MOST_DIGITS;
      const isShort = isDecimal || (Number.isInteger(Math.log10(denominator)) && Math.abs(value) < MOST_DIGITS);
      return isShort ? value / denominator : divide(value, denominator);
    }
    case 'tuples':
      return column.parts.map((part) => valueAt(space, part, turn));
    case 'variables':
      return space.valueOfVariable(column.variables[turn]);
    case 'slices':
      return sliceAt(space, column, column.places[turn]);
    case 'rounded':
      throw new Error('a rounded number is read as an exact one');
  }
}

function sliceAt(space: Workspace, { array, axis }: Slices, place: number): Symbolic {
  if (isFamily(array)) return array.keyed ? space.family(array) : arrangeFrom(space, array, axis, place);
  const shape = array.shape.slice(axis);
  const size = shape.reduce((product, length) => product * length, 1);
  return listOfDense({ shape, values: array.values.subarray(place * size, (place + 1) * size) });
}

export const itemsIn = (space: Workspace, column: Column, { size }: Batch): readonly Symbolic[] =>
  column.kind === 'items' ? column.items : listOf(size, (turn) => valueAt(space, column, turn));

/** Items that were taken from a column, which may have left its variables behind. */
export const itemsFrom = (source: Column, items: readonly Symbolic[]): Column => ({
  kind: 'items',
  items,
  symbolic: holdsVariables(source) && !items.every(isPlain),
});

/** A table of numbers that is the same in every turn, as slices of its typed array. */
export function asSlices(column: Column): Slices | undefined {
  if (column.kind === 'slices') return column;
  const array = column.kind === 'same' && !column.symbolic && isList(column.value) ? denseOf(column.value) : undefined;
  return array && { kind: 'slices', array, axis: 0, places: pool().zeroInts };
}

export const lengthOfSlices = ({ array, axis }: Slices): number =>
  isFamily(array) && array.keyed ? array.count : array.shape[axis];

function gatherWhole(from: Int32Array, places: Int32Array, into: Float64Array, size: number): void {
  for (let t = 0; t < size; t++) into[t] = from[places[t]];
}

function gatherDecimals(from: Float64Array, places: Int32Array, into: Float64Array, size: number): void {
  for (let t = 0; t < size; t++) into[t] = from[places[t]];
}

/** With a loop of its own, V8 keeps the items unboxed. */
function listOfDoubles(values: Float64Array, size: number): number[] {
  const items = new Array<number>(size).fill(0.5);
  for (let t = 0; t < size; t++) items[t] = values[t];
  return items;
}

const rankOf = (array: Slices['array']): number => (isFamily(array) && array.keyed ? 1 : array.shape.length);

export function familyColumn(family: Family, batch: Batch): Column {
  if (rankOf(family) > 0) return { kind: 'slices', array: family, axis: 0, places: pool().zeroInts };
  return { kind: 'variables', family, variables: batch.ints().fill(family.first, 0, batch.size) };
}

function numbersAt(array: Dense, places: Int32Array, batch: Batch): Column {
  const { size } = batch;
  const values = batch.reals();
  if (array.values instanceof Int32Array) {
    gatherWhole(array.values, places, values, size);
    return whole(values, batch.kernels.largestSize(values.byteOffset, size));
  }
  gatherDecimals(array.values, places, values, size);
  return fromDecimals(values, batch) ?? { kind: 'items', items: listOfDoubles(values, size), symbolic: false };
}

/** Each slice's item at a whole index. */
export function stepInto(slices: Slices, indices: Float64Array, batch: Batch): Column | undefined {
  const [{ array, axis, places: outer }, places] = [slices, batch.ints()];
  const isLast = axis + 1 === rankOf(array);
  const [length, offset] = [lengthOfSlices(slices), isLast && isFamily(array) ? array.first : 0];
  if (!batch.kernels.flatIndices(outer.byteOffset, length, indices.byteOffset, offset, places.byteOffset, batch.size))
    return undefined;
  if (!isLast) return { kind: 'slices', array, axis: axis + 1, places };
  return isFamily(array) ? { kind: 'variables', family: array, variables: places } : numbersAt(array, places, batch);
}

function placesOfKeys(
  tree: KeyTree,
  parts: readonly (readonly Symbolic[])[],
  batch: Batch,
  offset = 0,
): Int32Array | undefined {
  const places = batch.ints();
  for (let t = 0; t < batch.size; t++) {
    let level: KeyTree | number | undefined = tree;
    for (let k = 0; k < parts.length && level !== undefined; k++) level = (level as KeyTree).get(parts[k][t]);
    if (typeof level !== 'number') return undefined;
    places[t] = offset + level;
  }
  return places;
}

const valueLists = new WeakMap<object, readonly Symbolic[]>();

/** A map with keys of several parts. */
function entriesAt(
  map: Keyed<Symbolic>,
  parts: readonly (readonly Symbolic[])[],
  batch: Batch,
): Symbolic[] | undefined {
  const places = placesOfKeys(
    keyTreeOf(map, () => map.entries.keys(), map.arity),
    parts,
    batch,
  );
  const values = valueLists.get(map) ?? [...map.entries.values()];
  valueLists.set(map, values);
  return places && listOf(batch.size, (t) => values[places[t]]);
}

function itemsAt(targets: readonly Symbolic[], indices: readonly Symbolic[], size: number): Symbolic[] | undefined {
  const items = new Array<Symbolic>(size);
  for (let t = 0; t < size; t++) {
    const target = targets[t];
    const index = indices[t];
    let item: Symbolic | undefined;
    if (typeof index === 'number' && Array.isArray(target)) item = target[index];
    else if (target instanceof Keyed && target.arity === 1 && typeof index !== 'object')
      item = target.entries.get(typeof index === 'string' ? index : String(index));
    if (item === undefined) return undefined;
    items[t] = item;
  }
  return items;
}

/** A list that stands as one index stands for its items. */
function spread(space: Workspace, index: Column, batch: Batch): readonly Column[] {
  if (index.kind === 'tuples') return index.parts;
  if (index.kind === 'exact') return [index];
  const first = valueAt(space, index, 0);
  const hasItsLength = (item: Symbolic): boolean => isList(item) && isList(first) && item.length === first.length;
  if (!isList(first) || (index.kind === 'items' && !index.items.every(hasItsLength))) return [index];
  return first.map((_, k) => lookUp(space, index, [{ kind: 'same', value: k, symbolic: false }], batch) ?? index);
}

/** `target[i, j, ...]` for indices with no variable in them. */
export function lookUp(space: Workspace, target: Column, given: readonly Column[], batch: Batch): Column | undefined {
  const indices = given.flatMap((index) => spread(space, index, batch));
  const keyParts = (at: number, arity: number): (readonly Symbolic[])[] =>
    indices.slice(at, at + arity).map((index) => itemsIn(space, index, batch));
  let column: Column | undefined = target;
  for (let at = 0; column && at < indices.length; ) {
    const [slices, index]: [Slices | undefined, Column] = [asSlices(column), indices[at]];
    if (slices && isFamily(slices.array) && slices.array.keyed) {
      const { arity } = slices.array.keyed;
      const variables = placesOfKeys(familyTree(slices.array), keyParts(at, arity), batch, slices.array.first);
      column = variables && { kind: 'variables', family: slices.array, variables };
      at += arity;
    } else if (column.kind === 'same' && column.value instanceof Keyed && column.value.arity > 1) {
      const items: Symbolic[] | undefined = entriesAt(column.value, keyParts(at, column.value.arity), batch);
      at += column.value.arity;
      column = items && itemsFrom(column, items);
    } else {
      if (slices) {
        const numbers = exactOf(index, batch);
        column = numbers?.denominator === 1 ? stepInto(slices, numbers.values, batch) : undefined;
      } else if (column.kind === 'tuples' && index.kind === 'same' && typeof index.value === 'number') {
        column = column.parts[index.value];
      } else {
        const items = itemsAt(itemsIn(space, column, batch), itemsIn(space, index, batch), batch.size);
        column = items && itemsFrom(column, items);
      }
      at++;
    }
  }
  return column;
}
