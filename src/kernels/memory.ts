// What kernels are written in. They run as they stand, and also compile to WebAssembly, where scripts/kernels.js puts
// single instructions in the place of this file. So they may use only these, numbers, loops and plain functions.

/** 32 bits with a sign. An address is one too. */
export type Int = number;
export type Real = number;

let view: DataView = new DataView(new ArrayBuffer(0));

export function use(memory: DataView): void {
  view = memory;
}

/** Item `k` of the array at an address. */
export const int = (array: Int, k: Int): Int => view.getInt32(array + 4 * k, true);
export const real = (array: Int, k: Int): Real => view.getFloat64(array + 8 * k, true);
export const single = (array: Int, k: Int): Real => view.getFloat32(array + 4 * k, true);
export const byte = (array: Int, k: Int): Int => view.getUint8(array + k);
export const setInt = (array: Int, k: Int, value: Int): void => view.setInt32(array + 4 * k, value, true);
export const setReal = (array: Int, k: Int, value: Real): void => view.setFloat64(array + 8 * k, value, true);
export const setSingle = (array: Int, k: Int, value: Real): void => view.setFloat32(array + 4 * k, value, true);

/** The memory starts with a header. It gives addresses in eights, so that plain kernels can pass 2 GB. */
export const addressOf = (field: Int): Int => 8 * int(0, field);

export const truncated = (value: Real): Int => value | 0;
/** The same for a whole number that fits, in a fraction of the time. Of any other it gives some integer. */
export const wholeOf = (value: Real): Int => value | 0;
export const oneIf = (condition: boolean): Int => (condition ? 1 : 0);
/** The place of the lowest bit that is set. */
export const lowestBit = (bits: Int): Int => 31 - Math.clz32(bits & -bits);
