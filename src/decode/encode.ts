import { type Detail, fail, withNote } from '../diagnostics/diagnostic.js';
import type { Compiled } from '../document/layout.js';
import { compileFormula } from '../evaluate/formula.js';
import { indicesOf } from '../evaluate/values.js';
import { bestHelpers } from '../flatten/complete.js';
import { valueAt } from '../language/model.js';
import { formatNum } from '../language/number.js';
import type { Data } from '../language/value.js';
import { Codebook, isFixed } from './codebook.js';
import { decoder, logicalOf, readerOf, type Sample } from './decode.js';

/** The encoded index of each entry, and each qubit's bit: what the helpers' formulas read. */
export interface Scope {
  readonly v: number[];
  readonly q: number[];
}

export const emptyScope = (codebook: Codebook, qubits: number): Scope => ({
  v: codebook.entries.map(() => 0),
  q: Array.from({ length: qubits }, () => 0),
});

/** Gives the best encoded index of one of the compiler's helpers, for what `scope` holds at the time. */
export function bestIndex(codebook: Codebook, entry: number, scope: Scope): () => number {
  const { name, best, size } = codebook.entries[entry];
  if (best === undefined) fail('invalid-document', `the helper \`${name}\` has no formula for its best value`);
  const formula = compileFormula(best, scope);
  return () => Math.max(0, Math.min(size - 1, Math.round(formula())));
}

/** Why no state gives the variable its value, and the way out. */
function removal({ entries, model, presolve }: Codebook, variable: number): Detail {
  if (isFixed(entries[variable])) return { notes: ['`--fix` gave it another value'] };
  if (presolve === 'optimal') {
    const note = '`--presolve optimal` removed this assignment, as it may any but one optimum';
    return { notes: [note], help: 'compile with `--presolve feasible` to keep every feasible assignment' };
  }
  const what = entries[variable].follows ? 'these values together' : 'this value';
  const notes = [`no feasible assignment takes ${what}, so the compiler dropped it`];
  if (presolve) return { notes, help: 'compile with `--presolve basic` to keep more of the infeasible assignments' };
  const { name } = model.variables[variable].family;
  return { notes, help: `name an encoding, as in \`-e ${name}=binary\`, to keep the whole domain` };
}

function requireState(codebook: Codebook, indices: readonly number[]): void {
  const first = codebook.model.variables.findIndex(
    ({ family }, each) => family.role !== 'helper' && !codebook.holds(indices, each),
  );
  if (first < 0) return;
  // Where the source's own value was dropped, that is the fault to name.
  const source = codebook.entries[first].follows?.variable ?? first;
  const variable = codebook.holds(indices, source) ? first : source;
  const shown = (each: number): string => {
    const value = valueAt(codebook.model.variables[each].domain, indices[each]);
    return `\`${typeof value === 'string' ? value : formatNum(value)}\``;
  };
  const { name, follows } = codebook.entries[variable];
  const where = follows ? ` where \`${codebook.entries[follows.variable].name}\` is ${shown(follows.variable)}` : '';
  fail('invalid-values', `\`${name}\` has no code word for ${shown(variable)}${where}`, removal(codebook, variable));
}

/** The state of each `values` object, with helpers at their best, as `decode` reports it. */
export function encode(compiled: Compiled, assignments: readonly Data[], seed = 0): Sample[] {
  const logical = logicalOf(compiled);
  const codebook = new Codebook(logical);
  const { model, entries } = codebook;
  const count = model.variables.length;
  const scope = emptyScope(codebook, logical.size);
  const helpers = entries.slice(count).map((_, k) => bestIndex(codebook, count + k, scope));
  const reader = readerOf(compiled);
  const decodeShot = decoder(compiled, codebook, seed);

  const stateOf = (values: Data): string => {
    const given = indicesOf(model, values);
    requireState(codebook, given);
    const indices = given.includes(-1) ? bestHelpers(model, given) : given;
    for (let entry = 0; entry < entries.length; entry++) {
      // A helper takes a dropped value only in an assignment that is infeasible whatever the helper holds.
      scope.v[entry] =
        entry < count ? Math.max(0, codebook.fromDomain(entry, indices[entry])) : helpers[entry - count]();
      codebook.write(entry, scope.v[entry], scope.q);
    }
    return (reader ? reader.toPhysical(Uint8Array.from(scope.q)) : scope.q).join('');
  };
  return assignments.map((values, place) => {
    try {
      return decodeShot({ bits: stateOf(values), count: 1 });
    } catch (error) {
      throw assignments.length > 1 ? withNote(error, `in assignment ${place + 1} of ${assignments.length}`) : error;
    }
  });
}
