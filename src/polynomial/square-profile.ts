import type { Square } from './pair-tables.js';

/**
 * Adds a square's share to the profile of each of its qubits, with no pass over its pairs. In scale × (Σ c x)², the
 * couplings of one qubit are 2 × scale × its c, times each other's. So one sum over the groups serves all its qubits.
 */
export function addSquareProfile(
  profile: Float64Array,
  { scale, qubits, coefficients }: Square,
  groupings: readonly Int32Array[],
  room: Float64Array,
): void {
  const { length } = qubits;
  /** By side, which is 0 for the positive coefficients and 1 for the negative: the sum of their sizes. */
  const sums = new Float64Array(2);
  for (let k = 0; k < length; k++) sums[coefficients[k] < 0 ? 1 : 0] += Math.abs(coefficients[k]);
  const met = new Float64Array(length).fill(Infinity);
  for (const groupOf of groupings) {
    // `room` is zero between calls. Here it has the largest size of each group and side.
    const largest = new Float64Array(2);
    for (let k = 0; k < length; k++) {
      const side = coefficients[k] < 0 ? 1 : 0;
      const at = 2 * groupOf[qubits[k]] + side;
      const rise = Math.abs(coefficients[k]) - room[at];
      if (rise <= 0) continue;
      largest[side] += rise;
      room[at] = Math.abs(coefficients[k]);
    }
    for (let k = 0; k < length; k++) {
      const side = scale * coefficients[k] < 0 ? 1 : 0;
      met[k] = Math.min(met[k], largest[side] - room[2 * groupOf[qubits[k]] + side]);
    }
    for (let k = 0; k < length; k++) room[2 * groupOf[qubits[k]]] = room[2 * groupOf[qubits[k]] + 1] = 0;
  }
  for (let k = 0; k < length; k++) {
    const factor = 2 * scale * coefficients[k];
    const against = factor < 0 ? 0 : 1;
    const own = (coefficients[k] < 0 ? 1 : 0) === against ? Math.abs(coefficients[k]) : 0;
    profile[3 * qubits[k]] += factor * (sums[0] - sums[1] - coefficients[k]);
    profile[3 * qubits[k] + 1] += Math.abs(factor) * (sums[against] - own);
    profile[3 * qubits[k] + 2] += Math.abs(factor) * met[k];
  }
}
