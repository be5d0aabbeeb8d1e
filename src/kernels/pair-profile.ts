// What the proofs of weights need to know of each qubit's couplings, to earlier and to later qubits. Squares are left out.
import { addressOf, type Int, int, type Real, real, setInt, setReal } from './memory.js';
import { gatherListed, openRow } from './pair-gather.js';
import { Pairs, pairs } from './pair-index.js';

/** The sum, over all groups but the qubit's own, of its largest coupling there. `visit` is new at each call. */
function mostMet(qubit: Int, count: Int, groupOf: Int, visit: Int): Real {
  const qubits = addressOf(Pairs.Qubits);
  const couplings = addressOf(Pairs.Coefficients);
  const largest = addressOf(Pairs.Largest);
  const visits = addressOf(Pairs.Visits);
  const own = int(groupOf, qubit);
  let sum: Real = 0;
  for (let k = 0; k < count; k++) {
    const group = int(groupOf, int(qubits, 2 * k + 1));
    const rise = real(couplings, k) - (int(visits, group) === visit ? real(largest, group) : 0);
    if (rise <= 0 || group === own) continue;
    sum += rise;
    setReal(largest, group, real(couplings, k));
    setInt(visits, group, visit);
  }
  return sum;
}

export function profileRows(from: Int, to: Int, groupings: Int): void {
  const couplings = addressOf(Pairs.Coefficients);
  const rises = addressOf(Pairs.Rises);
  for (let qubit = from; qubit < to; qubit++) {
    openRow(0);
    const count = gatherListed(qubit, 0, gatherListed(qubit, 1, 0));
    let total: Real = 0;
    let negative: Real = 0;
    for (let k = 0; k < count; k++) {
      total += real(couplings, k);
      negative += (Math.abs(real(couplings, k)) - real(couplings, k)) * 0.5;
    }
    let least: Real = Infinity;
    for (let k = 0; k < groupings; k++) {
      const groupOf = addressOf(Pairs.Groups) + 4 * k * pairs(Pairs.Size);
      least = Math.min(least, mostMet(qubit, count, groupOf, groupings * qubit + k + 1));
    }
    setReal(rises, 3 * qubit, total);
    setReal(rises, 3 * qubit + 1, negative);
    setReal(rises, 3 * qubit + 2, least);
  }
}
