import templates from "#templates";
import { bitField } from "../math/bits.js";
import { range, total } from "../math/lists.js";
import type { Port, Trial } from "../unit/unit.js";
import { type BenchShape, DICE_SEED, GLITCH_PERIOD, STEP, type Step } from "./bench-script.js";
import { bodyLine, literal, rangeOf } from "./verilog.js";

/** Verilator prints and scans no more than 8192 bits of one argument. */
const WIDEST_PRINT = 4096;
const STEP_HEADER_BITS = 9 + 32;

const netOf = (port: Port): string => `port_${port.name}`;
const widthOf = (ports: readonly Port[]): number => total(ports.map((port) => port.width));
const braced = (parts: readonly string[]): string => `{${parts.join(", ")}}`;

function pinsOf({ clocked, reset, strobe, flush, handshake, inputs, outputs }: BenchShape): string[] {
  const control = {
    ...(clocked && { clk: "clk" }),
    ...(reset && { [reset.port]: reset.activeLow ? "!reset_pin" : "reset_pin" }),
    ...(strobe && { [strobe]: "strobe" }),
    ...(flush && { flush: "flush" }),
    ...(handshake === "iterative" && { busy: "busy", done: "has_result" }),
    ...(handshake === "stream" && { in_ready: "can_accept", out_valid: "has_result", out_ready: "ready" }),
  };
  const data = [...inputs, ...outputs].map((port) => [port.name, netOf(port)]);
  return [...Object.entries(control), ...data].map(([pin, net]) => `.${pin}(${net})`);
}

function playerView(name: string, shape: BenchShape): object {
  const { inputs, outputs, handshake } = shape;
  const portView = (port: Port): object => ({ name: port.name, net: netOf(port), range: rangeOf(port.width) });
  return {
    ...shape,
    name,
    flags: STEP,
    dice: DICE_SEED,
    glitchPeriod: GLITCH_PERIOD,
    handshake: handshake !== "none",
    [handshake]: true,
    pins: pinsOf(shape),
    inputs: inputs.map(portView),
    outputs: outputs.map(portView),
    allInputs: braced(inputs.map(netOf)),
    unknownInputs: `{${widthOf(inputs)}{1'bx}}`,
    allOutputs: braced(outputs.map(netOf)),
    outputsTop: widthOf(outputs) - 1,
    stepFields: braced(["flags", "clocks", ...inputs.map(netOf)]),
    stepTop: STEP_HEADER_BITS + widthOf(inputs) - 1,
  };
}

/** A step is written as words of one size, the highest first. */
function stepWordsOf({ inputs }: BenchShape): { wordCount: number; wordBits: number } {
  const bits = STEP_HEADER_BITS + widthOf(inputs);
  return { wordCount: Math.ceil(bits / WIDEST_PRINT), wordBits: Math.min(bits, WIDEST_PRINT) };
}

/** A bench that reads its steps from a file and logs what the core does. */
export function loggingBench(name: string, shape: BenchShape): string {
  const logged = shape.outputs.flatMap((port) =>
    range(Math.ceil(port.width / WIDEST_PRINT))
      .reverse()
      .map((piece, position) => {
        const high = Math.min((piece + 1) * WIDEST_PRINT, port.width) - 1;
        return `"${position === 0 ? " " : ""}%h", ${netOf(port)}${port.width > WIDEST_PRINT ? `[${high}:${piece * WIDEST_PRINT}]` : ""}`;
      }),
  );
  const stepWords = stepWordsOf(shape);
  return templates.testbench({
    ...playerView(name, shape),
    logged,
    ...stepWords,
    wordTop: stepWords.wordBits - 1,
    lineTop: stepWords.wordBits * stepWords.wordCount - 1,
  });
}

/** The file that a logging bench reads. */
export function stepsFile(shape: BenchShape, steps: readonly Step[]): string {
  const { wordCount, wordBits } = stepWordsOf(shape);
  const lines = steps.map(({ flags, clocks, data }) => {
    const header = (BigInt(flags) << 32n) | BigInt(clocks);
    const step = shape.inputs.reduce((word, port) => (word << BigInt(port.width)) | data[port.name], header);
    if (wordCount === 1) return step.toString(16);
    const words = range(wordCount).map((word) => bitField(step, word * wordBits, wordBits).toString(16));
    return words.reverse().join(" ");
  });
  return `${lines.join("\n")}\n`;
}

export function flagNames(flags: number): string[] {
  const fieldOf = (flag: number): number => [STEP.SINK_NEVER, STEP.UNTIL_OFFERED].find((field) => flag & field) ?? flag;
  return Object.entries(STEP).flatMap(([name, flag]) => ((flags & fieldOf(flag)) === flag ? [name] : []));
}

export interface SelfCheck {
  /** The name in the verdict. */
  core: string;
  steps: readonly Step[];
  /** One for each result that the bench will see. */
  results: readonly Trial[];
  vectors: number;
  /** A module with the data ports as inputs, whose output `holds` judges a result. */
  judge?: string;
  /** The outputs of which the model says nothing. The bench then fails, since its PASS would mean too little. */
  unchecked?: string;
}

/** A bench that holds its vectors and needs nothing but a Verilog simulator. */
export function selfCheckingBench(
  name: string,
  shape: BenchShape,
  { core, steps, results, vectors, judge, unchecked }: SelfCheck,
): string {
  const { inputs, outputs } = shape;
  const operands = judge ? inputs : [];
  const literals = (ports: readonly Port[], row: Trial["expected"]): string[] =>
    ports.map((port) => literal(port.width, row[port.name] ?? 0n));
  const stepLines = steps.map(
    ({ flags, clocks, data }, index) =>
      `steps[${index}] = ${braced([flagNames(flags).join(" | ") || "9'd0", `32'd${clocks}`, ...literals(inputs, data)])};`,
  );
  const resultLines = results.map((trial, index) => {
    const compared = `${outputs.length}'b${outputs
      .map((port) => Number(trial.expected[port.name] !== undefined))
      .reverse()
      .join("")}`;
    return `results[${index}] = ${braced([compared, ...literals(outputs, trial.expected), ...literals(operands, trial.inputs)])};`;
  });
  const judgePins = [
    ...inputs.map((port) => `.${port.name}(given_${port.name})`),
    ...outputs.map((port) => `.${port.name}(${netOf(port)})`),
  ];
  const check = {
    lines: [...stepLines, ...resultLines].map((line) => bodyLine(`    ${line}`)),
    resultFields: braced([
      "compared",
      ...outputs.map((port) => `want_${port.name}`),
      ...operands.map((port) => `given_${port.name}`),
    ]),
    resultTop: outputs.length + widthOf(outputs) + widthOf(operands) - 1,
    lastStep: steps.length - 1,
    careTop: outputs.length - 1,
    lastResult: results.length - 1,
    core,
    latency: shape.latency,
    vectors,
    unchecked,
    judge: judge && { name: judge, pins: [...judgePins, ".holds(relation_holds)"].join(", ") },
  };
  return templates.testbench({ ...playerView(name, shape), check });
}
