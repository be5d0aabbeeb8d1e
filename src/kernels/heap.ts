import { KERNELS } from '../generated/kernels.js';
import * as plain from './kernels.js';
import { use } from './memory.js';

type Kernels = typeof plain;

const PAGE_BYTES = 1 << 16;
/** Compiled kernels have addresses of 31 bits. */
const MOST_BYTES = 2 ** 31 - PAGE_BYTES;

let compiled: WebAssembly.Module | undefined;
let isAvailable = typeof WebAssembly === 'object';
/** A memory that was released. The garbage collector would free it only after the next one had been filled. */
let spare: WeakRef<WebAssembly.Memory> | undefined;

/** The memory with room for `bytes`, and zeros after the first `kept` of them. */
function reused(memory: WebAssembly.Memory, kept: number, bytes: number): WebAssembly.Memory {
  new Uint8Array(memory.buffer).fill(0, kept, bytes);
  const pages = Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES);
  if (pages > 0) memory.grow(pages);
  return memory;
}

function spareFor(bytes: number): WebAssembly.Memory | undefined {
  const memory = spare?.deref();
  if (!memory || bytes < memory.buffer.byteLength / 2) return undefined;
  spare = undefined;
  return reused(memory, 0, bytes);
}

/** A WebAssembly memory reserves gigabytes of addresses, which `ulimit -v` may refuse. */
function memoryOf(bytes: number): WebAssembly.Memory | undefined {
  if (!isAvailable || bytes > MOST_BYTES) return undefined;
  try {
    return spareFor(bytes) ?? new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  } catch {
    isAvailable = compiled !== undefined;
    return undefined;
  }
}

/** The memory of some kernels: a header of words, and then arrays whose addresses stand in the header. */
export class Heap {
  readonly header: Int32Array;
  private readonly view: DataView;
  private readonly memory: WebAssembly.Memory | undefined;
  private own: Kernels | undefined;

  /**
   * `bytes` gives the size of each array, by its place in the header. Little work does not repay WebAssembly, and `later`
   * leaves that to `compile`. An `earlier` heap is spent, and hands on the arrays before the one that it names.
   */
  constructor(
    fields: number,
    bytes: readonly (readonly [field: number, size: number])[],
    isLarge: boolean | 'later',
    earlier?: readonly [heap: Heap, firstDropped: number],
  ) {
    const header = new Int32Array(fields);
    let end = 8 * Math.ceil(fields / 2);
    for (const [field, size] of bytes) {
      header[field] = end / 8;
      end += 8 * Math.ceil(size / 8);
    }
    const [old, kept] = earlier ? [earlier[0], earlier[0].addressOf(earlier[1])] : [undefined, 0];
    const isInPlace = old?.memory && end <= MOST_BYTES;
    this.memory = isInPlace ? reused(old.memory as WebAssembly.Memory, kept, end) : isLarge ? memoryOf(end) : undefined;
    this.view = new DataView(this.memory?.buffer ?? new ArrayBuffer(end));
    if (old && !isInPlace) new Uint8Array(this.view.buffer).set(new Uint8Array(old.view.buffer, 0, kept));
    if (isLarge === true) this.compile();
    this.header = new Int32Array(this.view.buffer, 0, fields);
    this.header.set(header);
  }

  /** From now on the kernels run as WebAssembly, if it got the memory. */
  compile(): void {
    if (this.own || !this.memory) return;
    compiled ??= new WebAssembly.Module(Buffer.from(KERNELS, 'base64'));
    this.own = new WebAssembly.Instance(compiled, { env: { memory: this.memory } }).exports as Kernels;
  }

  /** Lets a later heap take this one's memory. Its arrays must not be read afterwards. */
  release(): void {
    if (this.memory) spare = new WeakRef(this.memory);
  }

  /** For one call at once: plain kernels serve the heap that asked last. */
  get kernels(): Kernels {
    if (this.own) return this.own;
    use(this.view);
    return plain;
  }

  addressOf(field: number): number {
    return 8 * this.header[field];
  }

  bytes(field: number, length: number): Uint8Array {
    return new Uint8Array(this.view.buffer, this.addressOf(field), length);
  }

  ints(field: number, length: number): Int32Array {
    return new Int32Array(this.view.buffer, this.addressOf(field), length);
  }

  reals(field: number, length: number): Float64Array {
    return new Float64Array(this.view.buffer, this.addressOf(field), length);
  }
}
