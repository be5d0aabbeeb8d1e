// NumPy's `@` and `m[:, j]`, written out as the loops that they stand for.
import type { Clause, Comparison, Node } from './ast.js';
import type { Builder } from './builder.js';
import { COLUMNS, MATCHED } from './builtins/collections.js';
import { Fault } from './fault.js';
import type { Axis, Shapes } from './shapes.js';

interface Operand {
  readonly node: Node;
  readonly shape: readonly Axis[];
}

/** One pair of square brackets' worth of an index: a position, or the bounds of a slice. */
export type Subscript = Node | readonly (Node | undefined)[];

const isSlice = (subscript: Subscript): subscript is readonly (Node | undefined)[] => Array.isArray(subscript);

/** Whether evaluating the node again costs next to nothing. */
const isCheap = (node: Node): boolean =>
  node.kind === 'index'
    ? isCheap(node.target) && node.indices.every(isCheap)
    : ['constant', 'variable', 'local'].includes(node.kind) || (node.kind === 'let' && node.args.length === 0);

/** The results of `@` that are lists. NumPy's users expect arithmetic on these to go item by item. */
const products = new WeakSet<Node>();

export const isArrayProduct = (node: Node): boolean => products.has(node.kind === 'let' ? node.definition.body : node);

/** Builds one array expression. */
export class ArrayExpression {
  /** Loops of one turn, which name the operands that are worked out once. */
  private bindings: Clause[] = [];
  /** Numbers that operands were multiplied by, which go into the first sum. */
  private readonly scales: Node[] = [];

  constructor(
    private readonly build: Builder,
    private readonly shapes: Shapes,
  ) {}

  /** `a @ b @ ...`. An operand of unknown shape is a vector at either end, and a matrix between. */
  product(nodes: readonly Node[]): Node {
    const operands = nodes.map((scaled, k): Operand => {
      const node = this.unscaled(scaled);
      const shape = this.shapes.of(node) ?? (k === 0 || k === nodes.length - 1 ? ['list'] : ['list', 'list']);
      if (shape.length === 1 || shape.length === 2) return { node, shape };
      const found = shape.length === 0 ? 'a single value' : `${shape.length} levels of lists`;
      throw new Fault(
        'wrong-type',
        `\`@\` takes vectors and matrices, but found ${found}`,
        'multiply numbers with `*`',
      );
    });
    if (operands.map(({ shape }) => shape.length).join() === '1,2,1') return this.quadraticForm(operands);
    return operands.reduce((left, right) => this.pair(left, right)).node;
  }

  /** `a <= b` and the like, for each item. A single value stands for itself at every place. */
  comparison(sides: readonly Node[], operator: Comparison): Node {
    const { build } = this;
    const shapes = sides.map((node) => this.shapes.of(node) ?? ['list' as const]);
    if (shapes.some((shape) => shape.length > 1))
      throw new Fault('wrong-type', 'compare matrices row by row, in a loop');
    const operands = sides.map((node, k) => this.once({ node, shape: shapes[k] }));
    const lists = operands.filter(({ shape }) => shape.length > 0);
    const { clause, item } = this.along(lists[0], 0, lists[lists.length - 1], 0);
    const [left, right] = operands.map(({ node, shape }) => (shape.length > 0 ? build.index(node, item) : node));
    return build.call('all', build.comprehension(build.compare(left, operator, right), this.within(clause)));
  }

  /** `target[a:b, j, ...]`: what follows a slice applies to each of its items. */
  section(target: Node, [first, ...rest]: readonly Subscript[]): Node {
    const { build } = this;
    if (first === undefined) return target;
    if (!isSlice(first)) return this.section(build.index(target, first), rest);
    if (rest.length === 0) return build.slice(target, first);
    const isWhole = first.every((bound) => bound === undefined) && isCheap(target);
    if (!isWhole) {
      const { clause, item } = build.loop(build.slice(target, first));
      return build.comprehension(this.section(item, rest), [clause]);
    }
    const rows = { node: target, shape: this.shapes.of(target) ?? ['list' as const] };
    const { clause, item } = this.along(rows, 0, rows, 0);
    return build.comprehension(this.section(build.index(target, item), rest), [clause]);
  }

  /** The array in `2 * a`, `a / 2` or `-a`. As in Python, `0.5 * x @ q` has `0.5 * x` for its left operand. */
  private unscaled(node: Node): Node {
    const { build, scales } = this;
    if (node.kind === 'sum' && node.terms.length === 1) {
      scales.push(build.constant(node.signs[0]));
      return this.unscaled(node.terms[0]);
    }
    if (node.kind === 'operator' && node.operator === '/') {
      scales.push({ ...node, left: build.constant(1) });
      return this.unscaled(node.left);
    }
    if (node.kind !== 'product') return node;
    const { factors } = node;
    const ranks = factors.map((factor) => this.rankOf(factor));
    const array = factors[ranks.findLastIndex(Boolean)] ?? factors[ranks.lastIndexOf(undefined)];
    if (!array) return node;
    scales.push(...factors.filter((factor) => factor !== array));
    return this.unscaled(array);
  }

  /** The levels of lists in a node that may be a scaled array. */
  private rankOf(node: Node): number | undefined {
    if (node.kind === 'sum' && node.terms.length === 1) return this.rankOf(node.terms[0]);
    if (node.kind === 'operator' && node.operator === '/') return this.rankOf(node.left);
    if (node.kind !== 'product') return this.shapes.of(node)?.length;
    const ranks = node.factors.map((factor) => this.rankOf(factor));
    return ranks.findLast(Boolean) ?? (ranks.includes(undefined) ? undefined : 0);
  }

  private once(operand: Operand): Operand {
    if (isCheap(operand.node)) return operand;
    const { clause, item } = this.build.loop(this.build.list([operand.node]));
    this.bindings.push(clause);
    return { node: item, shape: operand.shape };
  }

  /** The bindings so far, and then these loops. */
  private within(...loops: Clause[]): Clause[] {
    const clauses = [...this.bindings, ...loops];
    this.bindings = [];
    return clauses;
  }

  /** A loop over an axis of `a`, which an axis of `b` must match. */
  private along(a: Operand, axisOfA: number, b: Operand, axisOfB: number): { clause: Clause; item: Node } {
    const { build } = this;
    const [first, second] = [a.shape[axisOfA], b.shape[axisOfB]];
    if (typeof first === 'number' && first === second) return build.loop(build.call('range', build.constant(first)));
    const side = ({ node }: Operand, axis: number): Node => (axis === 0 ? node : build.call(COLUMNS, node));
    return build.loop(build.call(MATCHED, side(a, axisOfA), side(b, axisOfB)));
  }

  private quadraticForm(operands: readonly Operand[]): Node {
    const { build } = this;
    const [x, matrix, y] = operands.map((operand) => this.once(operand));
    const [row, column] = [this.along(x, 0, matrix, 0), this.along(matrix, 1, y, 0)];
    const factors = [
      build.index(matrix.node, row.item, column.item),
      build.index(x.node, row.item),
      build.index(y.node, column.item),
    ];
    return build.sumOver(build.product(...this.scales.splice(0), ...factors), this.within(row.clause, column.clause));
  }

  private pair(left: Operand, right: Operand): Operand {
    const { build } = this;
    if (left.shape.length === 0) throw new Fault('wrong-type', 'the product before this `@` is a single value');
    const [a, b] = [this.once(left), this.once(right)];
    const inner = this.along(a, a.shape.length - 1, b, 0);
    const rows = a.shape.length === 2 ? [this.along(a, 0, a, 0)] : [];
    const columns = b.shape.length === 2 ? [this.along(b, 1, b, 1)] : [];
    const term = build.product(
      ...this.scales.splice(0),
      build.index(a.node, ...rows.map(({ item }) => item), inner.item),
      build.index(b.node, inner.item, ...columns.map(({ item }) => item)),
    );
    const shape = [...a.shape.slice(0, -1), ...b.shape.slice(1)];
    const [outermost, ...others] = [...rows, ...columns, inner];
    const loops = [this.within(outermost.clause), ...others.map(({ clause }) => [clause])];
    let node = build.sumOver(term, loops[shape.length]);
    for (let level = shape.length - 1; level >= 0; level--) {
      const key = [outermost, ...others][level].item;
      node =
        shape[level] === 'map'
          ? build.call('dict', build.comprehension(build.list([key, node]), loops[level]))
          : build.comprehension(node, loops[level]);
    }
    if (shape.length > 0) products.add(node);
    return { node, shape };
  }
}
