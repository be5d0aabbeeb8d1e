import type { Clause, Comparison, Node, Origin } from './ast.js';
import type { Value } from './value.js';

/** Writes nodes that no spec spells out. Messages place them all at the text that they stand for. */
export class Builder {
  private readonly place: { readonly origin: Origin; readonly start: number; readonly end: number };

  constructor(
    { origin, start, end }: Builder['place'],
    private readonly newSlot: () => number,
  ) {
    this.place = { origin, start, end };
  }

  constant(value: Value): Node {
    return { kind: 'constant', ...this.place, value };
  }

  call(name: string, ...args: Node[]): Node {
    return { kind: 'call', ...this.place, name, args };
  }

  list(items: readonly Node[]): Node {
    return { kind: 'list', ...this.place, items };
  }

  index(target: Node, ...indices: Node[]): Node {
    if (indices.length === 0) return target;
    if (target.kind !== 'index') return { kind: 'index', ...this.place, target, indices };
    return this.index(target.target, ...target.indices, ...indices);
  }

  slice(target: Node, [from, to, step]: readonly (Node | undefined)[]): Node {
    return { kind: 'slice', ...this.place, target, from, to, step };
  }

  sum(terms: readonly Node[], signs: readonly (1 | -1)[] = terms.map(() => 1)): Node {
    return terms.length === 1 && signs[0] > 0 ? terms[0] : { kind: 'sum', ...this.place, terms, signs };
  }

  minus(left: Node, right: Node): Node {
    return this.sum([left, right], [1, -1]);
  }

  product(...factors: Node[]): Node {
    return { kind: 'product', ...this.place, factors };
  }

  compare(left: Node, operator: Comparison, right: Node): Node {
    return { kind: 'compare', ...this.place, operands: [left, right], operators: [operator] };
  }

  not(operand: Node): Node {
    return operand.kind === 'not' && isCondition(operand.operand)
      ? operand.operand
      : { kind: 'not', ...this.place, operand };
  }

  choice(condition: Node, whenTrue: Node, whenFalse: Node): Node {
    return { kind: 'if', ...this.place, condition, whenTrue, whenFalse };
  }

  comprehension(element: Node, clauses: readonly Clause[]): Node {
    return { kind: 'comprehension', ...this.place, element, clauses };
  }

  sumOver(element: Node, clauses: readonly Clause[]): Node {
    return clauses.length === 0 ? element : this.call('sum', this.comprehension(element, clauses));
  }

  /** A loop over `source`, and its item. The loop's name is `_`, which no message shows. */
  loop(source: Node): { clause: Clause & { kind: 'for' }; item: Node } {
    const pattern = { name: '_', slot: this.newSlot() };
    return { clause: { kind: 'for', pattern, source }, item: { kind: 'local', ...this.place, slot: pattern.slot } };
  }
}

/** Whether the node can only be 0 or 1. */
export const isCondition = (node: Node): boolean => ['compare', 'and', 'or', 'not'].includes(node.kind);
