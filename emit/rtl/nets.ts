// The nets of one RTL module: their names, and which of their bits are read.

import { CPP_WORDS, nameFault } from "../../netlist/names.js";
import type { Item, Net, Part } from "./tree.js";
import { concatOf } from "./tree.js";

export function isUsableName(name: string): boolean {
  return !CPP_WORDS.has(name) && !nameFault(name);
}

/** Not a bare number, which would read as a bit's index. */
function ordinal(count: number): string {
  return `${count}${(count % 100 < 10 || count % 100 > 20) && count % 10 < 4 ? ["th", "st", "nd", "rd"][count % 10] : "th"}`;
}

export class Nets {
  /** For each net, 1 for each bit that something reads. */
  private readonly reads = new Map<Net, Uint8Array>();
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  /** No signal may have the top module's name: Verilator would warn. */
  constructor(
    topModule: string,
    private readonly blockName = "net",
  ) {
    this.taken.add(topModule);
  }

  /** `wanted`; if that is taken, the same behind the name of the block that it comes from; and failing that, counted. */
  freshName(wanted: string, origin = this.blockName): string {
    const isFree = (name: string): boolean => !this.taken.has(name) && isUsableName(name);
    let name = isFree(wanted) || wanted.startsWith(origin) || wanted.startsWith("u_") ? wanted : `${origin}_${wanted}`;
    while (!isFree(name)) {
      const count = (this.counts.get(wanted) ?? 1) + 1;
      this.counts.set(wanted, count);
      name = `${wanted}_${ordinal(count)}`;
    }
    this.taken.add(name);
    return name;
  }

  add(wanted: string, width: number, origin?: string, first = 0): Net {
    return this.addNamed(this.freshName(wanted, origin), width, first);
  }

  /** For a name that is a promise to users. */
  addNamed(name: string, width: number, first = 0): Net {
    const net = { name, width, first, isVariable: false, attributes: [] };
    this.taken.add(name);
    this.reads.set(net, new Uint8Array(width));
    return net;
  }

  /** Notes that a part is read. */
  read(net: Net, low = 0, width = net.width): Part {
    this.reads.get(net)?.fill(1, low, low + width);
    return { kind: "part", net, low, width };
  }

  /** Linters pass over what a wire named `*_unused` reads. */
  unusedWires(): Item[] {
    return [...this.reads].flatMap(([net, read]): Item[] => {
      const parts: Part[] = [];
      for (let low = read.indexOf(0); low >= 0; ) {
        const end = read.indexOf(1, low);
        parts.unshift({ kind: "part", net, low, width: (end < 0 ? net.width : end) - low });
        low = end < 0 ? -1 : read.indexOf(0, end);
      }
      if (parts.length === 0) return [];
      const value = concatOf(parts);
      return [{ kind: "assignment", net: this.add(`${net.name}_unused`, value.width), value, declares: true }];
    });
  }
}
