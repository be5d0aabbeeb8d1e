import { HamcError } from '../../diagnostics/diagnostic.js';
import type { Clause, Node, NodeOf } from '../../language/ast.js';
import { isNum, multiply, negate } from '../../language/number.js';
import type { Batch, Column } from '../batch/batch.js';
import type { Columns } from '../batch/evaluate.js';
import { exactOf } from '../batch/exact.js';
import { forEachBatch } from '../batch/loops.js';
import { coefficientsOf, combine } from '../batch/operations.js';
import { roundedOf } from '../batch/rounded.js';
import { isSumOver } from '../interpret/dependencies.js';
import type { Leaves, Scale } from './leaves.js';

/** The slot in which the turns of inner batches find their scale. */
const SCALE = -1;
/** A product is multiplied out over this many sums at most. More would make far more terms than they merge to. */
const MOST_SUMS = 2;

/** A product that counts only where all the guards hold. */
interface Product {
  readonly factors: readonly Node[];
  readonly guards: readonly Node[];
}

const constantAt = (place: Node, value: number): Node => ({ ...spanOnly(place), kind: 'constant', value });
const spanOnly = ({ origin, start, end }: Node): Pick<Node, 'origin' | 'start' | 'end'> => ({ origin, start, end });
const isSquare = (node: Node): node is NodeOf<'operator'> =>
  node.kind === 'operator' && node.operator === '**' && node.right.kind === 'constant' && node.right.value === 2;

const isMonomial = (node: Node): boolean =>
  node.kind === 'product' ? node.factors.every(isMonomial) : ['constant', 'variable', 'index'].includes(node.kind);

/**
 * Takes the objective apart into summands. Constant factors go into the scale, however the product is spelt, so what
 * is left to lower is alike in as many turns as can be.
 */
export class Summands {
  private readonly rewritten = new Map<Node, Node>();

  constructor(
    private readonly columns: Columns,
    private readonly leaves: Leaves,
  ) {}

  add({ factors, guards }: Product, batch: Batch, outer: Scale): void {
    // A sum that is written out can have a great many terms, and in a single turn there is nothing to share.
    if (batch.size === 1 && !outer.column && guards.length === 0 && factors.length === 1 && isMonomial(factors[0])) {
      this.leaves.addOnce(factors, false, batch, outer.factor);
      return;
    }
    batch.within(batch.size, undefined, undefined, (own) => {
      const open: Node[] = [];
      let scale = outer;
      for (const factor of factors.flatMap((each) => this.factorsOf(each, own))) {
        const scaled =
          this.columns.isSymbolic(factor, own) || this.isLongSum(factor, factors)
            ? undefined
            : this.scaledBy(scale, factor, own);
        if (scaled) scale = scaled;
        else open.push(factor);
      }
      if (scale.column) own.bind(SCALE, scale.column);
      const product = { factors: open, guards };
      if (!this.distribute(product, own, scale)) this.addLeaf(product, factors[0], own, scale);
    });
  }

  /** A sum of constants that stands alone is added up in batches too. */
  private isLongSum(factor: Node, factors: readonly Node[]): boolean {
    return factors.length === 1 && factor === factors[0] && isSumOver(factor);
  }

  private factorsOf(node: Node, batch: Batch): readonly Node[] {
    if (node.kind === 'product') return node.factors.flatMap((factor) => this.factorsOf(factor, batch));
    const { columns } = this;
    if (node.kind === 'sum' && node.terms.length === 1)
      return [constantAt(node, node.signs[0]), ...this.factorsOf(node.terms[0], batch)];
    if (node.kind !== 'operator' || node.operator !== '/' || !columns.isSymbolic(node.left, batch)) return [node];
    if (columns.isSymbolic(node.right, batch)) return [node];
    return [this.rewrite(node, () => ({ ...node, left: constantAt(node, 1) })), ...this.factorsOf(node.left, batch)];
  }

  /** Undefined where the factor is no number. */
  private scaledBy({ factor, column }: Scale, node: Node, batch: Batch): Scale | undefined {
    const { columns } = this;
    const value = coefficientsOf(columns, node, batch);
    if (value.kind === 'same')
      return isNum(value.value) ? { factor: multiply(factor, value.value), column } : undefined;
    const product: Column | undefined = column
      ? combine('*', column, value, batch, true)
      : (exactOf(value, batch) ?? roundedOf(value, batch));
    return product?.kind === 'exact' || product?.kind === 'rounded' ? { factor, column: product } : undefined;
  }

  private rewrite(node: Node, make: () => Node): Node {
    const made = this.rewritten.get(node) ?? make();
    this.rewritten.set(node, made);
    return made;
  }

  /** `sum(xs)` and `count(xs, v)` as sums over a comprehension. */
  private loopOf(node: Node): NodeOf<'comprehension'> | undefined {
    if (node.kind !== 'call' || (node.name !== 'sum' && node.name !== 'count')) return undefined;
    if (isSumOver(node)) return node.args[0];
    const [list, wanted] = (node as NodeOf<'call'>).args;
    return this.rewrite(node, (): Node => {
      const slot = this.columns.space.slots.push(null) - 1;
      const item: Node = list.kind === 'comprehension' ? list.element : { ...spanOnly(list), kind: 'local', slot };
      const clauses: readonly Clause[] =
        list.kind === 'comprehension' ? list.clauses : [{ kind: 'for', pattern: { name: '_', slot }, source: list }];
      const element: Node = wanted
        ? { ...spanOnly(node), kind: 'compare', operands: [item, wanted], operators: ['=='] }
        : item;
      return { ...spanOnly(node), kind: 'comprehension', element, clauses };
    }) as NodeOf<'comprehension'>;
  }

  /** Multiplies the product out over one factor that is a sum, a choice or a `let`, and tells whether there was one. */
  private distribute({ factors, guards }: Product, batch: Batch, scale: Scale): boolean {
    const { columns } = this;
    const dependenciesOf = (node: Node) => columns.space.dependenciesOf(node);
    if (factors.filter((factor) => dependenciesOf(factor).hasLoop).length > MOST_SUMS) return false;
    return factors.some((node, at) => {
      const others = factors.toSpliced(at, 1);
      const replaced = (part: Node, more = guards): Product => ({ factors: factors.with(at, part), guards: more });
      const isChoice = node.kind === 'if' && !columns.isSymbolic(node.condition, batch);
      if (others.length > 0 && !dependenciesOf(node).hasLoop && !isChoice && node.kind !== 'let') return false;
      const loop = this.loopOf(node);
      if (loop) this.addLoop(loop, loop.clauses, replaced, guards, batch, scale);
      else if (node.kind === 'sum') {
        const negated = { ...scale, factor: negate(scale.factor) };
        for (const [k, term] of node.terms.entries())
          this.add(replaced(term), batch, node.signs[k] > 0 ? scale : negated);
      } else if (node.kind === 'if' && isChoice) {
        const truths = columns.truths(node.condition, batch);
        batch.where(truths, true, (inner) => this.add(replaced(node.whenTrue), inner, scaleIn(inner, scale)));
        batch.where(truths, false, (inner) => this.add(replaced(node.whenFalse), inner, scaleIn(inner, scale)));
      } else if (node.kind === 'if' && others.length === 0) {
        const otherwise = this.rewrite(node, () => ({
          ...spanOnly(node.condition),
          kind: 'not',
          operand: node.condition,
        }));
        return this.isAddedUnderGuard(() => {
          this.add(replaced(node.whenTrue, [...guards, node.condition]), batch, scale);
          this.add(replaced(node.whenFalse, [...guards, otherwise]), batch, scale);
        });
      } else if (node.kind === 'let' && columns.mayEnter(node, batch)) {
        // Another call of the same `let` would need the same slots.
        if ([...others, ...guards].some((other) => dependenciesOf(other).hasLet)) return false;
        columns.enter(node, batch, (inner) => this.add(replaced(node.definition.body), inner, scale));
      } else return false;
      return true;
    });
  }

  private addLoop(
    loop: NodeOf<'comprehension'>,
    clauses: readonly Clause[],
    replaced: (part: Node, guards: readonly Node[]) => Product,
    guards: readonly Node[],
    batch: Batch,
    scale: Scale,
  ): void {
    forEachBatch(this.columns, clauses, batch, (inner, rest) => {
      const [clause, own] = [rest.at(0), scaleIn(inner, scale)];
      if (!clause) return this.add(replaced(loop.element, guards), inner, own);
      const guarded = (condition: Node): void =>
        this.addLoop(loop, rest.slice(1), replaced, [...guards, condition], inner, own);
      if (clause.kind === 'if' && this.isAddedUnderGuard(() => guarded(clause.condition))) return;
      const sum = this.leaves.sites.of('sum', [clause], () => ({
        ...loop,
        kind: 'call',
        name: 'sum',
        args: [{ ...loop, clauses: rest }],
      }));
      this.addLeaf(replaced(sum.node, guards), loop, inner, own);
    });
  }

  /** Constants are worked out in every turn, even where a guard is sure to fail. If one has no value, nothing is added. */
  private isAddedUnderGuard(step: () => void): boolean {
    const undo = this.leaves.sink.checkpoint();
    try {
      step();
      return true;
    } catch (error) {
      if (!(error instanceof HamcError) || error.status !== 1) throw error;
      undo();
      return false;
    }
  }

  private addLeaf({ factors, guards }: Product, place: Node, batch: Batch, scale: Scale): void {
    const { leaves } = this;
    const base = factors.length === 1 && guards.length === 0 && isSquare(factors[0]) ? factors[0].left : undefined;
    const isOnce = batch.size === 1 && !scale.column;
    if (scale.factor === 0 && factors.length === 0) return;
    if (isOnce && guards.length === 0) {
      leaves.addOnce(base ? [base] : factors, base !== undefined, batch, scale.factor);
      return;
    }
    const whole = (): Node => {
      const product: Node = factors.length === 1 ? factors[0] : { ...spanOnly(place), kind: 'product', factors };
      const guard = (whenTrue: Node, condition: Node): Node => ({
        ...spanOnly(place),
        kind: 'if',
        condition,
        whenTrue,
        whenFalse: constantAt(place, 0),
      });
      return base ?? guards.reduceRight(guard, product);
    };
    const site = leaves.sites.of(String(guards.length), [...guards, ...factors], whole);
    if (isOnce) leaves.addOnce([site.node], false, batch, scale.factor);
    else leaves.addTurns(site, base !== undefined, batch, scale);
  }
}

const scaleIn = (inner: Batch, { factor, column }: Scale): Scale => ({
  factor,
  column: column && (inner.column(SCALE) as typeof column),
});
