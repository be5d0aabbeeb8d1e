// A hash join. In `sum(f[k] for k in range(m) if source[k] == v)`, each `v` visits only its own `k`s.
import { HamcError } from '../diagnostics/diagnostic.js';
import { isAtom, isTuple, keyOf } from './access.js';
import type { Lookup, Node } from './ast.js';
import { isList } from './data.js';
import { Fault } from './fault.js';
import { lengthOf } from './size.js';
import { Keyed, type Value } from './value.js';

/** Gives a node's value with the outer loop names as they stand, or undefined if a variable is in it. */
export type Evaluate = (node: Node) => Value | undefined;

/** Places in a loop's list, in rising order. */
export type Places = readonly number[];

/** A shorter list is scanned as quickly as it is looked up in. */
const SHORTEST = 16;
/** The most keys of one table. */
const MOST_KEYS = 1 << 22;
const NO_PLACES: Places = [];

/** The places of the items with each key. Keys are all numbers and names, or all tuples of those. */
interface Table {
  readonly places: ReadonlyMap<number | string, Places>;
  readonly isKey: (value: Value) => boolean;
}

/** What `in` compares a number or a name with, unless that is more than `most` items. */
function membersOf(collection: Value, most: number): readonly Value[] | undefined {
  if (lengthOf(collection) > most) return undefined;
  if (collection instanceof Keyed) return collection.items.every(isAtom) ? collection.items : undefined;
  return isList(collection) ? collection : undefined;
}

function tableOf(keysByItem: Value | undefined, areLists: boolean): Table | undefined {
  if (keysByItem === undefined || !isList(keysByItem)) return undefined;
  const places = new Map<number | string, number[]>();
  let isKey: Table['isKey'] | undefined;
  for (let place = 0, room = MOST_KEYS; place < keysByItem.length; place++) {
    const keys = areLists ? membersOf(keysByItem[place], room) : [keysByItem[place]];
    if (!keys) return undefined;
    room -= keys.length;
    for (const key of keys) {
      isKey ??= isList(key) ? isTuple : isAtom;
      if (!isKey(key)) return undefined;
      const identity = keyOf(key);
      const found = places.get(identity);
      if (!found) places.set(identity, [place]);
      else if (found[found.length - 1] !== place) found.push(place);
    }
  }
  return { places, isKey: isKey ?? isAtom };
}

function merged(a: Places, b: Places): Places {
  const places: number[] = [];
  for (let [i, j] = [0, 0]; i < a.length || j < b.length; ) {
    const next = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
    if (i < a.length && a[i] === next) i++;
    if (j < b.length && b[j] === next) j++;
    places.push(next);
  }
  return places;
}

/** By halves, so that a place is copied only a logarithmic number of times. */
function union(lists: readonly (Places | undefined)[], from = 0, to = lists.length): Places | undefined {
  if (to - from < 2) return from === to ? NO_PLACES : lists[from];
  const a = union(lists, from, (from + to) >> 1);
  const b = a && union(lists, (from + to) >> 1, to);
  return a && b && merged(a, b);
}

/**
 * Finds the turns of a loop that can count. It may name too many, since the loop still tests its conditions. Whatever
 * is amiss makes it name none, and the scan then raises the error.
 */
export class Join {
  private readonly tables = new Map<Lookup, Table | undefined>();
  private hasFailed = false;

  constructor(private readonly lookup: Lookup) {}

  /** Undefined where the loop must visit all its `length` items. */
  places(length: number, evaluate: Evaluate): Places | undefined {
    if (length < SHORTEST || length > MOST_KEYS || this.hasFailed) return undefined;
    try {
      const places = this.find(this.lookup, length, evaluate);
      // `zip` stops at its shortest list, which may not be the one with the keys.
      return places && places[places.length - 1] >= length ? places.filter((place) => place < length) : places;
    } catch (error) {
      if (!(error instanceof HamcError || error instanceof Fault)) throw error;
      this.hasFailed = true;
      return undefined;
    }
  }

  private find(lookup: Lookup, length: number, evaluate: Evaluate): Places | undefined {
    if (lookup.kind !== 'table') {
      const parts = lookup.parts.map((part) => this.find(part, length, evaluate));
      if (lookup.kind === 'any') return union(parts);
      return parts.reduce((a, b) => (a && (!b || a.length <= b.length) ? a : b));
    }
    const probe = evaluate(lookup.probe);
    if (probe === undefined) return undefined;
    if (!this.tables.has(lookup)) this.tables.set(lookup, tableOf(evaluate(lookup.keys), lookup.list === 'keys'));
    const table = this.tables.get(lookup);
    const probes = lookup.list === 'probe' ? membersOf(probe, length) : [probe];
    if (!table || !probes?.every(table.isKey)) return undefined;
    return union(probes.map((key) => table.places.get(keyOf(key)) ?? NO_PLACES));
  }
}

const joins = new WeakMap<Lookup, Join>();

/** Keys hold no variable, so every evaluation of a model shares one set of tables. */
export function joinOf(lookup: Lookup): Join {
  const join = joins.get(lookup) ?? new Join(lookup);
  joins.set(lookup, join);
  return join;
}

/**
 * For an evaluator that runs turn by turn: the places to visit in a list of some length, or undefined for all.
 * The compiler `scansFirst`, which shows the errors in turns that a join would skip. The plain evaluator never does, so
 * it fails on no turn that a compile has skipped.
 */
export function compileJoin(
  lookup: Lookup | undefined,
  compile: (node: Node) => () => Value | undefined,
  scansFirst: boolean,
): ((length: number) => Places | undefined) | undefined {
  if (!lookup) return undefined;
  const join = joinOf(lookup);
  const thunks = new Map<Node, () => Value | undefined>();
  const evaluate: Evaluate = (node) => {
    const thunk = thunks.get(node) ?? compile(node);
    thunks.set(node, thunk);
    return thunk();
  };
  let runs = 0;
  return (length) => (scansFirst && runs++ === 0 ? undefined : join.places(length, evaluate));
}
