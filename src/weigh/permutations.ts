import { Factors } from '../assemble/factors.js';
import { oneHot } from '../encodings/codes/one-hot.js';
import { forEachRun } from '../ir/instances.js';
import type { Numbers } from '../ir/lists.js';
import { isDecision } from '../ir/problem.js';
import { arityOf, degreeOf } from '../ir/templates.js';
import type { Penalized } from '../penalize/penalized.js';
import { BIT } from '../polynomial/product.js';

/** The penalty (Σ bits - 1)² of a row, or of a variable's one-hot core. The other of `row` and `core` is -1. */
export interface Line {
  readonly row: number;
  /** A place in `Penalized.cores`. */
  readonly core: number;
  readonly qubits: readonly number[];
}

/** n × n bits with such a penalty on each line across and on each line down. */
export type Permutation = readonly [across: readonly Line[], down: readonly Line[]];

/** If a row template says that exactly one of some qubits is set: each one's argument and bit, in pairs. */
function cellsOf({ plan, byTemplate }: Penalized, factors: Factors, template: number): number[] | undefined {
  const { templates } = plan.problem.rows;
  const { lower, upper, constants, termStarts, factorStarts, factorArguments, coefficients } = templates;
  if (lower[template] !== 1 || upper[template] !== 1 || constants[template] !== 0) return undefined;
  if (!byTemplate.templates.squared[byTemplate.penaltyOf[template]]) return undefined;
  const cells: number[] = [];
  for (let term = termStarts[template]; term < termStarts[template + 1]; term++) {
    const at = factorStarts[term];
    const { products } = factors.of(template, at);
    const { coefficient, factors: bits } = products[0];
    const isBit = products.length === 1 && coefficient === 1 && bits.length === 1 && (bits[0] & 3) === BIT;
    // A qubit stands alone, or belongs to a one-hot word, whose core is then one of the lines.
    const isCell =
      factors.widthAt(template, at) === 1 || factors.coding.encodings[factors.kindAt(template, at)] === oneHot;
    if (degreeOf(templates, term) > 1 || coefficients[term] !== 1 || !isBit || !isCell) return undefined;
    cells.push(factorArguments[at], bits[0] >> 2);
  }
  return cells;
}

/** Visits each line over decision variables that are not `pinned`. `qubits` holds during the visit only. */
function eachLine(
  penalized: Penalized,
  pinned: Numbers,
  visit: (row: number, core: number, qubits: number[]) => void,
): void {
  const { register, cores, plan } = penalized;
  const { rows, model } = plan.problem;
  const factors = new Factors(rows.templates, register.coding);
  const known = new Map<number, number[] | undefined>();
  const qubits: number[] = [];
  let found = false;
  forEachRun(rows, (template, first, end, start) => {
    if (rows.templates.lower[template] !== 1) return;
    if (!known.has(template)) known.set(template, cellsOf(penalized, factors, template));
    const cells = known.get(template);
    for (let row = first, at = start; cells && row < end; row++, at += arityOf(rows.templates, template)) {
      qubits.length = 0;
      for (let k = 0; k < cells.length; k += 2) {
        const variable = rows.variables[at + cells[k]];
        if (!pinned[variable] && isDecision(model, variable)) qubits.push(register.first[variable] + cells[k + 1]);
      }
      if (2 * qubits.length < cells.length || row >= rows.groupStarts[model.constraints.length]) continue;
      found = true;
      visit(row, -1, qubits);
    }
  });
  for (let core = 0; found && core < cores.length; core++)
    if (register.encoding(cores[core]) === oneHot) visit(-1, core, register.qubitsOf(cores[core]));
}

/** The permutation matrices among the penalties, however the spec spells them. */
export function findPermutations(penalized: Penalized, pinned: Numbers): Permutation[] {
  /** By qubit: how many lines it lies on, and the sum of their numbers. A core that a driver keeps rules its qubits out. */
  const { register, keptCores } = penalized;
  const counts = new Int32Array(register.size);
  for (const variable of keptCores) counts.fill(3, register.first[variable], register.first[variable + 1]);
  eachLine(penalized, pinned, (_, __, qubits) => {
    for (let k = 0; k < qubits.length; k++) counts[qubits[k]]++;
  });
  if (!counts.includes(2)) return [];
  const lines: Line[] = [];
  const linesAt = new Int32Array(2 * register.size).fill(-1);
  eachLine(penalized, pinned, (row, core, qubits) => {
    for (let k = 0; k < qubits.length; k++) if (counts[qubits[k]] !== 2) return;
    for (let k = 0; k < qubits.length; k++)
      linesAt[2 * qubits[k] + (linesAt[2 * qubits[k]] < 0 ? 0 : 1)] = lines.length;
    lines.push({ row, core, qubits: qubits.slice() });
  });
  const metAt = new Int32Array(lines.length);
  let visit = 0;
  /** The lines that cross this one, if each of its bits lies on another, and no two on the same. */
  const crossing = (line: number): number[] => {
    const { qubits } = lines[line];
    const others: number[] = [];
    metAt[line] = ++visit;
    for (let k = 0; k < qubits.length; k++) {
      const other = linesAt[2 * qubits[k]] + linesAt[2 * qubits[k] + 1] - line;
      if (other < 0 || metAt[other] === visit) return [];
      metAt[other] = visit;
      others.push(other);
    }
    return others;
  };
  /** Where each line of one side meets all of the other, and they have as many bits as that takes, the converse holds too. */
  const meetAll = (across: readonly number[], down: readonly number[]): boolean =>
    down.every((line) => lines[line].qubits.length === across.length) &&
    across.every(
      (line) =>
        crossing(line).length === down.length && down.every((other) => metAt[other] === visit && other !== line),
    );
  const seen = new Uint8Array(lines.length);
  const found: Permutation[] = [];
  for (let line = 0; line < lines.length; line++) {
    if (seen[line]) continue;
    const down = crossing(line);
    const across = down.length > 1 ? crossing(down[0]) : [];
    for (const each of [...across, ...down]) seen[each] = 1;
    if (across.length === down.length && across.length > 1 && meetAll(across, down))
      found.push([across.map((each) => lines[each]), down.map((each) => lines[each])]);
  }
  return found;
}
