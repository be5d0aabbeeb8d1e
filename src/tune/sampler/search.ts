import { attempt } from '../../encode/lowerings.js';
import { Adaptation, type Strategy } from './adapt.js';
import { choicesOf } from './apply.js';
import type { Formulation } from './formulation.js';
import { type Costs, compareCosts, ENOUGH_SHARE, shareOf, sorted } from './score.js';
import type { Space } from './space.js';
import type { Batch, Candidate, Trials } from './trials.js';

const READS = 12;
const LEAST_SWEEPS = 100;
/** The rounds of a new run, and of each later turn that a run gets. */
const [FIRST_ROUNDS, LATER_ROUNDS] = [24, 8];
/** Large models get fewer sweeps so as to reach the least. The most, at effort 1, lets small ones finish early. */
const [LEAST_GENERATIONS, MOST_GENERATIONS] = [5, 30];
/** The shares of the work for the first runs, for those on other encodings and mixed forms, and for halving their number. */
const [FORMS_WORK, VARIANTS_WORK, HALVING_WORK] = [0.22, 0.1, 0.2];
/** The best first weight of an unbalanced row differs a thousandfold between models. */
const CURVATURES = [0.4, 3, 0.05, 0.006];
/** With more unbalanced constraints than this, mixed forms are not tried. */
const MOST_MIXED = 3;
const AIMED_SHARE = 0.48;
/** How many of the best rounds are kept for the final race. */
const FINALISTS = 8;

export function candidateOf(adaptation: Adaptation): Candidate {
  const { formulation } = adaptation;
  const parameters = adaptation.parameters();
  return {
    choices: choicesOf(formulation, parameters),
    compile: () => formulation.hamiltonian(parameters),
    decoding: formulation.exact,
    adaptation: adaptation.copy(),
  };
}

interface Run {
  readonly adaptation: Adaptation;
  /** The work of a round, and what each sweep adds to it. */
  readonly roundWork: number;
  readonly sweepWork: number;
  /** Of its last rounds. */
  costs: Costs;
}

/** Runs still move, so they are held to a lower share than the result is. */
const byCosts = (a: Run, b: Run): number => compareCosts(a.costs, b.costs, 0.6 * ENOUGH_SHARE);

export class Search {
  /** The best rounds so far, the best first. */
  private readonly leaders: Batch[] = [];
  private readonly end: number;

  constructor(
    private readonly space: Space,
    private readonly trials: Trials,
    private readonly plan: { readonly sweeps: number; readonly work: number; readonly effort: number },
    private readonly report: () => void,
  ) {
    this.end = trials.spent + plan.work;
  }

  /** The candidates that are worth a closer look. */
  async finalists(): Promise<Candidate[]> {
    const { space, plan } = this;
    let runs = this.runsOn(space.original, CURVATURES);
    await this.advance(runs, FIRST_ROUNDS, FORMS_WORK * plan.work);
    const relaxed = runs.find(({ adaptation }) => adaptation.formulation.unbalanced.size > 0)?.adaptation;
    const reencoded = this.isOver ? [] : space.reencoded();
    const others = [
      ...reencoded.flatMap((formulation) => this.runsOn(formulation, [relaxed?.strategy.curvature ?? CURVATURES[0]])),
      ...(relaxed && !this.isOver ? this.mixedRuns(relaxed) : []),
    ];
    for (const formulation of reencoded) await this.tryProven(formulation);
    await this.advance(others, FIRST_ROUNDS, VARIANTS_WORK * plan.work);
    runs = [...runs, ...others].sort(byCosts);
    const neighbours = this.isOver || runs.length === 0 ? [] : this.neighbourRuns(runs[0].adaptation);
    await this.advance(neighbours, FIRST_ROUNDS, VARIANTS_WORK * plan.work);
    runs = [...runs, ...neighbours].sort(byCosts);
    const heats = Math.ceil(Math.log2(runs.length));
    while (runs.length > 1 && !this.isOver) {
      runs = runs.slice(0, Math.ceil(runs.length / 2) + Number(runs.length > 3));
      if (runs.length > 1) await this.advance(runs, 2 * LATER_ROUNDS, (HALVING_WORK * plan.work) / heats);
    }
    let [best] = runs;
    const generationWork = (this.end - this.trials.spent) / LEAST_GENERATIONS;
    for (let generation = 0; best && generation < MOST_GENERATIONS * plan.effort && !this.isOver; generation++) {
      const pair = [best, ...this.runOf(this.mutated(best.adaptation))];
      await this.advance(pair, LATER_ROUNDS, generationWork);
      [best] = pair;
    }
    const last =
      best && !this.trials.isStopped ? this.runOf(best.adaptation).map((run) => candidateOf(run.adaptation)) : [];
    return [...this.leaders.map(({ candidate }) => candidate), ...last];
  }

  private get isOver(): boolean {
    return this.trials.isStopped || this.trials.spent >= this.end;
  }

  /** New runs on an exact formulation, and on the same with every constraint unbalanced that may be. */
  private runsOn(exact: Formulation, curvatures: readonly number[]): Run[] {
    const { space } = this;
    if (exact.sets.every(({ isGiven }) => isGiven)) return [];
    const strategy: Strategy = { curvature: 0, centred: exact.centring().length > 0, share: AIMED_SHARE };
    const names = space.relaxable(exact);
    const relaxed = names.length > 0 ? space.withUnbalanced(exact, names) : undefined;
    const allowed = relaxed && space.canSquare(relaxed) ? curvatures : [0];
    return [
      ...(relaxed ? allowed.map((curvature) => Adaptation.start(relaxed, { ...strategy, curvature })) : []),
      Adaptation.start(exact, strategy),
      // Slack hides the cost at any weight, so the compiler's weights are a good start only where there is none.
      ...(exact === space.original && !relaxed ? [Adaptation.fromProven(exact, strategy)] : []),
    ].flatMap((adaptation) => this.runOf(adaptation));
  }

  /** New runs with the same forms, in which one family has another encoding. */
  private neighbourRuns({ formulation: { encodings, unbalanced }, strategy }: Adaptation): Run[] {
    return this.space
      .neighbours(encodings)
      .map((exact) => (unbalanced.size > 0 ? this.space.withUnbalanced(exact, [...unbalanced]) : exact))
      .filter((formulation) => strategy.curvature === 0 || this.space.canSquare(formulation))
      .flatMap((formulation) => this.runOf(Adaptation.start(formulation, strategy)));
  }

  /** New runs in which one of a few unbalanced constraints is exact again. */
  private mixedRuns({ formulation, strategy }: Adaptation): Run[] {
    const names = [...formulation.unbalanced];
    if (names.length < 2 || names.length > MOST_MIXED) return [];
    return names.flatMap((exact) => {
      const others = names.filter((name) => name !== exact);
      return this.runOf(Adaptation.start(this.space.withUnbalanced(formulation, others), strategy));
    });
  }

  /** One round of other encodings with the compiler's own weights, which keep their proofs. */
  private async tryProven(formulation: Formulation): Promise<void> {
    const { encodings, exact } = formulation;
    const candidate = { choices: { encodings }, compile: () => formulation.proven(), decoding: exact };
    const [compiled] = this.isOver ? [] : attempt(candidate.compile);
    const isAffordable = compiled && this.trials.workOf(compiled, READS, this.plan.sweeps) < this.plan.work / 20;
    if (isAffordable) this.note(await this.trials.anneal(candidate, READS, this.plan.sweeps));
  }

  /** Empty where the compiler refuses the formulation. */
  private runOf(adaptation: Adaptation): Run[] {
    const [compiled] = attempt(candidateOf(adaptation).compile);
    if (!compiled) return [];
    const [roundWork, withSweep] = [0, 1].map((sweeps) => this.trials.workOf(compiled, READS, sweeps));
    return [{ adaptation, roundWork, sweepWork: withSweep - roundWork, costs: [] }];
  }

  /** Gives each run some rounds, with the sweeps that an equal part of the work pays for, and sorts the runs. */
  private async advance(runs: Run[], rounds: number, work: number): Promise<void> {
    for (const run of runs) {
      const { adaptation, roundWork, sweepWork } = run;
      const affordable = Math.floor((work / runs.length / rounds - roundWork) / sweepWork);
      const sweeps = Math.min(this.plan.sweeps, Math.max(LEAST_SWEEPS, affordable));
      const batches: Costs[] = [];
      const limit = this.trials.spent + (3 * work) / runs.length;
      while (batches.length < rounds && !this.isOver && this.trials.spent < limit) {
        this.report();
        const candidate = candidateOf(adaptation);
        const [compiled] = attempt(candidate.compile);
        if (!compiled) break;
        const batch = await this.trials.anneal(candidate, READS, sweeps, { compiled });
        adaptation.step(batch.reads, shareOf(batch.costs));
        batches.push(batch.costs);
        this.note(batch);
      }
      if (batches.length > 0) run.costs = sorted(batches.slice(-LATER_ROUNDS).flat());
    }
    runs.sort(byCosts);
  }

  private note(batch: Batch): void {
    // Of two rounds that look alike, the later has had more steps.
    this.leaders.unshift(batch);
    this.leaders.sort((a, b) => compareCosts(a.costs, b.costs, ENOUGH_SHARE)).splice(FINALISTS);
  }

  /** A copy in which the weights of one set, or of all, are raised or lowered. */
  private mutated(parent: Adaptation): Adaptation {
    const { random } = this.trials;
    const { sets } = parent.formulation;
    const child = parent.copy();
    const open = [...sets.entries()].filter(([, { isGiven }]) => !isGiven).map(([set]) => set);
    const pick = Math.floor(random() * (open.length + 1));
    const power = (random() < 0.5 ? -1 : 1) * (0.5 + random());
    for (const set of pick < open.length ? [open[pick]] : open)
      child.scale(set, (sets[set].isUnbalanced ? 3 : 1.5) ** power);
    return child;
  }
}
