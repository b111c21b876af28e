// Equal circuits are one module, under names that are true of every instance.

import { groupBy } from "../../math/lists.js";
import { withoutNumbers } from "../../netlist/name-hints.js";
import { isReserved, nameFault } from "../../netlist/names.js";
import type { RtlModule } from "./tree.js";

/** What two names both say: `a_exponent` and `b_exponent` give `exponent`, and `sum3` and `sum4` give `sum`. */
export function commonName(first: string, second: string): string {
  if (first === second) return first;
  const [own, other] = [first, second].map((name) => name.split("_"));
  const isIndex = (word: string): boolean => /^\d/.test(word);
  const sameIndexes = own.filter(isIndex).join() === other.filter(isIndex).join();
  return own
    .flatMap((word) => {
      if (isIndex(word)) return sameIndexes ? word : [];
      if (other.includes(word)) return word;
      return other.map(withoutNumbers).includes(withoutNumbers(word)) ? withoutNumbers(word) : [];
    })
    .join("_");
}

/** Nets and instances. */
interface Named {
  name: string;
}

export class Shapes {
  private readonly numbers = new Map<RtlModule, number>();
  private readonly shapes = new WeakMap<RtlModule, { text: string; named: Named[] }>();

  /** No net may have the top module's name. */
  constructor(private readonly topName: string) {}

  /** If `known` can stand for `module`, gives it names that suit both. */
  merge(known: RtlModule, module: RtlModule): boolean {
    const [own, other] = [known, module].map((each) => this.shapeOf(each));
    if (own.text !== other.text) return false;
    const common = own.named.map(({ name }, index) => commonName(name, other.named[index].name));
    const alike = groupBy(common, (name) => name);
    const names = common.map((name, index) => {
      const direction = known.ports[index]?.direction;
      return direction && alike.get(name)?.length !== 1 ? `${name}_${direction.replace("put", "")}` : name;
    });
    const isFit = (name: string, index: number): boolean =>
      name === own.named[index].name || (!nameFault(common[index]) && !isReserved(name) && name !== this.topName);
    if (new Set(names).size < names.length || !names.every(isFit)) return false;
    for (const [index, named] of own.named.entries()) named.name = names[index];
    return true;
  }

  /** A module without its comments, and with its own names replaced by their numbers. The ports are the first. */
  private shapeOf(module: RtlModule): { text: string; named: Named[] } {
    const known = this.shapes.get(module);
    if (known) return known;
    const named = new Map<Named, number>();
    const numberIn = <Key>(numbers: Map<Key, number>, key: Key): number =>
      numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    const text = JSON.stringify([module.attributes, module.ports, module.paragraphs], (key, value) => {
      if (typeof value === "bigint") return value.toString(36);
      if (key === "comment") return undefined;
      if (key === "module") return numberIn(this.numbers, value);
      const isNet = key === "net" || key === "clock";
      if (!value || !(isNet || value.kind === "instance")) return value;
      return named.get(value) ?? { ...value, name: numberIn(named, value) };
    });
    const shape = { text, named: [...named.keys()] };
    this.shapes.set(module, shape);
    return shape;
  }
}
