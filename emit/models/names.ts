// The names that C, C++ and Python keep for themselves.

import { CPP_WORDS, isReserved } from "../../netlist/names.js";
import { quoted, refuseOption } from "../../unit/usage-error.js";

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const PYTHON_KEYWORDS = words(`False None True and as assert async await break class continue def del elif else except
  finally for from global if import in is lambda nonlocal not or pass raise return try while with yield`);

/** Beside those that Verilog and Verilator reserve: keywords, and macros of compilers and of common headers. */
const C_WORDS = words(`char8_t co_await co_return co_yield consteval constinit reinterpret_cast typeof typeof_unqual
  size_t uint64_t offsetof errno stdin stdout stderr linux unix i386 NULL EOF BUFSIZ I INFINITY NAN DOMAIN OVERFLOW
  UNDERFLOW TRUE FALSE`);
const C_MACRO = /^(__|_[A-Z])|^(U?INT\w*|SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC|RAND)_(MIN|MAX|WIDTH)$/;

/** What the models' own code calls things. */
const OWN_WORDS = words(`state now next out inputs registers memories results following int bin parity
  memset memcpy memcmp word_at add_word add_product invert shift_left shift_right is_less multiply_halves
  run_clock results_owed input_turn`);

function isCWord(name: string): boolean {
  return CPP_WORDS.has(name) || C_WORDS.has(name) || C_MACRO.test(name);
}

/** Each port's name in the structs of C: its own, or with `port_` in front where C or C++ reserves that. */
export function memberNames(ports: readonly { name: string }[]): string[] {
  const taken = new Set(ports.map(({ name }) => name));
  return ports.map(({ name }) => {
    if (!isCWord(name)) return name;
    let member = `port_${name.replace(/^_+/, "")}`;
    while (taken.has(member)) member += "_";
    taken.add(member);
    return member;
  });
}

/** Gives distinct names to variables. They are in small letters, so that none is a macro. */
export class Variables {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  /** `block` tells it apart, if the name is taken. */
  add(wanted: string, block?: string): string {
    const plain = (text: string): string =>
      text
        .toLowerCase()
        .replace(/_+/g, "_")
        .replace(/^_(?=[a-z])/, "")
        .replace(/^_/, "v_");
    const isKept = (name: string): boolean =>
      isReserved(name) || isCWord(name) || PYTHON_KEYWORDS.has(name) || OWN_WORDS.has(name);
    let stem = isKept(plain(wanted)) ? `${plain(wanted)}_` : plain(wanted);
    if (block && this.taken.has(stem)) stem = plain(`${block}_${wanted}`);
    let name = stem;
    while (this.taken.has(name) || isKept(name)) {
      const count = (this.counts.get(stem) ?? 1) + 1;
      this.counts.set(stem, count);
      name = plain(`${stem}_v${count}`);
    }
    this.taken.add(name);
    return name;
  }
}

/** A model's file has the core's name, and would hide these from the model itself. */
const IMPORTED = { python: words("math operator sys decimal fractions numbers numpy"), c: words("stddef stdint") };

export function checkModelName(name: string, language: "c" | "python"): void {
  const refuse = (cause: string): never => refuseOption("name", `${quoted(name)} ${cause}; try ${name}_core.`);
  if (language === "python" && PYTHON_KEYWORDS.has(name))
    refuse("is a keyword of Python, which could not import the model");
  if (IMPORTED[language].has(name))
    refuse(`is ${language === "c" ? "a header of C" : "a module of Python"}, which the model's file would hide`);
}
