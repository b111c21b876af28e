// The longest path through the FPGA cells that Yosys has made, by a device's delays.

import { crowdingDelay, routeDelay } from "../../compile/timing/device-timing.js";
import { groupBy, leastBy, total } from "../../math/lists.js";
import type { FabricDelays } from "../../targets/target.js";

export interface PathStep {
  signal: string;
  arrival: number;
}

type Net = number | string;

interface Cell {
  type: string;
  parameters: Record<string, string>;
  port_directions: Record<string, string>;
  connections: Record<string, Net[]>;
}

/** A module of Yosys's `write_json`. */
export interface MappedModule {
  ports: Record<string, { direction: string; bits: Net[] }>;
  cells: Record<string, Cell>;
  netnames: Record<string, { hide_name: number; bits: Net[] }>;
}

/** How a signal on one input pin goes on: to the cell's outputs, or into a register. */
interface PinTiming {
  delay: number;
  isStored?: boolean;
  /** It comes by a dedicated wire. */
  isDirect?: boolean;
}

interface CellTiming {
  pin(name: string): PinTiming;
  /** When its outputs change after the clock. */
  launch: number;
}

const CARRY_BITS: Record<string, number> = { SB_CARRY: 1, CCU2C: 2, CARRY4: 4 };

function dspTiming({ parameters }: Cell, { multiplier, multiplierAdder }: FabricDelays): CellTiming {
  const has = (pattern: RegExp): boolean =>
    Object.entries(parameters).some(([key, value]) => pattern.test(key) && value.includes("1"));
  // An SB_MAC16's output 1 is its accumulator's register.
  const hasLast = has(/^PREG$/) || /^0*1$/.test(parameters.TOPOUTPUT_SELECT ?? "");
  const hasMiddle = has(/^(MREG|PIPELINE_16x16_MULT_REG[12])$/);
  const isRegistered = (pin: string): boolean => has(new RegExp(`^${pin[0]}_?REG$`));
  const hasFirst = isRegistered("A") || isRegistered("B");
  return {
    launch: hasLast ? 0 : hasMiddle ? multiplierAdder : hasFirst ? multiplier : 0,
    pin(name) {
      // `multiplier` includes the adder, which a middle register parts from it.
      if (/^[AB](\d*|CIN)$/.test(name)) {
        const isStored = hasLast || hasMiddle || isRegistered(name);
        return { delay: hasMiddle ? multiplier - multiplierAdder : hasLast || !isStored ? multiplier : 0, isStored };
      }
      if (!/^([CD]|PCIN)$/.test(name)) return { delay: 0, isStored: true };
      const isHeld = name !== "PCIN" && isRegistered(name);
      return { delay: isHeld ? 0 : multiplierAdder, isStored: hasLast || isHeld, isDirect: name === "PCIN" };
    },
  };
}

function timingOfCell(cell: Cell, delays: FabricDelays, comesByChain: (pin: string) => boolean): CellTiming {
  const { type } = cell;
  if (/^(SB_MAC|DSP|MULT)/.test(type)) return dspTiming(cell, delays);
  if (/^(SB_S?P?RAM|RAMB|URAM|P?DPW?16KD)/.test(type))
    return { launch: delays.ram, pin: () => ({ delay: delays.chainEntry, isStored: true }) };
  if (/^(SB_DFF|TRELLIS_FF|FD|SRL)/.test(type))
    return {
      launch: 0,
      pin: (name) => ({
        delay: /^(E|CE|R|S|LSR)$/.test(name) ? delays.enable : 0,
        isStored: true,
        isDirect: /^DI?$/.test(name),
      }),
    };
  const isDistributedRam = /^(RAM|TRELLIS_DPR)/.test(type);
  return {
    launch: 0,
    pin(name) {
      if (isDistributedRam && /^(W|DI|D$)/.test(name)) return { delay: delays.enable, isStored: true };
      if (/^(MUXF|PFUMX|L6MUX)/.test(type)) return { delay: delays.chainExit / 2, isDirect: true };
      if (!(type in CARRY_BITS))
        return comesByChain(name) ? { delay: delays.chainExit, isDirect: true } : { delay: delays.lut };
      if (/^CIN?$/.test(name) && comesByChain(name)) return { delay: CARRY_BITS[type] * delays.carry, isDirect: true };
      // A CARRY4's select comes from the LUT in its own slice, which has been counted.
      return name === "S" ? { delay: delays.chainEntry - delays.lut, isDirect: true } : { delay: delays.chainEntry };
    },
  };
}

/** Each net's shortest name among those of the RTL, if it has one. */
function netNames({ netnames, ports }: MappedModule): Map<Net, string> {
  const names = new Map<Net, string>();
  const rank = (name: string): number => (name in ports ? 0 : name.length);
  for (const [name, { hide_name, bits }] of Object.entries(netnames).sort(([a], [b]) => rank(b) - rank(a))) {
    if (hide_name) continue;
    for (const [index, net] of bits.entries()) names.set(net, bits.length > 1 ? `${name}[${index}]` : name);
  }
  return names;
}

const netsOf = ({ connections, port_directions }: Cell, direction: string): (readonly [pin: string, net: Net])[] =>
  Object.entries(connections).flatMap(([pin, nets]) =>
    port_directions[pin] === direction
      ? nets.filter((net) => typeof net === "number").map((net) => [pin, net] as const)
      : [],
  );

/** In ns, between ports and registers, with clock-to-output and set-up. The enable `en` is taken to be steady. */
export function mappedPath(module: MappedModule, delays: FabricDelays): PathStep[] {
  const cells = Object.values(module.cells);
  const chainBits = total(cells.map(({ type }) => CARRY_BITS[type] ?? 0));
  const luts = cells.filter(({ type }) => type === "LUT4").length;
  const drivers = new Map(cells.flatMap((cell) => netsOf(cell, "output").map(([, net]) => [net, cell])));
  const steady = new Set(["clk", "aclk", "en"].flatMap((name) => module.ports[name]?.bits ?? []));
  const reads = cells.flatMap((cell) => {
    const timing = timingOfCell(
      cell,
      delays,
      (pin) =>
        (drivers.get(cell.connections[pin][0])?.type ?? "") in CARRY_BITS &&
        (cell.type in CARRY_BITS || cell.type === "SB_LUT4"),
    );
    return netsOf(cell, "input").flatMap(([pin, net]) => (steady.has(net) ? [] : { cell, net, ...timing.pin(pin) }));
  });
  const readsOfNet = groupBy(reads, ({ net }) => net);
  const settled = new Map(
    cells.map((cell) => [
      cell,
      { time: timingOfCell(cell, delays, () => false).launch, from: undefined as Net | undefined },
    ]),
  );
  const timeOf = (net: Net): number => settled.get(drivers.get(net) as Cell)?.time ?? 0;
  const arrivalOf = ({ cell, net, delay, isDirect }: (typeof reads)[number]): number => {
    const leavesChain = /^(CARRY4|CCU2C)$/.test(drivers.get(net)?.type ?? "") && !(isDirect && cell.type in CARRY_BITS);
    const route = isDirect
      ? 0
      : routeDelay(delays, readsOfNet.get(net)?.length ?? 1, cell.type in CARRY_BITS ? chainBits : 0);
    const crowding = cell.type === "LUT4" ? crowdingDelay(delays, luts) : 0;
    return timeOf(net) + delay + route + crowding + (leavesChain ? delays.chainExit : 0);
  };

  const through = groupBy(
    reads.filter(({ isStored }) => !isStored),
    ({ cell }) => cell,
  );
  const unsettled = new Map(
    cells.map((cell) => [cell, through.get(cell)?.filter(({ net }) => drivers.has(net)).length ?? 0]),
  );
  const order = cells.filter((cell) => unsettled.get(cell) === 0);
  for (const cell of order) {
    const latest = leastBy(through.get(cell) ?? [], (read) => -arrivalOf(read));
    if (latest && arrivalOf(latest) > (settled.get(cell)?.time ?? 0))
      settled.set(cell, { time: arrivalOf(latest), from: latest.net });
    for (const { cell: reader, isStored } of netsOf(cell, "output").flatMap(([, net]) => readsOfNet.get(net) ?? [])) {
      if (isStored) continue;
      unsettled.set(reader, (unsettled.get(reader) ?? 0) - 1);
      if (unsettled.get(reader) === 0) order.push(reader);
    }
  }

  const names = netNames(module);
  const outputs = Object.values(module.ports).flatMap(({ direction, bits }) => (direction === "output" ? bits : []));
  const ends = [
    ...outputs.map((net) => ({ net, signal: "output", time: timeOf(net) })),
    ...reads
      .filter(({ isStored }) => isStored)
      .map((read) => ({ net: read.net, signal: read.cell.type, time: arrivalOf(read) })),
  ];
  const end = leastBy(ends, ({ time }) => -time);
  const path = [{ signal: end.signal, arrival: end.time + delays.register }];
  for (let net: Net | undefined = end.net; net !== undefined; net = settled.get(drivers.get(net) as Cell)?.from) {
    const [cell, name] = [drivers.get(net), names.get(net)];
    // Yosys calls a nameless net after a cell's type and pin.
    const isOwn = name !== undefined && !/_(SB_|LUT\d|CARRY4|CCU2C|PFUMX|L6MUX|MUXF|TRELLIS|FD[A-Z]{2}|INV)/.test(name);
    path.unshift({ signal: (isOwn ? name : cell?.type) ?? "constant", arrival: timeOf(net) });
  }
  return path;
}
