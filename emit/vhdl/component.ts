// The declaration by which a VHDL design instantiates a Verilog core.

import { groupBy, largest } from "../../math/lists.js";
import type { ManifestPort } from "../manifest.js";
import { isPlainName } from "./names.js";

/** An extended identifier, between backslashes, may be any word and keeps its case. */
function identifiersFor(names: readonly string[]): string[] {
  const alike = groupBy(names, (name) => name.toLowerCase());
  return names.map((name) => {
    const folded = name.toLowerCase();
    return isPlainName(name) && alike.get(folded)?.length === 1 ? name : `\\${name}\\`;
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
