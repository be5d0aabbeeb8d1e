import type { Encoded } from '../encodings/encoded.js';
import type { Register } from '../encodings/register.js';
import { countInstanceTerms } from '../ir/instances.js';
import { sumOf } from '../polynomial/arrays.js';
import { clusters } from '../polynomial/partition.js';
import type { Settings } from '../settings.js';
import { isOneHot } from './codes.js';
import { coreSums } from './parity-cores.js';
import { type Piece, pieceFor } from './piece.js';
import type { Request } from './requests.js';
import { type Row, variablesOfRows } from './rows.js';
import { type Allowance, Refusal, Work } from './work.js';

/** At effort 1: steps of search in all, steps of building in all, and more of both for each term of the rows. */
const SEARCH = 1e8;
const BUILDING = 6e7;
const A_TERM = 2000;
/** What an attempt is charged for each term that it reads, and may search when nothing else is left. */
const READING = 100;
/** Qubits that the moves of one piece may name. */
const SIZE = 2e7;

const NO_PROOF = 'no structure shows that its states are connected, and they are too many to search';

const termsIn = (rows: readonly Row[]): number => sumOf(rows.map(({ length }) => length));

/** Whether a variable's core is a short enough sum of Parity qubits. */
export const isSum = (register: Register, variable: number): boolean =>
  isOneHot(register.encoding(variable)) ||
  coreSums(register.encoding(variable), register.kind(variable).size) !== undefined;

/** Keeps as many requests as it can, and for the others notes why not. */
export class MixerSynthesis {
  readonly cores = new Set<number>();
  readonly refused = new Map<Request, string>();
  private readonly pieceOf = new Map<number, Piece>();
  private readonly left: Record<keyof Allowance, number>;

  constructor(
    private readonly encoded: Encoded,
    private readonly settings: Settings,
  ) {
    const extra = A_TERM * countInstanceTerms(encoded.problem.rows);
    this.left = { search: settings.effort * (SEARCH + extra), size: Math.max(1, settings.effort) * (BUILDING + extra) };
  }

  get pieces(): Piece[] {
    return [...new Set(this.pieceOf.values())];
  }

  /** Demands that share variables are tried together first, since a whole can be connected where a part is not. */
  keep(asked: readonly Request[]): void {
    const variablesOf = ({ rows, cores }: Request): Iterable<number> =>
      rows.length > 0 ? variablesOfRows(rows) : cores;
    for (const cluster of clusters(asked, variablesOf)) {
      const reason = this.attempt(cluster);
      if (reason === undefined) continue;
      const others = cluster.filter(({ insisted }) => !insisted);
      const ranks = [
        cluster.filter(({ insisted }) => insisted),
        others.filter(({ cores }) => cores.length > 0),
        others.filter(({ cores }) => cores.length === 0),
      ].filter((rank) => rank.length > 0);
      for (const rank of ranks) this.byHalves(rank, ranks.length === 1 ? reason : this.attempt(rank));
    }
  }

  /** `reason` is why the requests could not be kept all at once. */
  private byHalves(asked: readonly Request[], reason: string | undefined): void {
    if (reason === undefined) return;
    if (asked.length === 1) this.refused.set(asked[0], reason);
    else {
      const middle = asked.length >> 1;
      for (const half of [asked.slice(0, middle), asked.slice(middle)]) this.byHalves(half, this.attempt(half));
    }
  }

  /** Adds all the requests to what is kept; or none, and tells why. */
  private attempt(asked: readonly Request[]): string | undefined {
    const { register } = this.encoded;
    const [rows, cores] = [asked.flatMap((each) => each.rows), new Set(asked.flatMap((each) => each.cores))];
    if (rows.some(({ templates, template }) => templates.approximate[template]))
      return 'its numbers are too far apart for doubles to add exactly';
    if (this.settings.parity && ![...cores].every((variable) => isSum(register, variable)))
      return 'as a sum of Parity qubits it has too many terms';
    const touched = new Set([...variablesOfRows(rows), ...cores].flatMap((v) => this.pieceOf.get(v) ?? []));
    if (this.left.size <= 0 && touched.size > 0) return 'the work allowed was spent on the constraints before it';
    const all = [...new Set([...rows, ...[...touched].flatMap((piece) => piece.rows)])];
    all.sort((a, b) => a.number - b.number);
    this.left.size -= READING * termsIn(all);
    try {
      const found = clusters(all, (row) => row.variables).map((own) => {
        const variables = [...variablesOfRows(own)].sort((a, b) => a - b);
        const valid = variables.filter((variable) => cores.has(variable) || this.cores.has(variable));
        return { variables, piece: this.solve(own, valid) };
      });
      for (const { variables, piece } of found) for (const variable of variables) this.pieceOf.set(variable, piece);
    } catch (error) {
      if (error instanceof Refusal) return error.message;
      throw error;
    }
    for (const variable of cores) this.cores.add(variable);
    return undefined;
  }

  /** A search may use a third of what is left, so that one that fails leaves some for the rest. */
  private solve(rows: readonly Row[], cores: readonly number[]): Piece {
    const given: Allowance[] = [];
    const allowance = (): Allowance => {
      const search = new Work(Math.max(this.left.search / 3, READING * termsIn(rows)), NO_PROOF);
      const size = new Work(SIZE * Math.max(1, this.settings.effort), 'its moves would be too many');
      given.push({ search, size });
      return { search, size };
    };
    try {
      return pieceFor(this.encoded, { rows, cores }, this.settings.parity, allowance);
    } finally {
      for (const { search, size } of given) {
        this.left.search -= search.spent;
        this.left.size -= size.spent;
      }
    }
  }
}
