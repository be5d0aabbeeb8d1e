import type { Codebook } from '../../decode/codebook.js';
import { toleranceOf } from '../../decode/rounding.js';
import type { Hamiltonian } from '../../document/hamiltonian.js';
import { seededRandom } from '../../polynomial/random.js';
import { checkpointOf, type SearchOptions } from '../search.js';
import { Neighbourhood } from './neighbourhood.js';
import { Walker } from './walker.js';

/** The work of a search at effort 1: so much a qubit, between two bounds. */
const WORK = { perQubit: 1e7, least: 1e8, most: 3e9 };
/** Temperatures in one run, falling geometrically. */
const STAGES = 64;
/** Each run is this much longer than the last. */
const GROWTH = 1.25;
/** Bounds on the trial moves at each of the two temperatures from which the schedule is set. */
const TRIALS = { fewest: 50, work: 1e8, timeShare: 0.05 };
/** Steps between two looks at a deadline. */
const CLOCK_STEPS = 1e5;

export interface AnnealOptions extends SearchOptions {
  /** A run ends at an energy this low. */
  readonly target: number;
  /** Whether such a state ends the search, as it does by default. If not, the target was misleading, and is dropped. */
  readonly isFinal?: (bits: Uint8Array) => boolean;
  /** Where states are restricted by more than the Hamiltonian's driver: one that is allowed, and a test of others. */
  readonly within?: { readonly start: Uint8Array; admits(bits: Uint8Array): boolean } | undefined;
}

class Annealer {
  private readonly walker: Walker;
  private readonly neighbourhood: Neighbourhood;
  private readonly random: () => number;
  private readonly start: Uint8Array;
  /** Changes below this are rounding. */
  private readonly noise: number;
  private hot = 1;
  private cold = 1;
  /** The last proposal's change in energy. */
  private delta = 0;

  constructor(
    hamiltonian: Hamiltonian,
    codebook: Codebook,
    private readonly options: AnnealOptions,
  ) {
    const { size, driver } = hamiltonian;
    this.random = seededRandom(options.seed);
    this.walker = new Walker(hamiltonian);
    this.neighbourhood = new Neighbourhood(codebook, size, driver, this.random);
    this.start = options.within?.start ?? Uint8Array.from(driver?.initial_state ?? '0'.repeat(size), Number);
    this.noise = 64 * toleranceOf(hamiltonian);
  }

  get work(): number {
    return this.walker.work + this.neighbourhood.work;
  }

  /**
   * Sets the temperatures from the changes that moves make: hot enough for a typical change among random states, and
   * cold enough to refuse the least. Gives the work of one sweep.
   */
  calibrate(): number {
    this.restart();
    const sweep = this.neighbourhood.movable.length;
    const count = Math.min(8 * sweep + 500, 20_000);
    const before = this.work;
    let [typical, least, steps] = [0, Infinity, 0];
    for (const temperature of [Infinity, 0]) {
      const isOver = this.limit(this.work + TRIALS.work, TRIALS.timeShare);
      for (let k = 0; k < count && (k < TRIALS.fewest || !isOver()); k++, steps++) {
        this.step(temperature);
        const size = Math.abs(this.delta);
        if (temperature > 0) typical += size;
        if (size > this.noise) least = Math.min(least, size);
      }
      if (temperature > 0) typical /= steps;
    }
    if (least < Infinity) [this.hot, this.cold] = [Math.max(typical, least), least / 8];
    return ((this.work - before) / steps) * sweep;
  }

  /** One cooling. Gives the lowest state that it met, and narrows the range to where the state was still moving. */
  run(work: number, target: number, report: () => void): { bits: Uint8Array; energy: number } {
    const { walker, hot, cold } = this;
    this.restart();
    const lowest = { bits: walker.bits.slice(), energy: walker.energy };
    const first = this.work;
    let [lastHot, lastMoving] = [0, 0];
    for (let stage = 0; stage < STAGES && lowest.energy > target; stage++) {
      const temperature = hot * (cold / hot) ** (stage / (STAGES - 1));
      let [rises, taken] = [0, 0];
      // A run that would outlast the deadline cools faster, so that it still ends cold.
      const isOver = this.limit(first + (work * (stage + 1)) / STAGES, 1 / (STAGES - stage));
      while (!isOver()) {
        const moved = this.step(temperature);
        if (this.delta > this.noise) {
          rises++;
          if (moved) taken++;
        } else if (walker.energy < lowest.energy - this.noise) {
          lowest.bits.set(walker.bits);
          lowest.energy = walker.energy;
          walker.work += walker.bits.length >> 4;
        }
      }
      if (taken > 0.4 * rises) lastHot = stage;
      if (taken > 0) lastMoving = stage;
      report();
    }
    const at = (stage: number): number => hot * (cold / hot) ** (stage / (STAGES - 1));
    [this.hot, this.cold] = [at(Math.min(lastHot, lastMoving)), at(lastMoving) / 1.5];
    return lowest;
  }

  /** Flips single free qubits while that lowers the energy, so that a weak penalty does not go unseen. */
  descend(bits: Uint8Array): Uint8Array {
    const { walker, neighbourhood, noise } = this;
    walker.reset(bits);
    for (let falling = !this.options.within; falling; ) {
      falling = false;
      for (let qubit = 0; qubit < bits.length; qubit++) {
        if (!neighbourhood.free[qubit] || walker.delta(qubit) >= -noise) continue;
        walker.flip(qubit);
        falling = true;
      }
    }
    return walker.bits.slice();
  }

  /** Tells when the work has reached `end`, or this share of the time that is left has passed. */
  private limit(end: number, timeShare: number): () => boolean {
    const deadline = this.options.deadline?.part(timeShare);
    let due = deadline ? this.work + CLOCK_STEPS : Infinity;
    return () => {
      const { work } = this;
      if (work < due) return work >= end;
      due = work + CLOCK_STEPS;
      return work >= end || deadline?.hasPassed() === true;
    };
  }

  private restart(): void {
    this.walker.reset(this.neighbourhood.start(this.start, !this.options.within));
  }

  /** One Metropolis step. The last flip of a move is made only once the move is accepted. */
  private step(temperature: number): boolean {
    const { walker, neighbourhood } = this;
    neighbourhood.propose(walker.bits);
    const { flips } = neighbourhood;
    const last = neighbourhood.flipped - 1;
    this.delta = 0;
    if (last < 0) return false;
    const before = walker.energy;
    for (let k = 0; k < last; k++) walker.flip(flips[k]);
    const delta = walker.energy + walker.delta(flips[last]) - before;
    this.delta = delta;
    let made = last;
    if (delta <= 0 || (delta < 20 * temperature && this.random() < Math.exp(-delta / temperature))) {
      walker.flip(flips[made++]);
      const { within } = this.options;
      if (!within) return true;
      walker.work += 20 * walker.bits.length;
      if (within.admits(walker.bits)) return true;
      this.delta = 0;
    }
    while (made > 0) walker.flip(flips[--made]);
    walker.energy = before;
    neighbourhood.reject();
    return false;
  }
}

/** Simulated annealing with restarts of growing length. Gives the low states that it found, with repeats. */
export function anneal(hamiltonian: Hamiltonian, codebook: Codebook, options: AnnealOptions): Uint8Array[] {
  const annealer = new Annealer(hamiltonian, codebook, options);
  const budget = options.effort * Math.min(WORK.most, Math.max(WORK.least, WORK.perQubit * hamiltonian.size));
  const checkpoint = checkpointOf(options, 'annealing');
  const report = (): boolean => checkpoint(annealer.work / budget);
  const found: Uint8Array[] = [];
  let { target } = options;
  let length = Math.max(budget / 300, 200 * annealer.calibrate());
  for (let last = false; !last; length *= GROWTH) {
    const left = Math.max(budget - annealer.work, budget / 300);
    last = left < (1 + GROWTH) * length;
    const { bits, energy } = annealer.run(last ? left : length, target, report);
    const descended = annealer.descend(bits);
    found.push(bits);
    if (descended.some((bit, qubit) => bit !== bits[qubit])) found.push(descended);
    if (report()) break;
    if (energy > target) continue;
    if (options.isFinal?.(bits) ?? true) break;
    target = -Infinity;
  }
  return found;
}
