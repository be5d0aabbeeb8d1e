// The turns of a loop that pass a filter on the data. They are the same at every assignment, so one scan serves all samples.
import type { Clause } from '../language/ast.js';
import { slotsOf } from '../language/children.js';
import { dependenciesOf } from '../language/dependencies.js';
import type { Places } from '../language/join.js';
import type { Value } from '../language/value.js';

/** A shorter loop is scanned as quickly as it is looked up. */
const SHORTEST = 32;
/** The most memory for one loop, in places. Each list counts for `LIST_SIZE` beside its own. */
const MOST_PLACES = 1 << 22;
const LIST_SIZE = 16;

export class PassedTurns {
  private readonly lists = new Map<string, Places>();
  private room = MOST_PLACES;

  /** `outer` has the slots that the loop's list and its filter read. */
  private constructor(private readonly outer: readonly number[]) {}

  /** Undefined unless `next` is a filter, and no variable is named in it or in the loop's list. */
  static of(loop: Clause & { kind: 'for' }, next: Clause | undefined): PassedTurns | undefined {
    if (next?.kind !== 'if') return undefined;
    const parts = [loop.source, next.condition].map(dependenciesOf);
    if (parts.some(({ usesVariables, isRandom }) => usesVariables || isRandom)) return undefined;
    const own = slotsOf(loop.pattern);
    return new PassedTurns(parts.flatMap(({ slots }) => slots).filter((slot) => !own.includes(slot)));
  }

  /** Names the outer values as they stand. Undefined where the loop is not worth remembering, or one is a list. */
  keyOf(slots: readonly Value[], length: number): string | undefined {
    if (length < SHORTEST) return undefined;
    const values = this.outer.map((slot) => slots[slot]);
    return values.some((value) => typeof value === 'object') ? undefined : JSON.stringify(values);
  }

  get(key: string): Places | undefined {
    return this.lists.get(key);
  }

  keep(key: string, places: Places): void {
    this.room -= LIST_SIZE + places.length;
    if (this.room >= 0) this.lists.set(key, places);
  }
}
