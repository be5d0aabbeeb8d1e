/** A typed array that its holder cannot write to. */
export interface Numbers extends ArrayLike<number>, Iterable<number> {
  subarray(from?: number, to?: number): Numbers;
}

/** A forecast may raise the room to this many items. */
const MOST_FORECAST = 1 << 25;

/**
 * Room that is never written takes no memory, and each copy does. So a long list takes far more room than it needs: a
 * quarter more than a forecast, or else four times its length. Much more would set off a garbage collection.
 */
function roomFor(length: number, progress: number): number {
  if (length < 1 << 15) return 4 * length;
  const forecast = progress > 0 ? Math.min(MOST_FORECAST, Math.ceil((1.25 * length) / progress)) : 0;
  return Math.max(forecast > 0 ? 2 * length : 4 * length, forecast, 1 << 19);
}

/** A list of 32-bit integers that grows at its end. */
export class IntList {
  values = new Int32Array(16);
  length = 0;

  /** Makes room for `count` more, and gives the array. `progress` is the share of its final length that it seems to have. */
  reserve(count: number, progress = 0): Int32Array {
    if (this.length + count <= this.values.length) return this.values;
    const larger = new Int32Array(roomFor(this.length + count, progress));
    larger.set(this.values.subarray(0, this.length));
    this.values = larger;
    return larger;
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1);
    this.values[this.length++] = value;
  }

  append(values: Int32Array, progress = 0): void {
    this.reserve(values.length, progress).set(values, this.length);
    this.length += values.length;
  }

  finish(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}

/** The same for doubles. One class for both would make V8 check the type at every store. */
export class RealList {
  values = new Float64Array(8);
  length = 0;

  reserve(count: number, progress = 0): Float64Array {
    if (this.length + count <= this.values.length) return this.values;
    const larger = new Float64Array(roomFor(this.length + count, progress));
    larger.set(this.values.subarray(0, this.length));
    this.values = larger;
    return larger;
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1);
    this.values[this.length++] = value;
  }

  append(values: Float64Array, progress = 0): void {
    this.reserve(values.length, progress).set(values, this.length);
    this.length += values.length;
  }

  finish(): Float64Array {
    return this.values.subarray(0, this.length);
  }
}
