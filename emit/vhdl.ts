// The declaration by which a VHDL design instantiates a core.

import { groupBy, largest } from "../math/lists.js";
import type { ManifestPort } from "./manifest.js";

/** Reserved in any revision up to VHDL-2019, and the two types, which a name must not hide. */
const TAKEN = new Set(
  `abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer
  bus case component configuration constant context cover default disconnect downto else elsif end entity exit fairness
  file for force function generate generic group guarded if impure in inertial inherit inout is label library linkage
  literal loop map mod nand new next nor not null of on open or others out package parameter port postponed private
  procedure process property protected pure range record register reject release rem report restrict restrict_guarantee
  return rol ror select sequence severity shared signal sla sll sra srl strong subtype then to transport type
  unaffected units until use variable view vmode vpkg vprop vunit wait when while with xnor xor
  std_logic std_logic_vector`.split(/\s+/),
);

const BASIC_IDENTIFIER = /^[a-z](_?[a-z0-9])*$/i;

/** An extended identifier, between backslashes, may be any word and keeps its case. */
function identifiersFor(names: readonly string[]): string[] {
  const alike = groupBy(names, (name) => name.toLowerCase());
  return names.map((name) => {
    const folded = name.toLowerCase();
    return BASIC_IDENTIFIER.test(name) && !TAKEN.has(folded) && alike.get(folded)?.length === 1 ? name : `\\${name}\\`;
  });
}

export function componentLines(module: string, ports: readonly ManifestPort[]): string[] {
  const names = identifiersFor(ports.map(({ name }) => name));
  const column = largest(names.map(({ length }) => length));
  const declarations = ports.map(({ direction, width }, index) => {
    const type = width === 1 ? "std_logic" : `std_logic_vector(${width - 1} downto 0)`;
    const ending = index < ports.length - 1 ? ";" : "";
    return `    ${names[index].padEnd(column)} : ${direction === "input" ? "in " : "out"} ${type}${ending}`;
  });
  return [`component ${identifiersFor([module])[0]} is`, "  port (", ...declarations, "  );", "end component;"];
}
