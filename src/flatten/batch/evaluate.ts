import { withNote } from '../../diagnostics/diagnostic.js';
import { describeBindings } from '../../language/access.js';
import type { Comparison, Lookup, Node, NodeOf } from '../../language/ast.js';
import { slotsOf } from '../../language/children.js';
import { listOf } from '../../polynomial/arrays.js';
import { truthOf } from '../functions/compare.js';
import { isPlain } from '../functions/kinds.js';
import type { Interpreter } from '../interpret/interpreter.js';
import type { Leaf, Symbolic, Thunk, Workspace } from '../workspace.js';
import { Batch, type Column, holdsVariables, same } from './batch.js';
import { compareExact, exactOf, whole } from './exact.js';
import { familyColumn, lookUp, valueAt } from './lookup.js';
import { callColumn, combine, comparisonColumn, operatorColumn } from './operations.js';
import { CHUNK, pool } from './pool.js';
import type { RoundedOperation } from './rounded.js';

/** `let`s are followed this deep, and left to the interpreter below that, which remembers their values. */
const MOST_LETS = 8;

/** Works out expressions over a batch, where they are constants or only name variables. */
export class Columns {
  readonly space: Workspace;
  /** How often each loop with a lookup has run. */
  readonly runs = new Map<Lookup, number>();
  /** The sums whose elements need the interpreter, which then does better on the whole of them. */
  readonly interpretedSums = new Set<Node>();
  /** How many columns the interpreter has had to fill. */
  fallbacks = 0;
  private readonly thunks = new Map<Node, Thunk>();
  private readonly links = new Map<Node, readonly Node[]>();
  private depth = 0;

  /** `chunk` is the most turns of a batch. */
  constructor(
    readonly interpreter: Interpreter,
    readonly chunk = CHUNK,
  ) {
    this.space = interpreter.space;
  }

  /** Runs `step` on the one turn that lies outside every loop. */
  atTop(step: (batch: Batch) => void): void {
    new Batch(1).within(1, undefined, undefined, step);
  }

  isSymbolic(node: Node, batch: Batch): boolean {
    const { usesVariables, slots } = this.space.dependenciesOf(node);
    return usesVariables || slots.some((slot) => holdsVariables(batch.column(slot)));
  }

  /** Whether it names variables, and does nothing with them: `x`, `x[i]`, `row[t]`. */
  isReference(node: Node, batch: Batch): boolean {
    if (node.kind !== 'index') return node.kind === 'variable' || node.kind === 'local';
    return this.isReference(node.target, batch) && !node.indices.some((index) => this.isSymbolic(index, batch));
  }

  /** Runs `step` with the interpreter's slots as they are at one turn, as far as `node` reads them. */
  atTurn<T>(node: Node, batch: Batch, turn: number, step: () => T): T {
    const { space } = this;
    for (const slot of space.dependenciesOf(node).slots) space.slots[slot] = valueAt(space, batch.column(slot), turn);
    try {
      return step();
    } catch (error) {
      throw this.withBindings(space.located(error), batch, turn);
    }
  }

  /** The value at one turn, by the interpreter. */
  at(node: Node, batch: Batch, turn: number): Symbolic {
    if (node.kind === 'constant') return node.value;
    const thunk = this.thunks.get(node) ?? this.interpreter.value(node);
    if (batch.size > 1 || this.space.budget.loops.length > 0) this.thunks.set(node, thunk);
    return this.atTurn(node, batch, turn, thunk);
  }

  /** With `mayRound`, numbers that have no exact column are rounded rather than worked out turn by turn. */
  of(node: Node, batch: Batch, mayRound = false): Column {
    if (node.kind === 'constant') return same(node.value);
    if (node.kind === 'local') return batch.column(node.slot);
    const symbolic = this.isSymbolic(node, batch);
    const isInvariant =
      batch.size === 1 || this.space.dependenciesOf(node).slots.every((slot) => batch.column(slot).kind === 'same');
    const isDirect = symbolic ? this.isReference(node, batch) || node.kind === 'list' : !isInvariant;
    const column =
      (isDirect || this.isLengthOfReference(node, batch)) && !pool().isLow
        ? this.direct(node, batch, mayRound)
        : undefined;
    if (column) return column;
    if (isInvariant) {
      const value = this.at(node, batch, 0);
      return same(value, symbolic && !isPlain(value));
    }
    this.fallbacks++;
    const items = listOf(batch.size, (turn) => this.at(node, batch, turn));
    return { kind: 'items', items, symbolic: symbolic && !items.every(isPlain) };
  }

  /** Zero at the turns where a condition with no variable in it is false. */
  truths(node: Node, batch: Batch): Float64Array {
    const column = this.of(node, batch);
    const numbers = exactOf(column, batch);
    if (numbers) return numbers.values;
    const truths = batch.reals();
    for (let turn = 0; turn < batch.size; turn++) {
      this.space.at = node;
      truths[turn] = this.atTurn(
        node,
        batch,
        turn,
        () => truthOf(this.space, valueAt(this.space, column, turn)) as number,
      );
    }
    return truths;
  }

  /** Whether the arguments of a `let` have columns, so that its body can run in batches too. */
  mayEnter({ args }: NodeOf<'let'>, batch: Batch): boolean {
    return this.depth < MOST_LETS && args.every((arg) => !this.isSymbolic(arg, batch) || this.isReference(arg, batch));
  }

  /** Runs `step` with the arguments of a `let` bound. */
  enter<T>(
    node: NodeOf<'let'>,
    batch: Batch,
    step: (inner: Batch) => T,
    args = node.args.map((arg) => this.of(arg, batch)),
  ): T {
    const { parameters } = node.definition;
    return batch.within(batch.size, undefined, parameters, (inner) => {
      for (const [k, { slot }] of parameters.entries()) inner.bind(slot, args[k]);
      this.depth++;
      try {
        this.space.budget.addSteps(batch.size);
        return step(inner);
      } finally {
        this.depth--;
      }
    });
  }

  get isTooDeep(): boolean {
    return this.depth >= MOST_LETS;
  }

  private withBindings(error: unknown, innermost: Batch, innermostTurn: number): unknown {
    const { space } = this;
    let noted = error;
    for (
      let [batch, turn] = [innermost, innermostTurn];
      batch.parent;
      [batch, turn] = [batch.parent, batch.turns?.[turn] ?? turn]
    ) {
      const slots = batch.pattern ? slotsOf(batch.pattern) : [];
      if (!batch.pattern || slots.length === 0 || slots.some((slot) => holdsVariables(batch.column(slot)))) continue;
      for (const slot of slots) space.slots[slot] = valueAt(space, batch.column(slot), turn);
      const bindings = describeBindings<Leaf>(batch.pattern, space.slots);
      if (bindings) noted = withNote(noted, `with ${bindings}`);
    }
    return noted;
  }

  private isLengthOfReference(node: Node, batch: Batch): boolean {
    return node.kind === 'call' && node.name === 'len' && this.isReference(node.args[0], batch);
  }

  /** By an operation on whole columns; undefined where there is none. */
  private direct(node: Node, batch: Batch, mayRound: boolean): Column | undefined {
    switch (node.kind) {
      case 'variable':
        return familyColumn(this.space.model.families[node.family], batch);
      case 'index': {
        const [target, ...indices] = [node.target, ...node.indices].map((part) => this.of(part, batch));
        return lookUp(this.space, target, indices, batch);
      }
      case 'list':
        return { kind: 'tuples', parts: node.items.map((item) => this.of(item, batch)) };
      case 'sum':
        return this.fold(node.terms, (k) => (node.signs[k] > 0 ? '+' : '-'), same(0), batch, mayRound);
      case 'product':
        return this.fold(node.factors, () => '*', same(1), batch, mayRound);
      case 'operator':
        return operatorColumn(this, node, batch, mayRound);
      case 'call':
        return callColumn(this, node, batch, mayRound);
      case 'compare':
        return this.compare(node, batch);
      case 'not':
        return compareExact(whole(this.truths(node.operand, batch), 1), whole(pool().zeroReals, 0), '==', batch);
      case 'and':
      case 'or':
        return this.logic(node.operands, node.kind === 'and', batch);
      case 'if':
        return this.choice(node, batch);
      case 'let':
        return this.isTooDeep ? undefined : this.let(node, batch, mayRound);
      default:
        return undefined;
    }
  }

  private let(node: NodeOf<'let'>, batch: Batch, mayRound: boolean): Column {
    return this.enter(node, batch, (inner) => {
      const column = this.of(node.definition.body, inner, mayRound);
      inner.handUp();
      return column;
    });
  }

  private fold(
    operands: readonly Node[],
    operationAt: (k: number) => RoundedOperation,
    neutral: Column,
    batch: Batch,
    mayRound: boolean,
  ): Column | undefined {
    let result: Column | undefined = neutral;
    for (let k = 0; result && k < operands.length; k++) {
      if (pool().isLow) return undefined;
      const operand = this.of(operands[k], batch, mayRound);
      const isFirst = k === 0 && operands.length > 1 && operationAt(0) !== '-';
      result = isFirst ? operand : combine(operationAt(k), result, operand, batch, mayRound);
    }
    return result;
  }

  /** A later link of a chain is evaluated only where the earlier ones hold. */
  private compare(node: NodeOf<'compare'>, batch: Batch): Column | undefined {
    const { operands, operators } = node;
    if (operators.length === 1) return comparisonColumn(this, node, batch);
    const linkAt = (operator: Comparison, k: number): Node => ({
      ...node,
      operators: [operator],
      operands: operands.slice(k, k + 2),
    });
    const links = this.links.get(node) ?? operators.map(linkAt);
    this.links.set(node, links);
    return this.logic(links, true, batch);
  }

  /** Each operand is evaluated only at the turns that the earlier ones leave open. */
  private logic(operands: readonly Node[], isAnd: boolean, batch: Batch): Column | undefined {
    const results = batch.reals().fill(Number(isAnd), 0, batch.size);
    for (const operand of operands) {
      if (pool().isLow) return undefined;
      batch.where(results, isAnd, (open, turns) => {
        const truths = this.truths(operand, open);
        for (let t = 0; t < open.size; t++) results[turns[t]] = truths[t] === 0 ? 0 : 1;
      });
    }
    return whole(results, 1);
  }

  private choice({ condition, whenTrue, whenFalse }: NodeOf<'if'>, batch: Batch): Column {
    const truths = this.truths(condition, batch);
    const items = new Array<Symbolic>(batch.size);
    for (const wanted of [true, false]) {
      batch.where(truths, wanted, (inner, turns) => {
        const column = this.of(wanted ? whenTrue : whenFalse, inner);
        for (let t = 0; t < inner.size; t++) items[turns[t]] = valueAt(this.space, column, t);
      });
    }
    return { kind: 'items', items, symbolic: false };
  }
}
