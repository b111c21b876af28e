// The wires of one Verilog module: their names, and which of their bits are read.
import { chunks, groupBy } from "../../math/lists.js";
import { CPP_WORDS, nameFault } from "../../netlist/names.js";
import type { Label, Signal } from "../../netlist/signal.js";

export interface Net {
  readonly name: string;
  readonly width: number;
  /** The index of its lowest bit in Verilog. */
  first?: number;
  /** 1 for each bit that something reads. */
  readonly read: Uint8Array;
}

/** Some neighbouring bits of a net. */
export interface Part {
  readonly net: Net;
  readonly low: number;
  readonly width: number;
}

export function labelText({ base, index }: Label): string {
  return index === undefined ? base : `${base}_${index}`;
}

/** `[7:0] `, or nothing for one bit. */
export function rangeOf(width: number, first = 0): string {
  return width === 1 ? "" : `[${first + width - 1}:${first}] `;
}

/** Writes a part, and notes that it is read. */
export function readPart({ net, low, width }: Part): string {
  net.read.fill(1, low, low + width);
  if (width === net.width) return net.name;
  const from = low + (net.first ?? 0);
  return width === 1 ? `${net.name}[${from}]` : `${net.name}[${from + width - 1}:${from}]`;
}

export class Nets {
  private readonly all: Net[] = [];
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  /** No signal may have the top module's name: Verilator would warn. */
  constructor(
    topModule: string,
    private readonly blockName = "net",
  ) {
    this.taken.add(topModule);
  }

  /** `wanted`; if that is taken, the same behind the name of the block that it comes from; and failing that, with a number. */
  freshName(wanted: string, origin = this.blockName): string {
    const isFree = (name: string): boolean => !this.taken.has(name) && !CPP_WORDS.has(name) && !nameFault(name);
    let name = isFree(wanted) || wanted.startsWith(origin) || wanted.startsWith("u_") ? wanted : `${origin}_${wanted}`;
    while (!isFree(name)) {
      const count = (this.counts.get(wanted) ?? 1) + 1;
      this.counts.set(wanted, count);
      name = `${wanted}_${count}`;
    }
    this.taken.add(name);
    return name;
  }

  add(wanted: string, width: number, origin?: string): Net {
    return this.addNamed(this.freshName(wanted, origin), width);
  }

  /** For a name that is a promise to users. */
  addNamed(name: string, width: number): Net {
    const net = { name, width, read: new Uint8Array(width) };
    this.taken.add(name);
    this.all.push(net);
    return net;
  }

  /** For each net with unread bits, those bits, lowest first. */
  unread(): Part[][] {
    return this.all.flatMap((net) => {
      const parts: Part[] = [];
      for (let low = net.read.indexOf(0); low >= 0; ) {
        const end = net.read.indexOf(1, low);
        parts.push({ net, low, width: (end < 0 ? net.width : end) - low });
        low = end < 0 ? -1 : net.read.indexOf(0, end);
      }
      return parts.length > 0 ? [parts] : [];
    });
  }
}

/** One port of a block: a signal, or neighbouring bits of a named word. */
export interface Bus {
  readonly name: string;
  readonly signals: Signal[];
}

// Icarus wakes every reader of a vector whenever one bit changes, so very wide buses simulate slowly.
const WIDEST_BUS = 64;

/** Gathers the bits `sum_0`, `sum_1`, ... into the port `sum`. */
export function busesOf(signals: Iterable<Signal>, labelOf: (signal: Signal) => Label): Bus[] {
  const indexOf = (signal: Signal): number => labelOf(signal).index ?? 0;
  const isBit = (signal: Signal): boolean => signal.width === 1 && labelOf(signal).index !== undefined;
  const families = groupBy(
    [...signals].sort((a, b) => a.id - b.id),
    (signal) => (isBit(signal) ? labelOf(signal).base : signal),
  );
  return [...families.values()].flatMap((family) => {
    family.sort((a, b) => indexOf(a) - indexOf(b));
    const runs: Signal[][] = [];
    family.forEach((signal, position) => {
      if (position === 0 || indexOf(signal) !== indexOf(family[position - 1]) + 1) runs.push([]);
      runs[runs.length - 1].push(signal);
    });
    return runs
      .flatMap((run) => chunks(run, WIDEST_BUS))
      .map((run) => {
        const label = labelOf(run[0]);
        const low = indexOf(run[0]);
        if (run.length === 1) return { name: labelText(label), signals: run };
        const isWhole = low === 0 && run.length === family.length;
        return { name: isWhole ? label.base : `${label.base}_${low + run.length - 1}_${low}`, signals: run };
      });
  });
}
