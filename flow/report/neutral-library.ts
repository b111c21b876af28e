// A cell library of no process: static CMOS gates by the method of logical effort, with areas by transistor count.
import templates from "#templates";

type GateModel = [
  name: string,
  logic: string,
  transistors: number,
  effort: number,
  parasitic: number,
  drives: number[],
];

/** A gate with an inverter behind it has the input load of its first stage, and both stages' own delay. */
const GATES: GateModel[] = [
  ["INV", "!A", 2, 1, 1, [1, 2, 4, 8]],
  ["BUF", "A", 4, 0.5, 3.5, [1, 2, 4, 8]],
  ["NAND2", "!(A&B)", 4, 4 / 3, 2, [1, 2]],
  ["NAND3", "!(A&B&C)", 6, 5 / 3, 3, [1]],
  ["NAND4", "!(A&B&C&D)", 8, 2, 4, [1]],
  ["NOR2", "!(A|B)", 4, 5 / 3, 2, [1, 2]],
  ["NOR3", "!(A|B|C)", 6, 7 / 3, 3, [1]],
  ["AND2", "A&B", 6, 2 / 3, 4.5, [1, 2]],
  ["OR2", "A|B", 6, 5 / 6, 5, [1, 2]],
  ["AOI21", "!((A&B)|C)", 6, 2, 7 / 3, [1, 2]],
  ["OAI21", "!((A|B)&C)", 6, 2, 8 / 3, [1, 2]],
  ["AOI22", "!((A&B)|(C&D))", 8, 2, 4, [1]],
  ["OAI22", "!((A|B)&(C|D))", 8, 2, 4, [1]],
  ["XOR2", "A^B", 10, 2.5, 5, [1]],
  ["XNOR2", "!(A^B)", 10, 2.5, 5, [1]],
  ["MUX2", "(A&!C)|(B&C)", 12, 1.5, 7, [1]],
];
const FLIP_FLOPS = [
  { name: "DFF", area: 6 },
  { name: "DFFR", area: 7, clears: true },
];

/** The delay unit of logical effort, in ns: an FO4 is five of them. The smallest inverter's input is 1 fF. */
const TAU = 0.02;
const LOADS = [0, 100];

export function neutralLibrary(): string {
  const gates = GATES.flatMap(([name, logic, transistors, effort, parasitic, drives]) =>
    drives.map((drive) => {
      const row = `"${LOADS.map((load) => (TAU * (parasitic + load / drive)).toFixed(4)).join(", ")}"`;
      return {
        name: `${name}_X${drive}`,
        area: (transistors / 4) * (0.5 + drive / 2),
        logic,
        inputs: [...new Set(logic.match(/[A-D]/g))],
        capacitance: (effort * drive).toFixed(3),
        table: `${row}, ${row}`,
      };
    }),
  );
  return templates.liberty({ gates, flipFlops: FLIP_FLOPS, loads: LOADS.join(", ") });
}
