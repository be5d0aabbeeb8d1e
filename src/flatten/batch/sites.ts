import type { Node } from '../../language/ast.js';
import type { Batch } from './batch.js';
import type { Columns } from './evaluate.js';
import { pool } from './pool.js';
import { type Signatures, Tracer } from './signature.js';
import { Trie, UNKNOWN } from './trie.js';

/** A template with variables, or several. `picks` are the places of its variables among those of a turn. */
export interface Recipe {
  readonly template: number;
  readonly picks: readonly number[];
}

/** The places of `wanted` among a turn's sorted variables; undefined if one is not there, as an auxiliary one never is. */
export function picksOf(
  wanted: ArrayLike<number>,
  { starts, variables }: Signatures,
  turn: number,
): number[] | undefined {
  const picks: number[] = [];
  for (let k = 0, at = starts[turn]; k < wanted.length; k++) {
    while (at < starts[turn + 1] && variables[at] !== wanted[k]) at++;
    if (at === starts[turn + 1]) return undefined;
    picks.push(at - starts[turn]);
  }
  return picks;
}

/** Links each turn to the next with the same signature, or to -1, and gives the first turn of each signature. */
export function chainEqual(nodes: Int32Array, next: Int32Array, batch: Batch): Int32Array {
  const { classes, firsts } = batch.classify(nodes, pool().zeroReals);
  batch.kernels.chainClasses(classes.byteOffset, firsts.length, batch.ints().byteOffset, next.byteOffset, batch.size);
  return firsts;
}

/** What each signature has lowered to. */
export class Lowerings<Lowered> {
  readonly trie = new Trie();
  /** By node of the trie. Null where a signature has no lowering that other turns could share. */
  readonly lowered = new Map<number, Lowered | null>();

  /** Notes what a turn has lowered to. */
  remember(signature: number, lowered: Lowered | undefined): void {
    if (signature !== UNKNOWN) this.lowered.set(signature, lowered ?? null);
  }
}

/** One place in the model's text. */
export class Site<Lowered> extends Lowerings<Lowered> {
  constructor(readonly node: Node) {
    super();
  }
}

/** The sites of one pass over the model. An expression that is put together from others is known by its parts. */
export class Sites<Lowered> {
  private readonly tracer: Tracer;
  private readonly numbers = new Map<object, number>();
  private readonly sites = new Map<string, Site<Lowered>>();

  constructor(columns: Columns) {
    this.tracer = new Tracer(columns);
  }

  of(label: string, parts: readonly object[], make: () => Node): Site<Lowered> {
    for (const part of parts) if (!this.numbers.has(part)) this.numbers.set(part, this.numbers.size);
    const key = `${label} ${parts.map((part) => this.numbers.get(part))}`;
    const site = this.sites.get(key) ?? new Site<Lowered>(make());
    this.sites.set(key, site);
    return site;
  }

  signatures({ node, trie }: Site<Lowered>, batch: Batch): Signatures | undefined {
    return batch.size > 1 ? this.tracer.signatures(node, batch, trie) : undefined;
  }
}
