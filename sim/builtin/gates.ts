// A flat netlist of simple gates, in a form that is quick to evaluate 32 vectors at a time.

/** Its reads are combinational. Each list is of nets, the lowest bit first. */
export interface Memory {
  size: number;
  width: number;
  /** The address of its first word. */
  offset: number;
  reads: { address: number[]; data: number[] }[];
  writes: { address: number[]; data: number[]; enable: number[] }[];
}

/** The net on each pin of a module's instance. */
export type Instance = Record<string, number>;

export interface GateNetlist {
  netCount: number;
  /** Five numbers for each gate, in an order of evaluation: its kind, its output and three inputs. */
  gates: Int32Array;
  /** Each flip-flop's input and output. */
  flipFlops: Int32Array;
  /** For each flip-flop that is set or cleared without a clock: its output, and the net that shows it after that logic. */
  asynchronous: Int32Array;
  memories: Memory[];
  /** The nets of each port, lowest bit first. */
  inputs: Record<string, number[]>;
  outputs: Record<string, number[]>;
  /** The nets of the registers by name; where modules share a name, of the one nearest to the top. */
  registers: Record<string, number[]>;
  /** Those of the module that was asked for. */
  instances?: Instance[];
}

export const [FALSE_NET, TRUE_NET] = [0, 1];
const [AND, OR, XOR, NOT, MUX, READ, READ_BIT] = [0, 1, 2, 3, 4, 5, 6];
/** `READ` has a memory's and a port's number for its last two inputs. It sets the nets of its `READ_BIT`s, which only keep the order. */
export const GATE = { AND, OR, XOR, NOT, MUX, READ, READ_BIT };

/** Bit i of every net belongs to lane i. */
export function settle(gates: Int32Array, nets: Int32Array, read: (memory: number, port: number) => void): void {
  for (let at = 0; at < gates.length; at += 5) {
    const kind = gates[at];
    const a = nets[gates[at + 2]];
    const b = nets[gates[at + 3]];
    if (kind === AND) nets[gates[at + 1]] = a & b;
    else if (kind === XOR) nets[gates[at + 1]] = a ^ b;
    else if (kind === OR) nets[gates[at + 1]] = a | b;
    else if (kind === NOT) nets[gates[at + 1]] = ~a;
    else if (kind === MUX) nets[gates[at + 1]] = a ^ ((a ^ b) & nets[gates[at + 4]]);
    else if (kind === READ) read(gates[at + 3], gates[at + 4]);
  }
}
