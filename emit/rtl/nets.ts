// The nets of one RTL module: their names, and which of their bits are read.

import { isReserved } from "../../netlist/names.js";
import type { Item, Net, Part } from "./tree.js";
import { concatOf, wholeOf } from "./tree.js";

/** A net with what is read of it: all of it, or the bits that are 1 in `bits`. */
class TrackedNet implements Net {
  isVariable = false;
  readonly attributes = [];
  #whole?: Part;
  #bits?: Uint8Array;

  constructor(
    public name: string,
    readonly width: number,
    readonly first: number,
  ) {}

  read(low: number, width: number): Part {
    if (width === this.width) {
      this.#whole ??= wholeOf(this);
      return this.#whole;
    }
    this.#bits ??= new Uint8Array(this.width);
    this.#bits.fill(1, low, low + width);
    return { kind: "part", net: this, low, width };
  }

  /** The highest first. */
  unread(): Part[] {
    const [bits, parts]: [Uint8Array | undefined, Part[]] = [this.#bits, []];
    if (this.#whole || !bits) return this.#whole ? [] : [wholeOf(this)];
    for (let low = bits.indexOf(0); low >= 0; ) {
      const end = bits.indexOf(1, low);
      parts.unshift({ kind: "part", net: this, low, width: (end < 0 ? this.width : end) - low });
      low = end < 0 ? -1 : bits.indexOf(0, end);
    }
    return parts;
  }
}

/** Not a bare number, which would read as a bit's index. */
function ordinal(count: number): string {
  return `${count}${(count % 100 < 10 || count % 100 > 20) && count % 10 < 4 ? ["th", "st", "nd", "rd"][count % 10] : "th"}`;
}

export class Nets {
  private readonly all: TrackedNet[] = [];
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
    const isFree = (name: string): boolean => !this.taken.has(name) && !isReserved(name);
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
    const net = new TrackedNet(name, width, first);
    this.taken.add(name);
    this.all.push(net);
    return net;
  }

  /** Notes that a part is read. */
  read(net: Net, low = 0, width = net.width): Part {
    return (net as TrackedNet).read(low, width);
  }

  /** Linters pass over what a wire named `*_unused` reads. */
  unusedWires(): Item[] {
    return this.all
      .filter((net) => net.unread().length > 0)
      .map((net) => {
        const value = concatOf(net.unread());
        return { kind: "assignment", net: this.add(`${net.name}_unused`, value.width), value, declares: true };
      });
  }
}
