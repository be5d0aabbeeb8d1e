import { didYouMean } from '../diagnostics/suggest.js';
import type { Clause, Local, Pattern } from './ast.js';
import { describe, isList, show } from './data.js';
import { knownDense } from './dense.js';
import { asInteger, expected } from './expect.js';
import { Fault } from './fault.js';
import { compare, formatNum, isNum } from './number.js';
import { Keyed, type Value } from './value.js';

/** What a loop over the value sees. */
export function itemsOf<Leaf = never>(value: Value<Leaf>): readonly Value<Leaf>[] {
  if (isList(value)) return value;
  if (value instanceof Keyed) return value.items;
  throw expected('a list', value, isNum(value) ? 'to count up to a number, use `range`' : undefined);
}

/** The rows of a table, which all have one length. */
export function rowsOf<Leaf = never>(table: Value<Leaf>): (readonly Value<Leaf>[])[] {
  const rows = itemsOf(table).map((row) => itemsOf(row));
  const odd = rows.findIndex((row) => row.length !== rows[0].length);
  if (odd < 0) return rows;
  throw new Fault('wrong-type', `row ${odd} has ${rows[odd].length} items, but row 0 has ${rows[0].length}`);
}

/** The parts of a key. A tuple stands for its items, so `x[e]` is `x[i, j]` when `e` is `(i, j)`. */
export function keyParts<Leaf>(indices: readonly Value<Leaf>[], parts: string[] = []): string[] {
  for (const index of indices) {
    if (isList(index)) keyParts(index, parts);
    else if (isNum(index)) parts.push(formatNum(index));
    else if (typeof index === 'string') parts.push(index);
    else throw expected('a number or a name as a key', index);
  }
  return parts;
}

function itemAt<Leaf>(list: readonly Value<Leaf>[], index: Value<Leaf>): Value<Leaf> {
  const item = typeof index === 'number' ? list[index] : undefined;
  if (item !== undefined) return item;
  const position = asInteger(index);
  const extent = list.length === 0 ? 'the list is empty' : `the list has indices 0 to ${list.length - 1}`;
  const help = position < 0 ? 'indices do not count from the end; use `%` to wrap around' : undefined;
  throw new Fault('index-out-of-range', `index ${position} is out of range: ${extent}`, help);
}

function entryAt<Leaf>(map: Keyed<Value<Leaf>>, indices: readonly Value<Leaf>[]): Value<Leaf> {
  const key = keyParts(indices).join(',');
  const entry = map.entries.get(key);
  if (entry !== undefined) return entry;
  if (indices.length < map.arity && !key.includes(',')) {
    throw new Fault('wrong-type', `this takes ${map.arity} indices, but has ${indices.length}`);
  }
  const help = typeof indices[0] === 'string' ? didYouMean(key, map.entries.keys()) : undefined;
  throw new Fault('index-out-of-range', map.lacks(key), help);
}

/** `target[i, j, ...]`, for constant indices. */
export function select<Leaf = never>(target: Value<Leaf>, indices: readonly Value<Leaf>[]): Value<Leaf> {
  let value = target;
  for (let at = 0; at < indices.length; ) {
    const index = indices[at];
    if (isList(index)) return select(value, [...index, ...indices.slice(at + 1)]);
    if (isList(value)) {
      value = itemAt(value, index);
      at++;
    } else if (value instanceof Keyed) {
      const { arity } = value;
      value = entryAt<Leaf>(value, indices.slice(at, at + arity));
      at += arity;
    } else {
      const cause = at === 0 ? `${describe(value)} cannot be indexed` : `this takes ${at} of these indices at most`;
      const help =
        typeof value === 'string' ? 'a loop over a keyed table gives its keys: write `table[key].field`' : undefined;
      throw new Fault('wrong-type', cause, help);
    }
  }
  return value;
}

/** `target[from:to:step]` as in Python: bounds are clipped, and a negative one counts from the end. */
export function slice<Leaf = never>(
  target: Value<Leaf>,
  from: Value<Leaf> | undefined,
  to: Value<Leaf> | undefined,
  step: Value<Leaf> | undefined,
): Value<Leaf>[] {
  if (!isList(target)) throw expected('a list', target);
  const stride = step === undefined ? 1 : asInteger(step);
  if (stride === 0) throw new Fault('undefined-operation', 'the step of a slice is zero');
  const [low, high] = stride > 0 ? [0, target.length] : [-1, target.length - 1];
  const clip = (bound: number): number => Math.min(high, Math.max(low, bound < 0 ? bound + target.length : bound));
  const first = from === undefined ? (stride > 0 ? low : high) : clip(asInteger(from));
  const end = to === undefined ? (stride > 0 ? high : low) : clip(asInteger(to));
  const items: Value<Leaf>[] = [];
  for (let i = first; stride > 0 ? i < end : i > end; i += stride) items.push(target[i]);
  return items;
}

/** Binds the names of a `for` to one item. */
export function unpack<Leaf = never>(pattern: Pattern, value: Value<Leaf>, slots: Value<Leaf>[]): void {
  if ('slot' in pattern) slots[pattern.slot] = value;
  else if (!isList(value) || value.length !== pattern.length)
    throw expected(`${pattern.length} items to unpack`, value);
  else for (let i = 0; i < pattern.length; i++) unpack(pattern[i], value[i], slots);
}

/** The names that a pattern binds, without the throwaway `_`. */
function localsOf(pattern: Pattern): Local[] {
  if ('slot' in pattern) return pattern.name === '_' ? [] : [pattern];
  return pattern.flatMap(localsOf);
}

/** The names that the `for`s of a loop bind. */
export const loopNames = (clauses: readonly Clause[]): Local[] =>
  clauses.flatMap((clause) => (clause.kind === 'for' ? localsOf(clause.pattern) : []));

/** Such as `i = 2, j = 0`. */
export function describeBindings<Leaf = never>(pattern: Pattern, slots: readonly Value<Leaf>[]): string {
  return localsOf(pattern)
    .map(({ name, slot }) => `${name} = ${show(slots[slot])}`)
    .join(', ');
}

/** `a == b`. A list never equals a number, so comparing them is a mistake and not merely false. */
export function sameValue(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a === b;
  if (isNum(a) && isNum(b)) return compare(a, b) === 0;
  if (isList(a) && isList(b)) return a.length === b.length && a.every((item, i) => sameValue(item, b[i]));
  if ((isNum(a) || typeof a === 'string') && (isNum(b) || typeof b === 'string')) return a === b;
  throw new Fault('wrong-type', `${describe(a)} cannot be compared with ${describe(b)}`);
}

/** Equal for two values exactly when they are the same value, so that they can be kept in a Set. */
export function identityOf(value: Value): number | string {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return JSON.stringify(value);
  if (isList(value)) return `[${value.map(identityOf).join()}]`;
  if (!isNum(value)) throw expected('a number, a name or a list', value);
  const text = formatNum(value);
  return String(Number(text)) === text ? Number(text) : text;
}

/** Two whole numbers below this fit in one double. */
const HALF_DOUBLE = 2 ** 26;
const isIndex = (value: Value): value is number => typeof value === 'number' && (value & (HALF_DOUBLE - 1)) === value;

/** `identityOf`, for a table whose keys are all tuples or none. A pair of indices then needs no string. */
export function keyOf(value: Value): number | string {
  const isPair = isList(value) && value.length === 2;
  return isPair && isIndex(value[0]) && isIndex(value[1]) ? value[0] * HALF_DOUBLE + value[1] : identityOf(value);
}

/** How often each item is in a list, if all are numbers or names, or all are flat tuples of those. */
interface Members {
  readonly counts: ReadonlyMap<number | string, number>;
  readonly areTuples: boolean;
}

/** A shorter list is scanned as quickly as an item is hashed. */
const SHORT_LIST = 8;
/** A list is `scanned` on the first question, since many are made for just one. */
const members = new WeakMap<object, Members | 'scanned' | 'mixed'>();

export const isAtom = (value: Value): boolean => isNum(value) || typeof value === 'string';
export const isTuple = (value: Value): boolean => isList(value) && value.every(isAtom);

function countsOf(list: readonly Value[]): Members['counts'] {
  const counts = new Map<number | string, number>();
  for (const key of list.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

function membersOf(list: readonly Value[]): Members | undefined {
  if (list.length < SHORT_LIST) return undefined;
  let known = members.get(list);
  if (known === undefined) members.set(list, 'scanned');
  else if (known === 'scanned') {
    const areTuples = isList(list[0]);
    known = list.every(areTuples ? isTuple : isAtom) ? { counts: countsOf(list), areTuples } : 'mixed';
    members.set(list, known);
  }
  return typeof known === 'object' ? known : undefined;
}

/** How often the item is in the list. Undefined where the list must be scanned. */
export function knownCount(list: readonly Value[], item: Value): number | undefined {
  const known = membersOf(list);
  return known && (known.areTuples ? isTuple(item) : isAtom(item)) ? (known.counts.get(keyOf(item)) ?? 0) : undefined;
}

/** `item in collection`, by a hash table that each list gets once. The list must not change afterwards. */
export function contains(collection: Value, item: Value): boolean {
  // A tuple is looked up as a key, so `(i, j) in x` tells whether `x[i, j]` exists.
  if (collection instanceof Keyed && isList(item)) return collection.entries.has(keyParts(item).join(','));
  const items = itemsOf(collection);
  // A typed array is scanned for the first question far more quickly than its list is made.
  const dense = typeof item === 'number' && !members.has(items) ? knownDense(items) : undefined;
  const known = membersOf(items);
  if (dense?.shape.length === 1) return dense.values.includes(item as number);
  if (known && (known.areTuples ? isTuple(item) : isAtom(item))) return known.counts.has(keyOf(item));
  for (let k = 0; k < items.length; k++) if (sameValue(item, items[k])) return true;
  return false;
}
