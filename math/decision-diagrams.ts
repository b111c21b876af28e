// Reduced ordered binary decision diagrams, with inverting edges. An edge is twice its node, plus 1 if it inverts.

export const [NEVER, ALWAYS] = [0, 1];

export class TooManyNodes extends Error {}

const FIRST_CAPACITY = 1 << 14;
const hash = (a: number, b: number, c: number): number =>
  (Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35)) >>> 7;

export class DecisionDiagrams {
  /** Three numbers for each node: its variable's level, from 0 at the top, and its edges for 1 and for 0. */
  private nodes = new Int32Array(3 * FIRST_CAPACITY);
  private count = 1;
  private table = new Int32Array(2 * FIRST_CAPACITY);
  /** Four numbers for each remembered choice: its three edges and its result. */
  private cache = new Int32Array(4 * FIRST_CAPACITY);

  /** Nothing is ever freed, so `mostNodes` bounds both time and memory. */
  constructor(private readonly mostNodes: number) {
    this.nodes[0] = 2 ** 31 - 1;
  }

  variable(level: number): number {
    return this.node(level, ALWAYS, NEVER);
  }

  and(a: number, b: number): number {
    return a < b ? this.choice(a, b, NEVER) : this.choice(b, a, NEVER);
  }

  xor(a: number, b: number): number {
    return this.choice(a, b ^ 1, b);
  }

  choice(test: number, ifOne: number, ifZero: number): number {
    if (test <= ALWAYS) return test === ALWAYS ? ifOne : ifZero;
    if (test & 1) return this.choice(test ^ 1, ifZero, ifOne);
    const one = ifOne >> 1 === test >> 1 ? ifOne ^ test ^ 1 : ifOne;
    const zero = ifZero >> 1 === test >> 1 ? ifZero ^ test : ifZero;
    if (one === zero) return one;
    if (one <= ALWAYS && zero <= ALWAYS) return test ^ zero;
    if (zero & 1) return this.choice(test, one ^ 1, zero ^ 1) ^ 1;
    const { cache } = this;
    const at = 4 * (hash(test, one, zero) & (cache.length / 4 - 1));
    if (cache[at] === test && cache[at + 1] === one && cache[at + 2] === zero) return cache[at + 3];
    const level = Math.min(this.levelOf(test), this.levelOf(one), this.levelOf(zero));
    const high = this.choice(this.branch(test, level, 1), this.branch(one, level, 1), this.branch(zero, level, 1));
    const low = this.choice(this.branch(test, level, 2), this.branch(one, level, 2), this.branch(zero, level, 2));
    const result = this.node(level, high, low);
    cache[at] = test;
    cache[at + 1] = one;
    cache[at + 2] = zero;
    cache[at + 3] = result;
    return result;
  }

  private levelOf(edge: number): number {
    return this.nodes[3 * (edge >> 1)];
  }

  private branch(edge: number, level: number, side: 1 | 2): number {
    return this.levelOf(edge) === level ? this.nodes[3 * (edge >> 1) + side] ^ (edge & 1) : edge;
  }

  /** The slot of the table that holds this node, or the empty one where it belongs. */
  private slotOf(level: number, high: number, low: number): number {
    const { nodes, table } = this;
    let slot = hash(level, high, low) & (table.length - 1);
    for (let at = 3 * table[slot]; at > 0; at = 3 * table[slot]) {
      if (nodes[at] === level && nodes[at + 1] === high && nodes[at + 2] === low) break;
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  /** The edge for 0 never inverts, which makes each function's diagram unique. */
  private node(level: number, high: number, low: number): number {
    if (high === low) return low;
    if (low & 1) return this.node(level, high ^ 1, low ^ 1) ^ 1;
    if (3 * this.count === this.nodes.length) this.grow();
    const slot = this.slotOf(level, high, low);
    if (this.table[slot] === 0) {
      const at = 3 * this.count;
      this.nodes[at] = level;
      this.nodes[at + 1] = high;
      this.nodes[at + 2] = low;
      this.table[slot] = this.count++;
    }
    return 2 * this.table[slot];
  }

  private grow(): void {
    if (this.count >= this.mostNodes) throw new TooManyNodes();
    const nodes = new Int32Array(2 * this.nodes.length);
    nodes.set(this.nodes);
    [this.nodes, this.table, this.cache] = [nodes, new Int32Array(4 * this.count), new Int32Array(4 * this.count)];
    for (let node = 1; node < this.count; node++)
      this.table[this.slotOf(nodes[3 * node], nodes[3 * node + 1], nodes[3 * node + 2])] = node;
  }
}
