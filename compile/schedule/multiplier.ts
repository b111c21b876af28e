// A shared multiplier with its accumulator. Where it has clocks to spare, it takes one operand a digit at a time.
import { ceilLog2, widthOfRange } from "../../math/bits.js";
import { largest, range, total } from "../../math/lists.js";
import { unionOf, widthOf } from "../../math/range.js";
import { currentTarget } from "../../netlist/draft.js";
import type { Module, Signal, Signals } from "../../netlist/graph.js";
import { and, invertedIf, mux } from "../../netlist/logic.js";
import { defineModule, instantiate } from "../../netlist/module.js";
import { add } from "../../netlist/operators.js";
import { constant } from "../../netlist/signal.js";
import { dataRegister } from "../../netlist/state.js";
import { sumOf } from "../../netlist/sums.js";
import { concat, resize, shiftDown, shiftUp, zeros } from "../../netlist/wiring.js";
import { hardMultiplierOf } from "../../targets/target.js";
import type { BuiltOperator, Machine, Pipeliner } from "./operators.js";
import { commonConstant, fetched, withConstants } from "./operators.js";
import type { Job } from "./packing.js";
import { type Operand, operandRange, type Product } from "./products.js";
import type { Rounds, Timed } from "./rounds.js";
import type { Sources } from "./sources.js";
import type { Task } from "./timetable.js";

interface WordShape {
  width: number;
  signed: boolean;
}

interface Shape {
  /** Of a and of its partner, and of their sum. */
  part: WordShape;
  a: WordShape;
  b: WordShape;
  hasPreAdder: boolean;
  digits: number;
  digit: WordShape & { bits: number };
}

/** One clock of a job. */
interface Step {
  product: Product;
  digit: number;
  isFirst: boolean;
  /** The accumulator moves down by a digit first. */
  shifts: boolean;
  negative: boolean;
}

function shapeOf(operands: readonly Operand[]): WordShape {
  const all = unionOf(operands.map(operandRange));
  return { width: widthOf(all), signed: all.min < 0n };
}

function shapeFor(products: readonly Product[], turns: number): Shape {
  const [a, b] = [shapeOf(products.map((each) => each.a)), shapeOf(products.map((each) => each.b))];
  const dsp = hardMultiplierOf(currentTarget());
  // A hard multiplier gets no smaller with its operand, once that fits.
  const port =
    dsp && (a.width + Number(!a.signed) > Math.min(dsp.a, dsp.b) ? Math.min(dsp.a, dsp.b) : Math.max(dsp.a, dsp.b));
  const useful = !port
    ? b.width
    : b.width + Number(!b.signed && !dsp.unsigned) <= port
      ? 1
      : Math.ceil(b.width / (port - 1));
  const bits = Math.ceil(b.width / Math.min(useful, Math.floor(turns / products.length)));
  const digits = Math.ceil(b.width / bits);
  // Only the top digit has a sign. A top digit of one bit is taken away instead.
  const digit = digits === 1 ? b : { width: bits + Number(b.signed && bits > 1), signed: b.signed && bits > 1 };
  const part = shapeOf(products.flatMap((each) => each.pair ?? [each.a]));
  return { part, a, b, hasPreAdder: products.some(({ pair }) => pair), digits, digit: { ...digit, bits } };
}

function stepsOf(products: readonly Product[], { digits, digit: { bits }, b }: Shape): Step[] {
  return range(digits).flatMap((digit) =>
    products.map((product, index) => ({
      product,
      digit,
      isFirst: digit === 0 && index === 0,
      shifts: digit > 0 && index === 0,
      negative: product.negative !== (b.signed && bits === 1 && digits > 1 && digit === digits - 1),
    })),
  );
}

const placed = (word: Signal, { signed, shift }: Operand, width: number): Signal =>
  shiftUp(resize(word, width, signed), shift);

/** What one of the multiplier's inputs takes in a step: a word of the design, and how to shape it. */
type Feed = (step: Step) => readonly [word: Signal, shape: (word: Signal) => Signal];

function feedsOf({ part, digits, digit: digitShape, hasPreAdder }: Shape): Record<string, Feed> {
  const { bits, width } = digitShape;
  const whole = (operand: Operand): ReturnType<Feed> => [operand.word, (word) => placed(word, operand, part.width)];
  const same = (word: Signal): ReturnType<Feed> => [word, (value) => value];
  return {
    a: ({ product }) => whole(product.pair?.[0] ?? product.a),
    ...(hasPreAdder && {
      partner: ({ product: { pair } }) => (pair ? whole(pair[1]) : same(zeros(part.width))),
      subtracts: ({ product }) => same(constant(1, product.pair?.[1].negative ?? false)),
    }),
    b: ({ product: { b }, digit }) => [
      b.word,
      (word) => resize(placed(word, b, digits * bits).split(bits)[digit], width, digit === digits - 1),
    ],
  };
}

function multiplierLogic({ part, a, digit, hasPreAdder }: Shape): Module {
  const inputs: Record<string, number> = {
    a: part.width,
    ...(hasPreAdder && { partner: part.width, subtracts: 1 }),
    b: digit.width,
  };
  const build = (given: Signals): Signals => {
    const [first, second] = [given.a, given.partner ?? given.a].map((word) => resize(word, a.width, part.signed));
    const word = hasPreAdder ? add(first, invertedIf(given.subtracts, second), given.subtracts).named("presum") : first;
    const factors = [
      { word, signed: a.signed },
      { word: given.b, signed: digit.signed },
    ] as const;
    return { product: sumOf(a.width + (digit.width === 1 && !digit.signed ? 0 : digit.width), [{ factors }]) };
  };
  return defineModule("multiplier", inputs, build, "A multiplier that several products share.");
}

type TimedStep = Step & { time: number; job: Job };

/** Adds up each job's products. With digits, the lowest come first, and the bits that are complete move out below. */
function accumulated(
  name: string,
  rounds: Rounds,
  shape: Shape,
  steps: readonly TimedStep[],
  { product, out_valid }: Signals,
): Signal {
  const { a, digit, digits } = shape;
  const jobs = [...new Set(steps.map(({ job }) => job))];
  const timesOf = (some: readonly TimedStep[]): number[] => some.map(({ time }) => time);
  const flag = (key: "isFirst" | "shifts" | "negative", among = steps): Signal =>
    rounds.flag(timesOf(among.filter((step) => step[key])), timesOf(among.filter((step) => !step[key])));
  const isSigned = a.signed || digit.signed || steps.some(({ negative, job }) => negative || job.offset < 0n);
  const exactWidth = ({ products, offset }: Job): number => {
    const width = a.width + digit.bits + ceilLog2(products.length) + Number(isSigned);
    return offset === 0n ? width : Math.max(width, widthOfRange(offset, offset) + 1) + 1;
  };

  const sum = dataRegister(`${name}_sum`, largest(jobs.map((job) => (digits > 1 ? exactWidth(job) : job.node.width))));
  const { width } = sum;
  const starts = steps
    .filter(({ isFirst }) => isFirst)
    .map(({ time, job }): Timed => [time, constant(width, BigInt.asUintN(width, job.offset))]);
  const moved = digits > 1 ? resize(sum.slice(width - 1, digit.bits), width, isSigned) : sum;
  const carried = mux(
    flag(
      "shifts",
      steps.filter(({ isFirst }) => !isFirst),
    ),
    moved,
    sum,
  );
  const before = mux(flag("isFirst"), rounds.multiplexed(`${name}_start`, starts), carried).named(`${name}_before`);
  const negative = flag("negative");
  const next = add(before, invertedIf(negative, resize(product, width, a.signed || digit.signed)), negative);
  sum.set(mux(and(rounds.running, out_valid).named(`${name}_adds`), next, sum));
  if (digits === 1) return sum;

  const low = dataRegister(`${name}_low`, (digits - 1) * digit.bits);
  low.set(
    mux(rounds.during(timesOf(steps.filter(({ shifts }) => shifts))), shiftDown(low, resize(sum, digit.bits)), low),
  );
  return resize(concat(sum, low), largest(jobs.map(({ node }) => node.width)), isSigned);
}

/** It has `turns` clocks for its jobs. */
export function sharedMultiplier(
  name: string,
  jobs: readonly Job[],
  turns: number,
  sources: Sources,
  pipelined: Pipeliner,
): BuiltOperator {
  const shape = shapeFor(
    jobs.flatMap(({ products }) => products),
    turns,
  );
  const feeds = Object.entries(feedsOf(shape));
  // Old samples first: the newest, and other tasks' results, are the last to be there.
  const lateness = ({ a, pair, b }: Product): number =>
    Math.max(
      ...[...(pair ?? [a]), b]
        .flatMap(({ word }) => sources.behindOperand(word))
        .map((leaf) => -(sources.places.get(leaf)?.age ?? -leaf.id)),
    );
  const plans = jobs.map((job) => {
    for (const { a, pair, b } of job.products) for (const { word } of [...(pair ?? [a]), b]) sources.lookUp(word);
    const products = job.products.map((product) => ({ product, key: lateness(product) })).sort((x, y) => x.key - y.key);
    const steps = stepsOf(
      products.map(({ product }) => product),
      shape,
    );
    const task: Task = {
      name: `${job.node.name}`,
      steps: steps.map((step) => feeds.map(([, feed]) => feed(step)[0])),
      gives: [job.node],
    };
    return { job, steps, task };
  });

  const constantIn = (feed: Feed): Signal | undefined => {
    const all = plans.flatMap(({ steps }) => steps.map(feed));
    return all.some(([word]) => word.owner) ? undefined : commonConstant(all.map(([word, shaped]) => shaped(word)));
  };
  const constants = Object.fromEntries(feeds.map(([port, feed]) => [port, constantIn(feed)]));
  const { module, ranks } = pipelined(withConstants(multiplierLogic(shape), constants), true);
  const accumulates = plans.some(({ job, steps }) => steps.length > 1 || steps[0].negative || job.offset !== 0n);

  const operand = ({ rounds, values }: Machine, port: string, feed: Feed, steps: readonly TimedStep[]): Signal => {
    const [first, shaped] = feed(steps[0]);
    const isOneWord =
      port === "a" &&
      steps.every(
        (step) =>
          feed(step)[0] === first &&
          step.product.a.shift === steps[0].product.a.shift &&
          !step.product.pair &&
          step.product.a.signed === steps[0].product.a.signed,
      );
    if (
      isOneWord &&
      values.standsThrough(
        first,
        steps.map(({ time }) => time + 1),
      )
    )
      return shaped(values.at(first, steps[0].time + 1));
    const timed = steps.map((step): Timed => [step.time, values.operandAt(feed(step)[0], step.time, feed(step)[1])]);
    return fetched(rounds, `${name}_${port}`, timed);
  };
  const count = total(jobs.map(({ products }) => products.length));
  return {
    name,
    purpose: `${shape.a.width} x ${shape.digit.width} bits, for ${count} product${count > 1 ? "s" : ""}${shape.digits > 1 ? ` of ${shape.digits} digits` : ""}`,
    tasks: plans.map(({ task }) => task),
    latency: 1 + ranks + Number(accumulates),
    build(machine) {
      const { rounds, startOf } = machine;
      const steps = plans.flatMap(({ job, task, steps: own }) =>
        own.map((step, index) => ({ ...step, job, time: startOf(task) + index })),
      );
      const operands = feeds.flatMap(([port, feed]) =>
        constants[port] ? [] : [[port, operand(machine, port, feed, steps)]],
      );
      const controls = { en: rounds.running, in_valid: rounds.during(steps.map(({ time }) => time + 1)) };
      const outputs = instantiate(module, { ...controls, ...Object.fromEntries(operands) }, name);
      const later = steps.map((step) => ({ ...step, time: step.time + 1 + ranks }));
      const result = accumulates ? accumulated(name, rounds, shape, later, outputs) : outputs.product;
      return jobs.map(({ node }) => [resize(result, node.width, shape.a.signed || shape.digit.signed)]);
    },
  };
}
