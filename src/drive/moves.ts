import type { Move } from '../document/hamiltonian.js';
import { type Code, exchange, type Flip, type Literal, moveOf } from './codes.js';
import type { Cube } from './system/cubes.js';
import type { Domains } from './system/form.js';
import type { Guarded, Slack } from './system/guard.js';
import { indices, neighboursOf } from './system/system.js';
import type { Work } from './work.js';

type Clause = Literal[];

/** Writes steps as moves over a view's qubits, after which come those of each slack. */
export class MoveWriter {
  private readonly first: number[] = [];
  private readonly distinct = new Map<string, Clause>();
  private readonly byCube = new Map<number, readonly Clause[]>();
  private readonly firstOfSlack = new Map<Slack, number>();
  private readonly hasPlain: boolean;

  constructor(
    private readonly codes: readonly Code[],
    private readonly domains: Domains,
    slacks: readonly Slack[],
    private readonly size: Work,
  ) {
    this.hasPlain = codes.some(({ plain }) => plain.length > 0);
    let next = 0;
    for (const { width } of codes) next = this.first[this.first.push(next) - 1] + width;
    for (const slack of slacks) {
      this.firstOfSlack.set(slack, next);
      next += slack.width;
    }
  }

  /** The moves that change no value: between the words of one, and within each slack. */
  synonyms(): Move[] {
    const words = this.codes.flatMap((code, variable) => code.synonyms().map((flips) => this.placed(variable, flips)));
    const slacks = [...this.firstOfSlack].flatMap(([{ width }, first]) =>
      neighboursOf(indices(width)).map(([a, b]) => exchange(first + a, first + b)),
    );
    return [...words, ...slacks].map((flips) => moveOf(flips));
  }

  move({ step, barred, draws }: Guarded): Move {
    const flips: Flip[] = [];
    for (const { variable, from, to } of step)
      for (const flip of this.placed(variable, this.codes[variable].change(from, to))) flips.push(flip);
    for (const [slack, count] of draws) {
      const first = this.firstOfSlack.get(slack) as number;
      for (let k = 0; k < Math.abs(count); k++) flips.push([first + k, Number(count > 0), Number(count < 0)]);
    }
    this.size.spend(flips.length);
    if (barred.length === 0) return moveOf(flips);
    const clauses = new Set<Clause>();
    for (let k = 0; k < barred.length; k++) for (const clause of this.clausesOf(barred[k])) clauses.add(clause);
    for (const cube of this.hasPlain ? barred : []) {
      for (const [variable] of cube)
        for (const clause of this.codes[variable].plain)
          clauses.add(this.shared(clause.map(([k, bit]) => [this.first[variable] + k, bit])));
    }
    return moveOf(flips, [...clauses]);
  }

  private placed(variable: number, flips: readonly Flip[]): Flip[] {
    return flips.map(([qubit, from, to]) => [this.first[variable] + qubit, from, to]);
  }

  /** Equal clauses are one object, which many moves share. */
  private shared(clause: Clause): Clause {
    const key = clause.join();
    if (!this.distinct.has(key)) this.distinct.set(key, clause);
    return this.distinct.get(key) as Clause;
  }

  /** A cube of one variable mostly comes again, with each of its neighbours. */
  private clausesOf(cube: Cube): readonly Clause[] {
    const { 0: variable, 1: values } = cube[0];
    const key = cube.length === 1 && values.length === 1 ? variable + this.codes.length * values[0] : undefined;
    const known = key === undefined ? undefined : this.byCube.get(key);
    if (known) this.size.spend(known.length);
    const clauses = known ?? this.clauses(cube).map((clause) => this.shared(clause));
    if (key !== undefined && !known) this.byCube.set(key, clauses);
    return clauses;
  }

  /** Clauses that all hold just outside the cube. */
  private clauses(cube: Cube): Literal[][] {
    let clauses: Literal[][] = [[]];
    for (const [variable, values] of cube) {
      const inside = new Set(values);
      const others = this.domains[variable].filter((value) => !inside.has(value));
      const ways = this.codes[variable]
        .cover(values, others)
        .map((literals) => literals.map(([qubit, bit]): Literal => [this.first[variable] + qubit, 1 - bit]));
      this.size.spend(
        clauses.length * ways.length * (ways.length > 1 ? clauses[0].length + 1 : 1) + others.length / 16,
      );
      if (ways.length > 1) clauses = clauses.flatMap((clause) => ways.map((way) => [...clause, ...way]));
      else for (const clause of clauses) clause.push(...ways[0]);
    }
    return clauses.map((clause) => clause.sort((a, b) => a[0] - b[0]));
  }
}
