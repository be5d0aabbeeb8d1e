/** The node of the empty sequence, and the node that stands for a sequence that was not kept. */
export const ROOT = 0;
export const UNKNOWN = -1;

/** Past this many nodes, sequences hardly repeat, and more would only take memory. */
const MOST_NODES = 1 << 19;

/** Gives each distinct sequence of numbers a node of its own. It is a hash table with open addressing. */
export class Trie {
  private count = 1;
  private parents = new Int32Array(16);
  private tokens = new Float64Array(16);
  /** 0 marks an empty place, since the root is no child. */
  private children = new Int32Array(16);

  /** The node of the parent's sequence with one more number. NaN equals no number, so it gives no node. */
  child(parent: number, token: number): number {
    if (parent === UNKNOWN || Number.isNaN(token)) return UNKNOWN;
    const { parents, tokens, children } = this;
    const mask = children.length - 1;
    const hash = Math.imul(
      Math.imul(parent, 0x9e3779b1) ^ (token | 0) ^ ((token * 1e-9) | 0) ^ (((token * 1031) | 0) << 7),
      0x85ebca6b,
    );
    let at = (hash ^ (hash >>> 15)) & mask;
    for (; children[at] !== 0; at = (at + 1) & mask)
      if (parents[at] === parent && tokens[at] === token) return children[at];
    return this.insert(at, parent, token, this.count);
  }

  private insert(at: number, parent: number, token: number, node: number): number {
    if (node >= MOST_NODES) return UNKNOWN;
    this.parents[at] = parent;
    this.tokens[at] = token;
    this.children[at] = node;
    if (2 * ++this.count > this.children.length) this.grow();
    return node;
  }

  /** Nodes are entered again in the order of their numbers, so they keep them. */
  private grow(): void {
    const [parents, tokens] = [new Int32Array(this.count), new Float64Array(this.count)];
    this.children.forEach((node, at) => {
      parents[node] = this.parents[at];
      tokens[node] = this.tokens[at];
    });
    const room = 4 * this.children.length;
    [this.parents, this.tokens, this.children] = [new Int32Array(room), new Float64Array(room), new Int32Array(room)];
    this.count = 1;
    for (let node = 1; node < parents.length; node++) this.child(parents[node], tokens[node]);
  }
}
