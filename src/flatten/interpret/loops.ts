import { withNote } from '../../diagnostics/diagnostic.js';
import { describeBindings, unpack } from '../../language/access.js';
import type { Clause, Node, Pattern } from '../../language/ast.js';
import { compileJoin } from '../../language/join.js';
import type { Value } from '../../language/value.js';
import { times } from '../algebra/multiply.js';
import { Poly, type Scalar } from '../algebra/poly.js';
import { call } from '../functions/calls.js';
import { truthOf } from '../functions/compare.js';
import { entriesOf, isList, isPlain, plainOf } from '../functions/kinds.js';
import type { Leaf, Symbolic, Thunk, Workspace } from '../workspace.js';
import { memoized } from './memo.js';

export type Compile = (node: Node) => Thunk;

/** Runs for each turn of a loop, with the condition on variables under which that turn counts. */
export type Body = (condition: Scalar) => void;

/** Items that are made as they are asked for, in order. */
interface Sequence {
  readonly length: number;
  item(index: number): Symbolic;
  readonly conditions?: readonly Scalar[] | undefined;
  /** For `zip`: the two lists, which a pair of patterns takes its items from with no tuple between. */
  readonly zipped?: readonly (readonly Symbolic[])[];
}

function pairsOf(items: readonly Symbolic[]): Sequence {
  let [i, j] = [0, 0];
  return {
    length: (items.length * (items.length - 1)) / 2,
    item() {
      if (++j === items.length) j = ++i + 1;
      return [items[i], items[j]];
    },
  };
}

/** The built-ins that loops mostly run over, without building their lists. */
function lazily(name: string, args: readonly Symbolic[]): Sequence | undefined {
  const [first, second] = args;
  if (name === 'range' && args.length < 3 && args.every(Number.isSafeInteger)) {
    const [start, end] = args.length === 1 ? [0, Number(first)] : [Number(first), Number(second)];
    return { length: Math.max(0, end - start), item: (index) => start + index };
  }
  if (!isList(first)) return undefined;
  if (name === 'enumerate' && args.length === 1)
    return { length: first.length, item: (index) => [index, first[index]] };
  if (name === 'combinations' && second === 2) return pairsOf(first);
  if (name === 'zip' && args.length === 2 && isList(second) && second.length === first.length) {
    return { length: first.length, item: (index) => [first[index], second[index]], zipped: [first, second] };
  }
  return undefined;
}

class Listed implements Sequence {
  readonly length: number;

  constructor(
    private readonly items: readonly Symbolic[],
    readonly conditions?: readonly Scalar[],
  ) {
    this.length = items.length;
  }

  item(index: number): Symbolic {
    return this.items[index];
  }
}

function listed(value: Symbolic): Sequence {
  if (isList(value)) return new Listed(value);
  const { items, conditions } = entriesOf(value);
  return new Listed(items, conditions);
}

/** The items of a loop, or those that its lookup names. */
function itemsOfLoop(space: Workspace, { source, lookup }: Clause & { kind: 'for' }, compile: Compile): () => Sequence {
  // A loop with a lookup runs over the same list each time.
  const sequenceNow = sequence(space, source, lookup ? (node) => memoized(space, [], compile(node)) : compile);
  const compilePlain = (node: Node): (() => Value | undefined) => {
    const thunk = compile(node);
    return () => plainOf(thunk());
  };
  const placesNow = compileJoin(lookup, compilePlain, true);
  if (!placesNow) return sequenceNow;
  return () => {
    const all = sequenceNow();
    const places = all.conditions ? undefined : placesNow(all.length);
    return places ? { length: places.length, item: (index) => all.item(places[index]) } : all;
  };
}

function sequence(space: Workspace, node: Node, compile: Compile): () => Sequence {
  if (node.kind !== 'call' || !['range', 'enumerate', 'combinations', 'zip'].includes(node.name)) {
    const source = compile(node);
    return () => {
      const value = source();
      space.at = node;
      return listed(value);
    };
  }
  const thunks = node.args.map(compile);
  return () => {
    const args = thunks.map((arg) => arg());
    space.at = node;
    return lazily(node.name, args) ?? listed(call(space, node.name, args));
  };
}

/** Runs `step` where `guard` holds: not at all if it is 0, and with undefined values excused where it is not 1. */
export function guarded<T>(space: Workspace, guard: Scalar, step: () => T): T | undefined {
  if (!(guard instanceof Poly)) return guard === 0 ? undefined : step();
  space.guards.push(guard);
  try {
    return step();
  } finally {
    space.guards.pop();
  }
}

function narrowed(space: Workspace, condition: Scalar, guard: Scalar, body: Body): void {
  if (guard === 1) body(condition);
  else if (guard !== 0) guarded(space, guard, () => body(times(space.atoms, condition, guard)));
}

export function withBindings(space: Workspace, error: unknown, pattern: Pattern): unknown {
  const located = space.located(error);
  const isKnown = (each: Pattern): boolean => ('slot' in each ? isPlain(space.slots[each.slot]) : each.every(isKnown));
  return isKnown(pattern) ? withNote(located, `with ${describeBindings<Leaf>(pattern, space.slots)}`) : located;
}

/** `unpack`, compiled for a name and for a pair of names. */
function binder(pattern: Pattern, slots: Symbolic[]): (item: Symbolic) => void {
  if ('slot' in pattern) {
    return (item) => {
      slots[pattern.slot] = item;
    };
  }
  const [first, second, more] = pattern;
  const isPair = first && second && !more && 'slot' in first && 'slot' in second;
  return (item) => {
    if (isPair && isList(item) && item.length === 2) {
      slots[first.slot] = item[0];
      slots[second.slot] = item[1];
    } else unpack<Leaf>(pattern, item, slots);
  };
}

function forClause(space: Workspace, pattern: Pattern, node: Node, source: () => Sequence, body: Body): Body {
  const { budget, slots } = space;
  const slot = 'slot' in pattern ? pattern.slot : -1;
  const parts = 'slot' in pattern || pattern.length !== 2 ? undefined : pattern.map((part) => binder(part, slots));
  const bind = binder(pattern, slots);
  return (condition) => {
    const items = source();
    const { length, conditions, zipped } = items;
    const loop = { index: 0, length };
    budget.enter(loop);
    try {
      for (let index = 0; index < length; index++) {
        loop.index = index;
        space.at = node;
        if (slot >= 0) slots[slot] = items.item(index);
        else if (parts && zipped) {
          parts[0](zipped[0][index]);
          parts[1](zipped[1][index]);
        } else bind(items.item(index));
        budget.addSteps(1);
        if (conditions) narrowed(space, condition, conditions[index], body);
        else body(condition);
      }
    } catch (error) {
      throw withBindings(space, error, pattern);
    } finally {
      budget.leave();
    }
  };
}

/** The clauses of a comprehension around `innermost`, as one body. */
export function loop(space: Workspace, clauses: readonly Clause[], compile: Compile, innermost: Body): Body {
  return clauses.reduceRight<Body>((body, clause) => {
    if (clause.kind === 'for') {
      return forClause(space, clause.pattern, clause.source, itemsOfLoop(space, clause, compile), body);
    }
    const test = compile(clause.condition);
    return (condition) => narrowed(space, condition, truthOf(space, test()), body);
  }, innermost);
}
