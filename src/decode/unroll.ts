import { HamcError } from '../diagnostics/diagnostic.js';
import { Evaluator } from '../evaluate/evaluator.js';
import type { Thunk } from '../evaluate/loops.js';
import { itemsOf, select, slice, unpack } from '../language/access.js';
import type { Clause, Definition, Node, NodeOf } from '../language/ast.js';
import { isList } from '../language/data.js';
import { dependenciesOf } from '../language/dependencies.js';
import { isTrue } from '../language/expect.js';
import { Fault } from '../language/fault.js';
import { applyFunction, STRUCTURAL_FUNCTIONS } from '../language/functions.js';
import { joinOf } from '../language/join.js';
import { arrange, type Constraint, type Model } from '../language/model.js';
import { Keyed, type Value } from '../language/value.js';

/** What is left of an expression once its loops are unrolled and its constants worked out. */
export class PartialExpression {
  constructor(
    readonly node: Node,
    /** The last variable that it reads, and the last but one; -1 for none. */
    readonly last: number,
    readonly before: number,
    /** All the variables that it reads, unless they are many. */
    readonly reads: readonly number[] | undefined,
    readonly operands: readonly Unrolled[],
  ) {}
}

export type Unrolled = Value<PartialExpression>;

/** Turns of all loops, beyond which a model is not worth unrolling. */
const MOST_TURNS = 500_000;
const FEW_READS = 10;

const giveUp = (): never => {
  throw new Fault('not-constant', 'the expression cannot be unrolled');
};

/** The result of `work`; undefined where the language faults, which is for the plain evaluator to report. */
export function unlessFault<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault || error instanceof HamcError) return undefined;
    throw error;
  }
}

/**
 * Unrolls expressions that are evaluated at many assignments. Every operation stays the plain evaluator's own; a subclass
 * only says how results are remembered, and how the terms of a sum are grouped.
 */
export abstract class Unroller extends Evaluator {
  protected readonly thunks = new Map<Node, Thunk>();
  private readonly locals: Unrolled[] = [];
  private readonly named = new Map<Definition | Node | number, Unrolled>();
  private readonly nodes = new WeakMap<object, PartialExpression | undefined>();
  private turns = 0;

  constructor(protected readonly model: Model) {
    super();
  }

  /** A variable's place in the order in which `last` and `before` count. */
  protected abstract placeOf(variable: number): number;
  protected abstract reader(variable: number): Thunk;
  protected abstract remember(partial: PartialExpression, compute: Thunk): Thunk;
  protected abstract sum(at: Node, terms: readonly Unrolled[]): Unrolled;

  override compile(node: Node): Thunk {
    return this.thunks.get(node) ?? super.compile(node);
  }

  thunkOf(value: Unrolled, at: Node): Thunk {
    return this.compile(this.nodeOf(value, at));
  }

  /** The conditions that must all hold for a constraint to hold. */
  rowsOf({ clauses, require }: Constraint): Unrolled[] {
    const rows: Unrolled[] = [];
    const add = (row: Unrolled): void => {
      if (row instanceof PartialExpression && row.node.kind === 'and') row.operands.forEach(add);
      else rows.push(row);
    };
    this.loop(clauses, () => add(this.unroll(require)));
    return rows;
  }

  /** Calls `visit` for each binding of the clauses. */
  private loop(clauses: readonly Clause[], visit: () => void): void {
    const [clause, ...rest] = clauses;
    if (!clause) visit();
    else if (clause.kind === 'if') {
      if (isTrue(this.plain(this.unroll(clause.condition), clause.condition))) this.loop(rest, visit);
    } else {
      for (const item of this.itemsOfLoop(clause)) {
        if (++this.turns > MOST_TURNS) giveUp();
        unpack<PartialExpression>(clause.pattern, item, this.locals);
        this.loop(rest, visit);
      }
    }
  }

  /** The items of a loop, or those that its lookup names. */
  private itemsOfLoop({ source, lookup }: Clause & { kind: 'for' }): readonly Unrolled[] {
    if (!lookup) return itemsOf<PartialExpression>(this.unroll(source));
    const items = itemsOf<PartialExpression>(this.once(source, () => this.unroll(source)));
    const evaluate = (node: Node): Value | undefined => {
      if (dependenciesOf(node).slots.length === 0) return this.compile(node)();
      const value = this.unroll(node);
      return this.partialOf(value, node) ? undefined : this.plain(value, node);
    };
    const places = joinOf(lookup).places(items.length, evaluate);
    return places?.map((place) => items[place]) ?? items;
  }

  /** Throws where the shape of the expression depends on a variable. */
  unroll(node: Node): Unrolled {
    const all = (nodes: readonly Node[]): Unrolled[] => nodes.map((each) => this.unroll(each));
    switch (node.kind) {
      case 'constant':
        return node.value;
      case 'local':
        return this.locals[node.slot];
      case 'variable':
        return this.once(node.family, () => arrange(this.model.families[node.family], (k) => this.variable(k, node)));
      case 'let': {
        const { definition } = node;
        if (node.args.length === 0) return this.once(definition, () => this.unroll(definition.body));
        all(node.args).forEach((value, k) => {
          this.locals[definition.parameters[k].slot] = value;
        });
        return this.unroll(definition.body);
      }
      case 'call':
        return this.unrollCall(node);
      case 'sum':
        return this.apply(node, all(node.terms), (terms) => ({ ...node, terms }));
      case 'product':
        return this.apply(node, all(node.factors), (factors) => ({ ...node, factors }));
      case 'operator':
        return this.apply(node, all([node.left, node.right]), ([left, right]) => ({ ...node, left, right }));
      case 'compare':
        return this.apply(node, all(node.operands), (operands) => ({ ...node, operands }));
      case 'and':
      case 'or':
        return this.logic(node, node.kind, all(node.operands));
      case 'not':
        return this.apply(node, all([node.operand]), ([operand]) => ({ ...node, operand }));
      case 'if': {
        const test = this.unroll(node.condition);
        if (!(test instanceof PartialExpression))
          return this.unroll(isTrue(this.plain(test, node)) ? node.whenTrue : node.whenFalse);
        const operands = [test, ...all([node.whenTrue, node.whenFalse])];
        return this.apply(node, operands, ([condition, whenTrue, whenFalse]) => ({
          ...node,
          condition,
          whenTrue,
          whenFalse,
        }));
      }
      case 'list':
        return all(node.items);
      case 'index': {
        let [target, ...indices] = all([node.target, ...node.indices]);
        const known = indices.every((index) => !this.partialOf(index, node));
        if (known && !(target instanceof PartialExpression)) return select<PartialExpression>(target, indices);
        // Rows that constants pick out are taken first, so that the others do not count as read.
        while (isList(target) && typeof indices[0] === 'number')
          target = select<PartialExpression>(target, indices.splice(0, 1));
        return this.apply(node, [target, ...indices], ([target, ...indices]) => ({ ...node, target, indices }));
      }
      case 'slice': {
        const [from, to, step] = [node.from, node.to, node.step].map(
          (end) => end && this.plain(this.unroll(end), node),
        );
        return slice<PartialExpression>(this.unroll(node.target), from, to, step);
      }
      case 'comprehension': {
        const items: Unrolled[] = [];
        this.loop(node.clauses, () => items.push(this.unroll(node.element)));
        return items;
      }
    }
  }

  private unrollCall(node: NodeOf<'call'>): Unrolled {
    const args = node.args.map((arg) => this.unroll(arg));
    const { name } = node;
    if (args.some((arg) => arg instanceof PartialExpression) || !args.some((arg) => this.holdsPartial(arg, node))) {
      return this.apply(node, args, (args) => ({ ...node, args }));
    }
    if (STRUCTURAL_FUNCTIONS.has(name)) return applyFunction(name, args as Value[]);
    const items = itemsOf<PartialExpression>(args[0]);
    if (name === 'count' && !isList(args[1]) && !items.some(isList)) {
      const equal = (operands: Node[]): Node => ({ ...node, kind: 'compare', operands, operators: ['=='] });
      return this.sum(
        node,
        items.map((item) => this.apply(node, [item, args[1]], equal)),
      );
    }
    if (args.length === 1 && !items.some(isList)) {
      if (name === 'sum') return this.sum(node, items);
      if (name === 'all' || name === 'any') return this.logic(node, name === 'all' ? 'and' : 'or', items);
      if (name === 'all_different') {
        const differ = (operands: Node[]): Node => ({ ...node, kind: 'compare', operands, operators: ['!='] });
        this.turns += items.length ** 2 / 2;
        if (this.turns > MOST_TURNS) giveUp();
        return this.logic(
          node,
          'and',
          items.flatMap((a, k) => items.slice(0, k).map((b) => this.apply(node, [a, b], differ))),
        );
      }
    }
    return this.apply(node, [items, ...args.slice(1)], (args) => ({ ...node, args }));
  }

  protected plainSum(at: Node, terms: readonly Unrolled[]): Unrolled {
    if (terms.length === 0) return 0;
    return this.apply(at, terms, (nodes) => ({ ...at, kind: 'sum', terms: nodes, signs: nodes.map(() => 1) }));
  }

  private logic(at: Node, kind: 'and' | 'or', operands: readonly Unrolled[]): Unrolled {
    return this.apply(at, operands, (nodes) => ({ ...at, kind, operands: nodes }));
  }

  /** The evaluator's operation on these operands: worked out now if they are all known. */
  protected apply(at: Node, operands: readonly Unrolled[], make: (nodes: Node[]) => Node): Unrolled {
    const node = make(operands.map((operand) => this.nodeOf(operand, at)));
    const compute = super.compile(node);
    const partials = operands.flatMap((operand) => this.partialOf(operand, at) ?? []);
    if (partials.length === 0) return compute();
    const places = partials.flatMap((partial) => [partial.last, partial.before]);
    const last = places.reduce((a, b) => Math.max(a, b));
    const before = places.reduce((a, b) => (b < last && b > a ? b : a), -1);
    const reads = partials.every((each) => each.reads) && [...new Set(partials.flatMap((each) => each.reads ?? []))];
    const partial = new PartialExpression(
      node,
      last,
      before,
      reads && reads.length <= FEW_READS ? reads : undefined,
      operands,
    );
    this.thunks.set(node, this.remember(partial, compute));
    return partial;
  }

  private variable(variable: number, at: Node): PartialExpression {
    const node = { ...at };
    this.thunks.set(node, this.reader(variable));
    return new PartialExpression(node, this.placeOf(variable), -1, [variable], []);
  }

  private holdsPartial(value: Unrolled, at: Node): boolean {
    return this.partialOf(value instanceof Keyed ? [...value.entries.values()] : value, at) !== undefined;
  }

  /** Undefined for a value that is known. A list with unknown items becomes a partial expression of its own. */
  private partialOf(value: Unrolled, at: Node): PartialExpression | undefined {
    if (value instanceof PartialExpression) return value;
    if (value instanceof Keyed && this.holdsPartial(value, at)) giveUp();
    if (!isList(value)) return undefined;
    if (!this.nodes.has(value)) {
      const unknown = value.some((item) => this.partialOf(item, at));
      const list = unknown ? this.apply(at, value, (items) => ({ ...at, kind: 'list', items })) : undefined;
      this.nodes.set(value, list as PartialExpression | undefined);
    }
    return this.nodes.get(value);
  }

  private nodeOf(value: Unrolled, at: Node): Node {
    return this.partialOf(value, at)?.node ?? { ...at, kind: 'constant', value: value as Value };
  }

  private plain(value: Unrolled, at: Node): Value {
    return this.partialOf(value, at) ? giveUp() : (value as Value);
  }

  private once(key: Definition | Node | number, compute: () => Unrolled): Unrolled {
    if (!this.named.has(key)) this.named.set(key, compute());
    return this.named.get(key) as Unrolled;
  }
}
