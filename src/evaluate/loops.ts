import { HamcError, withNote } from '../diagnostics/diagnostic.js';
import { describeBindings, itemsOf, unpack } from '../language/access.js';
import { type Clause, type Node, spanOf } from '../language/ast.js';
import type { Budget } from '../language/budget.js';
import { progression } from '../language/builtins/general.js';
import { isTrue } from '../language/expect.js';
import { Fault, placed } from '../language/fault.js';
import { compileJoin } from '../language/join.js';
import type { Value } from '../language/value.js';
import { PassedTurns } from './passed.js';

export type Thunk<T = Value> = () => T;

/** What loops need of an evaluator. */
export interface Machine {
  readonly slots: Value[];
  readonly budget: Budget;
  compile(node: Node): Thunk;
}

/** Gives a fault the place of the node whose operation raised it. */
export const blame = (error: unknown, node: Node): unknown =>
  error instanceof Fault ? placed(error, spanOf(node)) : error;

/** Whether the error only says that an expression has no value at this assignment. */
export const isUndefined = (error: unknown): error is HamcError =>
  error instanceof HamcError && ['undefined-operation', 'index-out-of-range'].includes(error.diagnostics[0].code);

/** The node's value, passed through a step that may fault. */
export function compileAs<T>(machine: Machine, node: Node, convert: (value: Value) => T): Thunk<T> {
  const value = machine.compile(node);
  return () => {
    try {
      return convert(value());
    } catch (error) {
      throw blame(error, node);
    }
  };
}

/** Runs `body` for each binding of the clauses. A body that gives true stops the loop, which then gives true. */
export function compileLoop(machine: Machine, clauses: readonly Clause[], body: Thunk<boolean>): Thunk<boolean> {
  return clauses.reduceRight<Thunk<boolean>>((inner, clause, at) => {
    if (clause.kind === 'for') return compileFor(machine, clause, clauses[at + 1], inner);
    if (clauses[at - 1]?.kind === 'for') return inner;
    const holds = compileAs(machine, clause.condition, isTrue);
    return () => holds() && inner();
  }, body);
}

/** What a `for` runs over: a list, or the numbers of a `range`, which need none. */
interface Source {
  readonly length: number;
  readonly items: readonly Value[] | undefined;
  readonly start: number;
  readonly step: number;
}

function compileSource(machine: Machine, node: Node): Thunk<Source> {
  if (node.kind !== 'call' || node.name !== 'range') {
    return compileAs(machine, node, (value) => {
      const items = itemsOf(value);
      return { length: items.length, items, start: 0, step: 0 };
    });
  }
  const args = node.args.map((arg) => machine.compile(arg));
  return () => {
    try {
      const { start, step, length } = progression(args.map((arg) => arg()));
      return { length, items: undefined, start, step };
    } catch (error) {
      throw blame(error, node);
    }
  };
}

/** With the `next` clause too, if that is a filter. */
function compileFor(
  machine: Machine,
  clause: Clause & { kind: 'for' },
  next: Clause | undefined,
  body: Thunk<boolean>,
): Thunk<boolean> {
  const { slots, budget } = machine;
  const { pattern, source, lookup } = clause;
  const sourceNow = compileSource(machine, source);
  const slot = 'slot' in pattern ? pattern.slot : -1;
  const placesNow = compileJoin(lookup, (node) => machine.compile(node), false);
  const holds = next?.kind === 'if' ? compileAs(machine, next.condition, isTrue) : undefined;
  const memory = PassedTurns.of(clause, next);
  return () => {
    const { length, items, start, step } = sourceNow();
    const joined = placesNow?.(length);
    // A join also skips turns by later conditions, so the turns that pass then are not all that would.
    const key = joined ? undefined : memory?.keyOf(slots, length);
    const known = key === undefined ? undefined : memory?.get(key);
    const passed: number[] | undefined = key === undefined || known ? undefined : [];
    const places = joined ?? known;
    const loop = { index: 0, length: places?.length ?? length };
    budget.enter(loop);
    try {
      for (let turn = 0; turn < loop.length; turn++) {
        loop.index = turn;
        const place = places ? places[turn] : turn;
        const item = items ? items[place] : start + place * step;
        if (slot < 0) unpack(pattern, item, slots);
        else slots[slot] = item;
        budget.addSteps(1);
        if (holds && !known && !holds()) continue;
        passed?.push(place);
        if (body()) return true;
      }
      if (key !== undefined && passed) memory?.keep(key, passed);
      return false;
    } catch (error) {
      if (error instanceof Fault) throw blame(error, source);
      const bindings = describeBindings(pattern, slots);
      throw bindings ? withNote(error, `with ${bindings}`) : error;
    } finally {
      budget.leave();
    }
  };
}
