// A flat netlist of simple gates, as Yosys writes it, in a form that is quick to evaluate 32 vectors at a time.
import { ToolError } from "../tools/process.js";
import { runYosys } from "../tools/yosys.js";

export interface GateNetlist {
  netCount: number;
  /** Five numbers for each gate, in an order of evaluation: its kind, its output and three inputs. */
  gates: Int32Array;
  /** Each flip-flop's input and output. */
  flipFlops: Int32Array;
  /** The nets of each port, lowest bit first. */
  inputs: Record<string, number[]>;
  outputs: Record<string, number[]>;
}

export const [FALSE_NET, TRUE_NET] = [0, 1];
const [AND, OR, XOR, NOT, MUX] = [0, 1, 2, 3, 4];
export const GATE = { AND, OR, XOR, NOT, MUX };
const KINDS: Record<string, number> = { $_AND_: AND, $_OR_: OR, $_XOR_: XOR, $_NOT_: NOT, $_MUX_: MUX };

/** Reduces any synthesizable design to the gates above and plain flip-flops, without optimising it. */
function gateScript(files: readonly string[], top: string, output: string): string {
  return [
    `read_verilog ${files.join(" ")}`,
    `hierarchy -check -top ${top}`,
    "setattr -mod -unset keep_hierarchy",
    "setattr -unset keep_hierarchy",
    "proc -norom -noopt",
    "flatten",
    "memory_collect",
    "memory_map",
    "async2sync",
    "techmap",
    "dffunmap",
    `write_blif -icells -conn -impltf -top ${top} ${output}`,
  ].join("\n");
}

/** Sorts by level, and within a level by kind, so that the evaluator's branches are predictable. */
function inEvaluationOrder(gates: number[][], netCount: number): Int32Array {
  const isDriven = new Uint8Array(netCount);
  for (const gate of gates) isDriven[gate[1]] = 1;
  const readers = Array.from({ length: netCount }, (): number[] => []);
  const unsettled = gates.map(
    (gate, index) => gate.slice(2).filter((net) => isDriven[net] && readers[net].push(index)).length,
  );
  const order: number[] = [];
  let level = [...gates.keys()].filter((index) => unsettled[index] === 0);
  while (level.length > 0) {
    for (const index of level.sort((a, b) => gates[a][0] - gates[b][0])) order.push(index);
    level = level.flatMap((index) => readers[gates[index][1]].filter((reader) => --unsettled[reader] === 0));
  }
  if (order.length < gates.length) throw new ToolError("the design has a combinational loop");
  return Int32Array.from(order.flatMap((index) => gates[index]));
}

function parseBlif(text: string): GateNetlist {
  const lines = text.split("\n").map((line) => line.trim().split(" "));
  const aliases = new Map(lines.flatMap(([keyword, from, to]) => (keyword === ".conn" ? [[to, from]] : [])));
  const numbers = new Map([
    ["$false", FALSE_NET],
    ["$true", TRUE_NET],
  ]);
  const netOf = (name = "$false"): number => {
    let source = name;
    for (let hops = 0; aliases.has(source) && hops <= aliases.size; hops++) source = aliases.get(source) ?? source;
    if (!numbers.has(source)) numbers.set(source, numbers.size);
    return numbers.get(source) ?? FALSE_NET;
  };
  const ports = { ".inputs": {} as GateNetlist["inputs"], ".outputs": {} as GateNetlist["outputs"] };
  const gates: number[][] = [];
  const flipFlops: number[] = [];
  for (const [keyword, ...words] of lines) {
    if (keyword === ".inputs" || keyword === ".outputs") {
      for (const word of words) {
        const name = word.replace(/\[\d+\]$/, "");
        if (!Object.hasOwn(ports[keyword], name)) ports[keyword][name] = [];
        ports[keyword][name].push(netOf(word));
      }
    } else if (keyword === ".subckt") {
      const [type, ...links] = words;
      const pin = (name: string): number => netOf(links.find((link) => link.startsWith(`${name}=`))?.slice(2));
      if (type in KINDS) gates.push([KINDS[type], pin("Y"), pin("A"), pin("B"), pin("S")]);
      else if (type === "$_DFF_P_" && pin("C") === netOf("clk")) flipFlops.push(pin("D"), pin("Q"));
      else if (type !== "$scopeinfo")
        throw new ToolError(
          `the builtin simulator runs only gates and flip-flops on the rising edge of clk, not this ${type}`,
        );
    }
  }
  const netCount = numbers.size;
  return {
    netCount,
    gates: inEvaluationOrder(gates, netCount),
    flipFlops: Int32Array.from(flipFlops),
    inputs: ports[".inputs"],
    outputs: ports[".outputs"],
  };
}

/** Has Yosys (the bundled one, unless a `program` is given) read Verilog texts. */
export async function readGates(
  sources: readonly string[],
  top: string,
  program?: string,
  seconds?: number,
): Promise<GateNetlist> {
  const files = Object.fromEntries(sources.map((text, index) => [`design${index}.v`, text]));
  const script = gateScript(Object.keys(files), top, "gates.blif");
  return parseBlif((await runYosys({ script, files, outputs: ["gates.blif"] }, program, seconds)).files["gates.blif"]);
}

/** Bit i of every net belongs to lane i. */
export function settle(gates: Int32Array, nets: Int32Array): void {
  for (let at = 0; at < gates.length; at += 5) {
    const kind = gates[at];
    const a = nets[gates[at + 2]];
    const b = nets[gates[at + 3]];
    if (kind === AND) nets[gates[at + 1]] = a & b;
    else if (kind === XOR) nets[gates[at + 1]] = a ^ b;
    else if (kind === OR) nets[gates[at + 1]] = a | b;
    else if (kind === NOT) nets[gates[at + 1]] = ~a;
    else nets[gates[at + 1]] = a ^ ((a ^ b) & nets[gates[at + 4]]);
  }
}
