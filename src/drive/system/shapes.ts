import { ROOT, Trie, UNKNOWN } from '../../flatten/batch/trie.js';
import { type Domains, variablesOf } from './form.js';
import type { Rule } from './system.js';

/** A longer rule is seldom like another. */
const MOST_TERMS = 64;

/** Rules that differ only in their variables have one number. `variables` lists a rule's own in matching order. */
export interface RuleShape {
  readonly number: number;
  readonly variables: readonly number[];
}

/** Numbers rules by their terms, bounds and domains. Tables and domains count as equal when they are the same object. */
export class RuleShapes {
  private readonly objects = new Map<object, number>();
  private readonly trie = new Trie();

  constructor(private readonly domains: Domains) {}

  of(rule: Rule): RuleShape | undefined {
    const { singles, products } = rule;
    if (singles.size + products.length > MOST_TERMS) return undefined;
    const { trie } = this;
    const variables = variablesOf(rule);
    let node = trie.child(trie.child(trie.child(ROOT, rule.constant), rule.lower), rule.upper);
    node = trie.child(trie.child(node, variables.length), singles.size);
    for (let k = 0; k < variables.length; k++) node = trie.child(node, this.numberOf(this.domains[variables[k]]));
    // The variables that stand alone come first.
    for (const table of singles.values()) node = trie.child(node, this.numberOf(table));
    for (const { coefficient, factors } of products) {
      node = trie.child(trie.child(node, coefficient), factors.length);
      for (const { variable, table } of factors)
        node = trie.child(trie.child(node, variables.indexOf(variable)), this.numberOf(table));
    }
    return node === UNKNOWN ? undefined : { number: node, variables };
  }

  private numberOf(object: object): number {
    if (!this.objects.has(object)) this.objects.set(object, this.objects.size);
    return this.objects.get(object) as number;
  }
}
