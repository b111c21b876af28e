// On an ASIC a kept gate is an instance of a small module that synthesis maps alone. A `keep` on its wire would do less:
// ABC still rewrites across such a wire, and loads it as if it were an output.

import type { Expression, Net, RtlModule } from "./tree.js";
import { wholeOf } from "./tree.js";

/** By formula: each operator in front of its operands, and a dot for each input. */
const NAMES: Record<string, string> = {
  "~.": "inv",
  "&..": "and2",
  "|..": "or2",
  "&.~.": "and2_inverting",
  "|.~.": "or2_inverting",
  "^..": "xor2",
  "~^..": "xnor2",
  "~&..": "nand2",
  "~|..": "nor2",
  "&&...": "and3",
  "~&&...": "nand3",
  "~||...": "nor3",
  "|.&..": "ao21",
  "~|.&..": "aoi21",
  "~&.|..": "oai21",
  "~|&..&..": "aoi22",
  "?...": "mux2",
};
const MARKS: Record<string, string | undefined> = { and: "&", or: "|", xor: "^", unequal: "^", equal: "~^" };

const pin = (name: string): Net => ({ name, width: 1, first: 0, isVariable: false, attributes: [] });

/** The gates of one design, each defined once. */
export class KeptGates {
  private readonly modules = new Map<string, RtlModule>();

  constructor(private readonly onNew: (module: RtlModule) => void) {}

  /** The module that computes a one-bit expression, and what to connect to its inputs. */
  gateFor(expression: Expression): { module: RtlModule; inputs: Expression[] } {
    const [inputs, nets]: [Expression[], Net[]] = [[], []];
    let formula = "";
    const onPins = (of: Expression): Expression => {
      const mark = of.kind === "binary" && of.left.width === 1 && MARKS[of.operator];
      formula += of.kind === "not" ? "~" : of.kind === "choice" ? "?" : mark || ".";
      if (of.kind === "not") return { ...of, of: onPins(of.of) };
      if (of.kind === "choice")
        return { ...of, select: onPins(of.select), ifOne: onPins(of.ifOne), ifZero: onPins(of.ifZero) };
      // Any XOR may meet an inverter in another instance; see `needsComparison`.
      if (mark)
        return {
          ...of,
          operator: of.operator === "xor" ? "unequal" : of.operator,
          left: onPins(of.left),
          right: onPins(of.right),
        };
      nets.push(pin(`in${inputs.push(of)}`));
      return wholeOf(nets[nets.length - 1]);
    };
    const [value, net] = [onPins(expression), pin("out")];
    const known = this.modules.get(formula);
    const module: RtlModule = known ?? {
      name: NAMES[formula] ?? "gate",
      purpose: "One gate. Synthesis maps it alone, and so leaves the structure around it as it is.",
      attributes: ["keep_hierarchy"],
      ports: [...nets.map((input) => ({ direction: "input", net: input }) as const), { direction: "output", net }],
      paragraphs: [[{ kind: "assignment", net, value, declares: false }]],
    };
    if (!known) this.onNew(module);
    this.modules.set(formula, module);
    return { module, inputs };
  }
}
