// Verilog's names in VHDL, which reserves other words, ignores case, and wants a letter or digit on each side of a `_`.

/** Reserved in any revision up to VHDL-2019, and what the RTL uses, which a name must not hide. */
const TAKEN = new Set(
  `abs access after alias all and architecture array assert assume assume_guarantee attribute begin block body buffer
  bus case component configuration constant context cover default disconnect downto else elsif end entity exit fairness
  file for force function generate generic group guarded if impure in inertial inherit inout is label library linkage
  literal loop map mod nand new next nor not null of on open or others out package parameter port postponed private
  procedure process property protected pure range record register reject release rem report restrict restrict_guarantee
  return rol ror select sequence severity shared signal sla sll sra srl strong subtype then to transport type
  unaffected units until use variable view vmode vpkg vprop vunit wait when while with xnor xor
  std_logic std_logic_vector ieee std work unsigned signed natural boolean string resize shift_left shift_right
  to_integer rising_edge choose bit_of keep keep_hierarchy async_reg x_interface_info x_interface_parameter`.split(
    /\s+/,
  ),
);

const BASIC_IDENTIFIER = /^[a-z](_?[a-z0-9])*$/i;

export function isPlainName(name: string): boolean {
  return BASIC_IDENTIFIER.test(name) && !TAKEN.has(name.toLowerCase());
}

function plain(name: string): string {
  const joined = name.replace(/_+/g, "_").replace(/^_/, "v_").replace(/_$/, "_v");
  return isPlainName(joined) ? joined : `${joined}_v`;
}

/** The names of one entity. */
export class Names {
  private readonly given = new Map<string, string>();
  private readonly taken = new Set<string>();

  /** The ports come first, so that theirs depend on nothing else; and of those, the ones that can stay as they are. */
  constructor(ports: readonly string[]) {
    for (const name of ports) if (isPlainName(name) && !this.taken.has(name.toLowerCase())) this.of(name);
    for (const name of ports) this.of(name);
  }

  of(name: string): string {
    const known = this.given.get(name) ?? this.fresh(name);
    this.given.set(name, known);
    return known;
  }

  /** For something that Verilog has no name for. */
  fresh(wanted: string): string {
    const stem = plain(wanted);
    let name = stem;
    for (let count = 2; this.taken.has(name.toLowerCase()); count++) name = `${stem}_v${count}`;
    this.taken.add(name.toLowerCase());
    return name;
  }
}

export function portNames(ports: readonly string[]): string[] {
  const names = new Names(ports);
  return ports.map((port) => names.of(port));
}

/** `M__adder` becomes `M_part_adder`, which is as unlikely to be another core's name. */
export function entityName(module: string): string {
  return plain(module.replace(/_(?=_)/g, "_part"));
}
