// The declaration of a unit. Flags, help, checks, wrappers, test benches and documents all come from it.

import type * as z from "zod";
import type { SerialFormat } from "../blocks/stream/serial.js";
import type { NumberFormat, Row } from "../formats/number-format.js";
import type { Suite } from "../formats/suite.js";
import type { Random } from "../math/random.js";
import type { Balance } from "../netlist/graph.js";
import type { Module, Signal, Signals } from "../netlist/index.js";
import type { CommonInput, CommonOptions, OptionValues } from "./options.js";

/** A data port of a core. */
export interface Port {
  name: string;
  width: number;
  meaning: string;
  /** Unsigned, if left out. */
  format?: NumberFormat;
  /** What `run` applies if the user gives nothing; for modes and carries. */
  default?: bigint;
  /** An output that some operands leave without meaning, so that a short run may never compare it. */
  conditional?: boolean;
}

export function flagPort<const Name extends string>(name: Name, meaning: string): Port & { name: Name } {
  return { name, width: 1, meaning };
}

/** Inputs with the outputs that they must give. An output left out may be anything but unknown. */
export interface Trial {
  inputs: Row;
  expected: Partial<Row>;
  /** Where it comes from, for a failure's message: such as "row 7 of vectors.csv". */
  origin?: string;
}

/** For results that have many right answers. */
export interface Relation {
  /** Such as "u*a + v*b = g". */
  statement: string;
  holds(inputs: Row, outputs: Row): boolean;
  /** What a failure shows as expected, by output. Without it, the statement is shown. */
  wanted?(inputs: Row): Record<string, string>;
  /** The same test in plain operators, for the test bench that runs without Node. */
  circuit?(inputs: Signals, outputs: Signals): Signal;
  /** Instead of `circuit`, where right answers are few: those of each output. One that is left out may be anything. */
  accepted?(inputs: Row): Partial<Record<string, readonly bigint[]>>;
  /** Makes a far quicker test, for `prove` to try every input with. It passes most right results, and no wrong one. */
  quickTest?(): (inputs: Row, outputs: Row) => boolean;
}

/** The function in plain operators, for `prove`. A unit with a relation needs only `assume`, if that. */
export interface Specification {
  /** Whether the inputs are within what the unit promises. Codes that a port's format forbids need no mention. */
  assume?(inputs: Signals): Signal;
  /** Whether the outputs are right, such as `equal(y, add(a, b))`. */
  holds?(inputs: Signals, outputs: Signals): Signal;
  /** The same as equations between digits, which a generator's cells can be added up to. */
  balances?(inputs: Signals, outputs: Signals): Balance[];
}

/** Each result depends on its own inputs only: a function (`expect`), a relation, or both. */
export interface OperationModel {
  expect?(inputs: Row): Partial<Row>;
  relation?: Relation;
  specification?: Specification;
  /** Why the inputs are outside what the unit promises, if they are. */
  refuse?(inputs: Row): string | undefined;
  /** Worked examples with their published answers. They are simulated first. */
  examples?: readonly Trial[];
  /** Hard cases, beside the combinations of extreme values that every unit gets. */
  corners?(): Row[];
  /** Constrained random inputs. Ports that it leaves out are drawn by their format. */
  draw?(random: Random): Partial<Row>;
}

/** Beats that belong together, from reset. */
export interface Sequence {
  trials: Trial[];
  /** All the results in order, in place of the trials' own. A contract with a `rate` needs them. */
  results?: readonly Partial<Row>[];
  /** A check on all results together; returns what is wrong, if anything. */
  verdict?(results: readonly Row[]): string | undefined;
}

/** Results depend on earlier beats, as in frames or messages. */
export interface SequenceModel {
  /** A complete sequence of about `beats` beats, or the shortest there is. */
  sequence(random: Random, beats: number): Sequence;
  /** The results of any beats from reset, where they are a function of them. A user's own vectors are then checked too. */
  answer?(rows: readonly Row[]): Partial<Row>[];
}

/** What a unit's own `run` may do. */
export interface RunSession {
  /** Simulates the beats from reset. Each answer has the clocks at which its beat went in and its result came out. */
  exchange(rows: readonly Row[]): Promise<{ outputs: Row; acceptedAt: number; deliveredAt: number }[]>;
  readText(path: string): string;
}

/** A `name=value` that a unit's own `run` takes. */
export interface RunOperand {
  name: string;
  meaning: string;
  example: string;
  /** The value is a file's path, and the example is such a file's text. */
  isFile?: boolean;
}

export interface RunAnswer {
  /** Each result by name, as text. */
  outputs: Record<string, string>;
  clocks: number;
  /** Printed instead of `outputs`, for a result that is a file's worth of text. */
  text?: string;
  /** A remark on how the operands were read. */
  note?: string;
  /** Set if the RTL's answer is not the model's. */
  fault?: string;
}

/** A part of the datasheet that is the unit's own. */
export interface DatasheetSection {
  title: string;
  text?: string;
  /** Shown as they are, in a fixed-width font. */
  lines?: readonly string[];
  /** The headings, and then the rows. */
  table?: readonly (readonly string[])[];
}

/** What a unit computes, whatever its architecture. */
export interface Contract {
  /** One sentence, for the header of the Verilog. */
  description: string;
  /** What a user must know beyond that, such as the treatment of NaNs; a sentence each, for the datasheet. */
  rules?: readonly string[];
  /** What the core does that its options may not have meant; a sentence each. `generate` prints them. */
  warnings?(): string[];
  /** Further sections of the datasheet. */
  sections?(): DatasheetSection[];
  inputs: readonly Port[];
  outputs: readonly Port[];
  /** How many results each input has, in turn from a reset, over and over: [1, 0] halves the rate. By default [1]. */
  rate?: readonly number[];
  /** With a `rate` of one number: only the inputs whose bit `last` is 1 have those results. One must come within `mostInputs`. */
  frames?: { last: string; mostInputs: number };
  /** For a stream that carries its own tags: whether later inputs may be answered before this one. */
  isOvertaken?(inputs: Row): boolean;
  model: OperationModel | SequenceModel;
  /** A published file format that `--from` reads beside tables. */
  suite?: Suite;
  /** Serves `digitloom run name=value ...` where that is more than one beat. */
  run?(values: Readonly<Record<string, string>>, session: RunSession): Promise<RunAnswer>;
  /** What that `run` takes, for the playground's form. */
  runOperands?: readonly RunOperand[];
}

export function relationOf({ model }: Contract): Relation | undefined {
  return "sequence" in model ? undefined : model.relation;
}

export interface Paper {
  authors: string;
  title: string;
}

/** A number of clocks, or its bounds where it depends on the data. */
export type Clocks = number | { min: number; max: number };

interface Described {
  papers?: readonly Paper[];
  /** Where this circuit is not the paper's, a sentence each. */
  departures?: readonly string[];
  /** Builds the core's outputs from its inputs, both by port name. */
  circuit(inputs: Signals): Signals;
}

/** Combinational logic on the contract's ports, with no state but that of `delay`. It is pipelined or shared on request. */
export interface FeedForwardDesign extends Described {
  kind: "feed-forward";
  /**
   * For a contract with a `rate`: the circuit sees each input so many times in a row, and its `delay`s count each time.
   * It may also give the bit `out_kept`, which is 0 for results that are to be dropped.
   */
  steps?: number;
  /** With one clock, and the words of `hintWords` for its registers. */
  invariant?(): Invariant | undefined;
}

/** Also takes `start`, and gives `busy` and `done`. */
export interface IterativeDesign extends Described {
  kind: "iterative";
  /** From the clock that captures the operands to the clock of `done`, in which the next may start. */
  latency: Clocks;
  invariant?(): Invariant | undefined;
}

/** A hint for `prove`, which checks it: what holds of the registers in some clocks of an operation. */
export interface Invariant {
  /** The width of each, by its name in the Verilog. */
  registers: Record<string, number>;
  /** In rising order. The clock after the one that captures the operands is 1. */
  clocks: readonly number[];
  /** Further words that the statements are about, such as the specification's own steps. Each clock's follow from the `earlier` words. */
  witnesses(clock: number, registers: Signals, operands: Signals, earlier?: Signals): Signals;
  /** Statements about the registers and the witnesses, from which those of the next clock follow. */
  holds(clock: number, words: Signals, operands: Signals): InvariantStatements;
  /** The names of the words that `aligned` is about, in groups whose bits of one place belong together. With none, SAT takes the place of decision diagrams. */
  groups: readonly (readonly string[])[];
  /** The name of a narrow word, such as a shift's distance, for each value of which the `others` are shown apart. */
  cases?: string;
  /** The last statements show the results only if it is still known how the witnesses were made. */
  keepsLastWitnesses?: boolean;
  /** A step spans many clocks, but depends on so few bits that all their values can be tried. */
  byExhaustion?: boolean;
}

/** A hint for `prove`, which checks it: each cell of a row takes one step of the specification's algorithm, on whole words. */
export interface ArrayInvariant {
  /** The cell's module. It has an input for each lane and for `first`, and an output of that name with `_out`. */
  cell: string;
  begin(operands: Signals): Signals;
  step(words: Signals): Signals;
  /** What is true of the words between any two cells. */
  holds(words: Signals): Signal;
  /** What each lane carries in the first slots from a word's own first, until the next word begins. */
  lanes(words: Signals, slots: number): Signals;
}

export interface InvariantStatements {
  /** About sums of words that line up. The next clock's follow from these alone. */
  aligned: Signal[];
  others?: Signal[];
}

/** The contract's ports at a digit a clock, with `in_first` and `out_first`. */
export interface SerialDesign extends Described, Omit<SerialFormat, "digit"> {
  kind: "serial";
  digit?: number;
  /** From `in_first` to `out_first`. */
  latency: number;
  invariant?(): ArrayInvariant | undefined;
}

/** About a few clocks of a module that has the input `en`, from any state, while that is 1. */
export interface CellSpecification {
  /** The module's name, after the core's. */
  name: string;
  statement: string;
  /** The accumulator's, by their names in the Verilog. `holds` is about their step into the last clock. */
  registers: readonly string[];
  clocks: number;
  holds(clocks: readonly Signals[]): Signal;
  /** Inputs, such as a factor, for whose values in the first clock the statement is shown apart. */
  cases: readonly string[];
}

/** Takes `in_valid` and `out_ready`, and gives `in_ready` and `out_valid`, itself. */
export interface StreamDesign extends Described {
  kind: "stream";
  /** From a beat's acceptance to its result, at least 1, while neither side pauses. */
  latency: Clocks;
  /** From one acceptance to the next, while neither side pauses. */
  interval: Clocks;
  /** The most results that it can owe at one time. */
  capacity: number;
  /** The design has taken `--stages` and `--register-inputs` into account. */
  usesStages?: boolean;
  /** Every beat passes a `pipelineOf` that those options decide on. Its ranks are added to `latency` and `capacity`. */
  addsPipeline?: boolean;
  /** What `prove` shows of the module that the design repeats, where the whole is beyond it. */
  cell?: CellSpecification;
  /** A design with the same results in more clocks, which is tried if this one cannot meet `--frequency`. */
  withShorterPaths?(): StreamDesign;
}

export type StreamTiming = Pick<StreamDesign, "latency" | "interval" | "capacity">;

export type ChainClock = Pick<CommonOptions, "frequency" | "fo4">;

/** A stream whose timing is known only once its circuit has been built. `streamDesign` makes one. */
export interface ChainDesign extends Omit<StreamDesign, keyof StreamTiming> {
  /** The same design, with this clock for the cores that it places. */
  atClock(clock: ChainClock): ChainDesign;
  builtTiming(rate?: Contract["rate"]): StreamTiming;
}

/** Native ports of the paper's own, and an adapter that gives them a standard protocol on the contract's ports. */
export interface CustomDesign extends Described {
  kind: "custom";
  inputs: readonly Port[];
  outputs: readonly Port[];
  /** How to drive the native ports, in a few sentences. */
  protocol: string;
  /** The datasheet's timing diagram: for each port, what it carries in each clock, between spaces. `.` is nothing, `~` a run of clocks. */
  diagram?: Record<string, string>;
  latency: Clocks;
  interval: Clocks;
  /** `core()` is the finished native core; call it inside the adapter's `circuit`, to `instantiate` it. */
  adapter(core: () => Module): IterativeDesign | StreamDesign;
  /** The core cannot be stalled, so a stream adapter shows all of its protocol while every result is taken at once. */
  freeRunning?: boolean;
}

/** A unit's circuit, in one of the protocols. */
export type Design = FeedForwardDesign | IterativeDesign | SerialDesign | StreamDesign | ChainDesign | CustomDesign;

export type OptionsOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>> & CommonOptions;
export type InputOf<Shape extends z.ZodRawShape> = z.input<z.ZodObject<Shape>> & CommonInput;

/** A generator: its options, its contract and its design. */
export interface Unit<Name extends string = string, Shape extends z.ZodRawShape = z.ZodRawShape> {
  name: Name;
  /** One line, for `list`. */
  summary: string;
  /** The schema of the unit's own options. `carryIn` becomes the flag `--carry-in`. */
  options: Shape;
  /** Values for common options that this unit sets otherwise than the rest do, given what was asked for. */
  presets?(given: CommonInput): CommonInput;
  /** Refuses wrong combinations (`refuseOption`) and fills in defaults that depend on other options. */
  resolve?(options: OptionsOf<Shape>): OptionsOf<Shape>;
  /** For the default name and the manifest: the options whose values say more than shapes the hardware, each without that. */
  asBuilt?(options: OptionsOf<Shape>): OptionValues;
  /** Its ports, rules and golden model, for these options. */
  contract(options: OptionsOf<Shape>): Contract;
  /** Must be quick: the building is left to the design's `circuit`. */
  design(options: OptionsOf<Shape>): Design;
  /** Whether the simplifier may rearrange the circuit's sums and products. It may in a user's unit, unless this is false. */
  simplify?: boolean;
  /** Small cores that reach every architecture and option, for `check --all`. The first is the example in help. */
  sweep: readonly InputOf<Shape>[];
}

/** A unit whatever its options. */
export interface AnyUnit extends Omit<Unit, "resolve" | "asBuilt" | "contract" | "design" | "sweep"> {
  /** What `--unit` takes for it, if not its name: the module that a user's unit comes from. */
  source?: string;
  resolve?(options: CommonOptions): CommonOptions;
  asBuilt?(options: CommonOptions): OptionValues;
  contract(options: CommonOptions): Contract;
  design(options: CommonOptions): Design;
  sweep: readonly object[];
}
