import { HamcError } from '../../diagnostics/diagnostic.js';
import { UNUSED } from '../../ir/problem.js';
import type { Clause, Node, NodeOf } from '../../language/ast.js';
import { childrenOf } from '../../language/children.js';
import type { Family } from '../../language/model.js';
import { Rational } from '../../language/number.js';
import { isList, isPlain } from '../functions/kinds.js';
import type { Symbolic } from '../workspace.js';
import { type Batch, type Column, type Exact, isFamily, type Slices, same } from './batch.js';
import type { Columns } from './evaluate.js';
import { whole } from './exact.js';
import { forEachBatch } from './loops.js';
import { MOST_VARIABLES, pool } from './pool.js';
import { NestedTraces, Trace, Untraceable, type VariableLists } from './trace.js';
import type { Trie } from './trie.js';

/** By turn: a node of the trie, or `UNKNOWN`; and its distinct variables, in rising order, at the start of its list. */
export interface Signatures extends VariableLists {
  readonly nodes: Int32Array;
}

/** What comes next in a trace. */
enum Mark {
  Operation,
  Number,
  Numbers,
  Object,
  Objects,
  Slices,
  Tuple,
  Variable,
  Variables,
  Nested,
}

/** The slot in which a nested loop's turns find their outer turn. */
const OWNER = -2;
const COMMUTATIVE = new Set(['sum', 'prod', 'all', 'any', 'xor', 'min', 'max', 'count', 'all_different']);
/** An argument of a `let` that has been traced where it was given. */
const TRACED = same(null, true);

/** Finds the turns of a batch that lower alike, by tracing all that an expression reads in each. */
export class Tracer {
  private readonly nested: NestedTraces[] = [];
  private depth = 0;
  private readonly names = new Map<string, number>();
  private readonly objects = new WeakMap<object, number>();
  private identities = 0;

  constructor(private readonly columns: Columns) {}

  /** Undefined where the interpreter must take every turn. The result is valid until the next call. */
  signatures(node: Node, batch: Batch, trie: Trie): Signatures | undefined {
    const trace = new Trace(trie, batch);
    this.depth = 0;
    try {
      this.expression(node, trace);
      const [{ starts, variables }, orders] = [trace.variables(), batch.reals()];
      batch.kernels.sortLists(variables.byteOffset, starts.byteOffset, orders.byteOffset, batch.size);
      return { nodes: trace.nodes(orders), starts, variables };
    } catch (error) {
      // A condition on variables may keep the interpreter from what failed here.
      if (error instanceof Untraceable || (error instanceof HamcError && error.status === 1)) return undefined;
      throw error;
    }
  }

  private expression(node: Node, trace: Trace, commutes = false): void {
    const { columns } = this;
    const { batch } = trace;
    if (pool().isLow) throw new Untraceable();
    if (!columns.isSymbolic(node, batch) || this.isReference(node, batch)) {
      this.column(columns.of(node, batch), trace);
      return;
    }
    trace.note(Mark.Operation);
    if (node.kind === 'comprehension') this.loop(node.clauses, node.element, trace, commutes);
    else if (node.kind === 'let') this.let(node, trace, commutes);
    else if (node.kind === 'and' || node.kind === 'or') this.logic(node.operands, node.kind === 'and', trace);
    else if (node.kind === 'if' && !columns.isSymbolic(node.condition, batch)) {
      const truths = columns.truths(node.condition, batch);
      this.where(truths, true, trace, (inner) => this.expression(node.whenTrue, inner));
      this.where(truths, false, trace, (inner) => this.expression(node.whenFalse, inner));
    } else {
      const isFold =
        node.kind === 'call' && COMMUTATIVE.has(node.name) && (node.args.length === 1 || node.name === 'count');
      for (const [k, child] of childrenOf(node).entries()) this.expression(child, trace, isFold && k === 0);
    }
  }

  /** An index into an argument that has been traced is not read here. */
  private isReference(node: Node, batch: Batch): boolean {
    let target = node;
    while (target.kind === 'index') target = target.target;
    const isTraced = target !== node && target.kind === 'local' && batch.column(target.slot) === TRACED;
    return !isTraced && this.columns.isReference(node, batch);
  }

  private let(node: NodeOf<'let'>, trace: Trace, commutes: boolean): void {
    const { columns } = this;
    const { batch } = trace;
    if (columns.isTooDeep) throw new Untraceable();
    const args = node.args.map((arg) => {
      if (!columns.isSymbolic(arg, batch) || this.isReference(arg, batch)) return columns.of(arg, batch);
      this.expression(arg, trace);
      return TRACED;
    });
    const body = (inner: Batch): void => {
      trace.batch = inner;
      this.expression(node.definition.body, trace, commutes);
      trace.batch = batch;
      inner.handUp();
    };
    columns.enter(node, batch, body, args);
  }

  /** A constant operand that settles the result keeps the interpreter from the later ones. */
  private logic(operands: readonly Node[], isAnd: boolean, trace: Trace): void {
    for (const [k, operand] of operands.entries()) {
      if (this.columns.isSymbolic(operand, trace.batch)) this.expression(operand, trace);
      else {
        const truths = this.columns.truths(operand, trace.batch);
        this.where(truths, isAnd, trace, (inner) => this.logic(operands.slice(k + 1), isAnd, inner));
        return;
      }
    }
  }

  private where(truths: Float64Array, wanted: boolean, trace: Trace, step: (inner: Trace) => void): void {
    this.nest(trace, false, (add, outer) => outer.where(truths, wanted, (inner) => add(inner, step)));
  }

  private loop(clauses: readonly Clause[], element: Node, trace: Trace, commutes: boolean): void {
    this.nest(trace, commutes, (add, outer) =>
      forEachBatch(this.columns, clauses, outer, (inner, [clause, ...rest]) =>
        add(inner, (own) => {
          if (clause?.kind === 'for') throw new Untraceable();
          if (clause) this.expression(clause.condition, own);
          if (rest.length > 0) this.loop(rest, element, own, commutes);
          else this.expression(element, own);
        }),
      ),
    );
  }

  /** `run` passes `add` each batch that lies within the trace's own, and what to trace there. */
  private nest(
    trace: Trace,
    commutes: boolean,
    run: (add: (inner: Batch, step: (own: Trace) => void) => void, outer: Batch) => void,
  ): void {
    const { batch } = trace;
    this.nested[this.depth] ??= new NestedTraces();
    const nested = this.nested[this.depth++].clear();
    const turns = batch.reals();
    batch.kernels.fillPlaces(turns.byteOffset, batch.size);
    batch.within(batch.size, undefined, undefined, (outer) => {
      outer.bind(OWNER, whole(turns, batch.size));
      run((inner, step) => {
        const own = new Trace(trace.trie, inner);
        step(own);
        nested.add(own, (inner.column(OWNER) as Exact).values);
        if (nested.length > MOST_VARIABLES) throw new Untraceable();
      }, outer);
    });
    this.depth--;
    trace.note(Mark.Nested);
    nested.addTo(trace, commutes);
  }

  private column(column: Column, trace: Trace): void {
    const { batch } = trace;
    if (column === TRACED) trace.note(Mark.Operation);
    else if (column.kind === 'exact') {
      trace.note(Mark.Numbers);
      trace.note(column.denominator);
      trace.noteEach(column.values);
    } else if (column.kind === 'variables') this.variables(column.variables, trace, column.family);
    else if (column.kind === 'slices') this.slices(column, trace);
    else if (column.kind === 'tuples') {
      trace.note(Mark.Tuple);
      trace.note(column.parts.length);
      for (const part of column.parts) this.column(part, trace);
    } else if (column.kind === 'rounded') throw new Untraceable();
    else if (column.symbolic) {
      const variables = batch.ints();
      for (let t = 0; t < batch.size; t++) {
        const variable = this.columns.space.variableOf(column.kind === 'same' ? column.value : column.items[t]);
        if (variable === undefined) throw new Untraceable();
        variables[t] = variable;
      }
      this.variables(variables, trace);
    } else if (column.kind === 'same') {
      trace.note(typeof column.value === 'number' ? Mark.Number : Mark.Object);
      trace.note(typeof column.value === 'number' ? column.value : this.identityOf(column.value));
    } else {
      const [tokens, areNumbers] = [batch.reals(), column.items.every((item) => typeof item === 'number')];
      for (let t = 0; t < batch.size; t++)
        tokens[t] = areNumbers ? (column.items[t] as number) : this.identityOf(column.items[t]);
      trace.note(areNumbers ? Mark.Numbers : Mark.Objects);
      trace.note(0);
      trace.noteEach(tokens);
    }
  }

  private variables(variables: Int32Array, trace: Trace, family?: Family): void {
    const { size } = trace.batch;
    const kindOf = this.columns.space.kinds.byVariable.values;
    const kind = kindOf[variables[0]];
    let alike = family && this.columns.space.kinds.isUniform(family) ? size : 1;
    while (alike < size && kindOf[variables[alike]] === kind) alike++;
    trace.note(alike === size ? Mark.Variable : Mark.Variables);
    // A substituted variable brings its source in, which no trace has.
    if (alike === size) trace.note(kind === UNUSED ? Number.NaN : kind);
    else {
      const kinds = trace.batch.reals();
      for (let t = 0; t < size; t++) kinds[t] = kindOf[variables[t]] === UNUSED ? Number.NaN : kindOf[variables[t]];
      trace.noteEach(kinds);
    }
    trace.addVariables(variables);
  }

  /** A part of a table is known by its place, and a part of a family by its members. */
  private slices({ array, axis, places }: Slices, trace: Trace): void {
    const { batch } = trace;
    const tokens = batch.reals();
    trace.note(Mark.Slices);
    trace.note(this.identityOf(array));
    trace.note(axis);
    if (!isFamily(array)) {
      tokens.set(places.subarray(0, batch.size));
      trace.noteEach(tokens);
      return;
    }
    const count = array.keyed ? array.count : array.shape.slice(axis).reduce((product, length) => product * length, 1);
    if (count * batch.size > MOST_VARIABLES) throw new Untraceable();
    const kindOf = this.columns.space.kinds.byVariable.values;
    const lists = { starts: new Int32Array(batch.size + 1), variables: new Int32Array(count * batch.size) };
    for (let t = 0, at = 0; t < batch.size; t++) {
      let node = 0;
      for (let variable = array.first + places[t] * count, end = variable + count; variable < end; variable++) {
        lists.variables[at++] = variable;
        node = trace.trie.child(node, kindOf[variable] === UNUSED ? Number.NaN : kindOf[variable]);
      }
      tokens[t] = node < 0 ? Number.NaN : node;
      lists.starts[t + 1] = at;
    }
    trace.noteEach(tokens);
    trace.addLists(lists);
  }

  /** Names, numbers and short lists are known by their content, and other lists and maps as the objects that they are. */
  private identityOf(value: Symbolic | object): number {
    const isShort = Array.isArray(value) && value.length <= 4 && isPlain(value) && !value.some(isList);
    if (typeof value === 'object' && value !== null && !(value instanceof Rational) && !isShort) {
      if (!this.objects.has(value)) this.objects.set(value, this.identities++);
      return this.objects.get(value) as number;
    }
    const key =
      typeof value === 'string'
        ? `'${value}`
        : value instanceof Rational
          ? `${value.numerator}/${value.denominator}`
          : Array.isArray(value)
            ? `[${value.map((item) => this.identityOf(item))}]`
            : String(value);
    if (!this.names.has(key)) this.names.set(key, this.identities++);
    return this.names.get(key) as number;
  }
}
