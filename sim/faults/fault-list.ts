// The gates that faults are counted on, and their stuck-at faults.

import { chunks, mapValues } from "../../math/lists.js";
import { FALSE_NET, GATE, type GateNetlist, TRUE_NET } from "../builtin/gates.js";

export interface Fault {
  /** A place in the netlist's `gates`: a gate's output, or one of its inputs. */
  pin: number;
  stuckAt: 0 | 1;
}

type Gate = [kind: number, output: number, a: number, b: number, select: number];

const isConstant = (net: number): boolean => net === FALSE_NET || net === TRUE_NET;
const wire = (output: number, input: number): Gate => [GATE.OR, output, input, FALSE_NET, FALSE_NET];
const gatesOf = ({ gates }: GateNetlist): Gate[] => chunks([...gates], 5) as Gate[];
const registersOf = ({ flipFlops }: GateNetlist): number[][] => chunks([...flipFlops], 2);

/** The net that a gate with constant inputs merely repeats, if it does. */
function repeatedNet([kind, , a, b, select]: Gate): number | undefined {
  if (kind === GATE.NOT) return isConstant(a) ? a ^ 1 : undefined;
  if (kind === GATE.MUX) return select === TRUE_NET || a === b ? b : select === FALSE_NET ? a : undefined;
  const [low, high] = a < b ? [a, b] : [b, a];
  if (!isConstant(low)) return undefined;
  if (kind === GATE.AND) return low === TRUE_NET ? high : low;
  if (kind === GATE.OR) return low === TRUE_NET ? low : high;
  return low === FALSE_NET ? high : high === TRUE_NET ? FALSE_NET : undefined;
}

/** Keeps what can reach an output, in an order of evaluation. There is none if the gates form a loop. */
function liveLogic(netlist: GateNetlist, gates: Gate[], registers: number[][]): GateNetlist | undefined {
  const drivers = new Map(gates.map((gate) => [gate[1], gate]));
  const stored = new Map(registers.map(([input, output]) => [output, input]));
  const [OPEN, DONE] = [1, 2];
  const marks = new Uint8Array(netlist.netCount);
  const [order, flipFlops]: number[][] = [[], []];
  const roots = Object.values(netlist.outputs).flat();
  for (const root of roots) {
    for (const path = [root]; path.length > 0; ) {
      const net = path[path.length - 1];
      const [gate, input] = [drivers.get(net), stored.get(net)];
      const waitsFor = gate?.slice(2).find((other) => marks[other] !== DONE);
      if (waitsFor !== undefined) {
        if (marks[waitsFor] === OPEN) return undefined;
        marks[net] = OPEN;
        path.push(waitsFor);
        continue;
      }
      path.pop();
      if (marks[net] === DONE) continue;
      marks[net] = DONE;
      if (gate) order.push(...gate);
      if (input === undefined) continue;
      flipFlops.push(input, net);
      roots.push(input);
    }
  }
  return { ...netlist, gates: Int32Array.from(order), flipFlops: Int32Array.from(flipFlops) };
}

/** Without the gates that constants decide and those that reach no output, which no synthesis would keep. */
export function pruned(netlist: GateNetlist, tiedHigh: readonly number[] = []): GateNetlist {
  // Whatever nothing drives is taken for 0.
  const sources = new Int32Array(netlist.netCount).fill(FALSE_NET);
  for (const net of [...Object.values(netlist.inputs).flat(), ...registersOf(netlist).map(([, output]) => output)])
    sources[net] = net;
  for (const net of [TRUE_NET, ...tiedHigh]) sources[net] = TRUE_NET;
  const gates = gatesOf(netlist).flatMap(([kind, output, a, b, select]): Gate[] => {
    const gate: Gate = [kind, output, sources[a], sources[b], sources[select]];
    sources[output] = repeatedNet(gate) ?? output;
    return sources[output] === output ? [gate] : [];
  });
  const outputs = mapValues(netlist.outputs, (nets) => nets.map((net) => sources[net]));
  const registers = registersOf(netlist).map(([input, output]) => [sources[input], output]);
  return liveLogic({ ...netlist, outputs }, gates, registers) as GateNetlist;
}

/** A pipeline that never stalls, with wires for its registers. There is none if a register feeds itself. */
export function withoutRanks(netlist: GateNetlist): GateNetlist | undefined {
  const running = pruned(netlist, netlist.inputs.en);
  const wires = registersOf(running).map(([input, output]) => wire(output, input));
  const logic = liveLogic(running, [...gatesOf(running), ...wires], []);
  return logic && pruned(logic);
}

/** Gives every bit of a port and both ends of every register a gate that only repeats it, so that each fault lies at a gate. */
export function withTerminals(netlist: GateNetlist): GateNetlist {
  let { netCount } = netlist;
  const [first, last]: Gate[][] = [[], []];
  const source = (net: number): number => first[first.push(wire(net, netCount++)) - 1][2];
  const sink = (net: number): number => (isConstant(net) ? net : last[last.push(wire(netCount++, net)) - 1][1]);
  const inputs = mapValues(netlist.inputs, (nets) => nets.map(source));
  const outputs = mapValues(netlist.outputs, (nets) => nets.map(sink));
  const registers = registersOf(netlist).map(([input, output]) => [sink(input), source(output)]);
  const gates = [...first, ...gatesOf(netlist), ...last];
  return liveLogic({ ...netlist, netCount, inputs, outputs }, gates, registers) as GateNetlist;
}

/** For each net, the pins that read it. */
export function readersOf({ gates, netCount }: Pick<GateNetlist, "gates" | "netCount">): number[][] {
  const readers = Array.from({ length: netCount }, (): number[] => []);
  for (let pin = 0; pin < gates.length; pin++)
    if (pin % 5 > 1 && !isConstant(gates[pin])) readers[gates[pin]].push(pin);
  return readers;
}

/** Both faults of every pin. Of those that the gates' kinds make equivalent, only the one nearest the outputs is kept. */
export function collapsedFaults(netlist: GateNetlist): Fault[] {
  const { gates } = netlist;
  const readers = readersOf(netlist);
  const faults: Fault[] = [];
  for (let at = 0; at < gates.length; at += 5) {
    const kind = gates[at];
    const hasOneInput = kind !== GATE.MUX && (isConstant(gates[at + 2]) || isConstant(gates[at + 3]));
    for (const stuckAt of [0, 1] as const) {
      if (readers[gates[at + 1]].length !== 1) faults.push({ pin: at + 1, stuckAt });
      if (hasOneInput || kind === (stuckAt ? GATE.OR : GATE.AND)) continue;
      for (let pin = at + 2; pin < at + 5; pin++) if (!isConstant(gates[pin])) faults.push({ pin, stuckAt });
    }
  }
  return faults;
}

export function withFault(netlist: GateNetlist, { pin, stuckAt }: Fault): GateNetlist {
  const [gates, stuck] = [netlist.gates.slice(), stuckAt ? TRUE_NET : FALSE_NET];
  if (pin % 5 === 1) gates.set(wire(gates[pin], stuck), pin - 1);
  else gates[pin] = stuck;
  return { ...netlist, gates };
}

/** A gate's output in 32 lanes. */
export function gateValue(kind: number, a: number, b: number, select: number): number {
  if (kind === GATE.AND) return a & b;
  if (kind === GATE.OR) return a | b;
  if (kind === GATE.XOR) return a ^ b;
  return kind === GATE.NOT ? ~a : a ^ ((a ^ b) & select);
}
