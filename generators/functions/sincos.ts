import { Fixed } from "../../blocks/fixed/fixed.js";
import type { Vector } from "../../blocks/functions/cordic.js";
import { inverseGain, stepAngle, turned } from "../../blocks/functions/cordic.js";
import { evaluated, signedFloor } from "../../blocks/functions/evaluator.js";
import { economyOf } from "../../blocks/functions/truncated-product.js";
import type { FixedFormat } from "../../formats/fixed-point.js";
import type { Row } from "../../formats/number-format.js";
import type { Approximation } from "../../math/approximation/design.js";
import * as real from "../../math/approximation/enclosure.js";
import { ceilLog2, widthOfRange } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { greater } from "../../math/range.js";
import { faithfulSineAndCosine } from "../../models/functions.js";
import { add, and, block, concat, constant, isZero, mux, not, resize, type Signal, xor } from "../../netlist/index.js";
import { delay, wire } from "../../netlist/state.js";
import { targetFor } from "../../targets/index.js";
import type { NamedContract } from "../../unit/define.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { oneOfRelation, streamModel, unitModel } from "../../unit/model.js";
import { choiceOption, flagOption, integerOption } from "../../unit/options.js";
import type { OptionsOf } from "../../unit/unit.js";
import { type AnyUnit, type Contract, relationOf, type SequenceModel } from "../../unit/unit.js";
import { refuseOption } from "../../unit/usage-error.js";
import { fixedPort } from "../shared-options.js";
import { approximationSections } from "./datasheet.js";
import { kernelApproximation, unsignedFormat } from "./kernel.js";

const MOST_BITS = 64;
/** Beyond this, the tables' search takes long. */
const MOST_TABLE_BITS = 32;

const options = {
  width: integerOption(3, MOST_BITS, "bits of the phase"),
  outWidth: integerOption(2, MOST_BITS, "bits of the sine and the cosine; by default those of the phase").optional(),
  arch: choiceOption(
    ["auto", "table", "cordic"],
    `tables of a quarter turn, with interpolation where it pays, or shifts and additions; auto takes tables up to ${MOST_TABLE_BITS} bits of result`,
  ),
  accumulate: flagOption("an oscillator: the input is a step, and the phase is the sum of the earlier steps"),
};
type Options = OptionsOf<typeof options>;

/** The sine and the cosine of the angle within its quadrant, each negated while its signal is 1. */
type Quadrant = (angle: Signal, negated: Signal[]) => Fixed[];

const WAVES = ["sin", "cos"];
const resultFormat = ({ width, outWidth = width }: Options): FixedFormat => ({
  width: outWidth,
  signed: true,
  fractionBits: outWidth - 1,
});

function quarterWaves(given: Options): Approximation[] {
  const { fractionBits } = resultFormat(given);
  const [source, goal] = [unsignedFormat(given.width - 2, given.width - 2), unsignedFormat(fractionBits, fractionBits)];
  return WAVES.map((wave) =>
    kernelApproximation({ formula: `${wave}(pi/2*x)`, source, goal }, economyOf("balanced", targetFor(given))),
  );
}

function byTables(given: Options): Quadrant {
  return (angle, negated) =>
    quarterWaves(given).map(({ plan }, index) =>
      evaluated(plan, Fixed.of(angle), `quarter_${WAVES[index]}`, negated[index]),
    );
}

/**
 * In last places, the angle that is left over costs at most 0.25, the steps' truncations 0.17, and the rounding of the
 * angles 0.07. That leaves the half that the last rounding takes.
 */
function byCordic({ fractionBits }: FixedFormat): Quadrant {
  const steps = range(fractionBits + 2).map((index) => index + 1);
  const guard = ceilLog2(10 * (steps.length + 1));
  const [point, turnBits] = [fractionBits + guard, fractionBits + ceilLog2(90 * (steps.length + 2))];
  return (angle, negated) =>
    block("cordic", "Turns a vector from the quadrant's middle to the angle, in ever smaller steps.", () => {
      const diagonal = real.over(inverseGain(steps), real.squareRoot(real.whole(2)));
      const start = constant(point + 2, real.nearestUnits(diagonal, point));
      let vector: Vector = { x: start, y: start };
      let reach = 1n << BigInt(turnBits - 3);
      let rest = Fixed.of(angle)
        .scaled(turnBits - 2 - angle.width)
        .floored(0)
        .minus(reach)
        .word();
      for (const step of steps) {
        const [clockwise, size] = [rest.msb, stepAngle(step, turnBits)];
        vector = turned(vector, step, clockwise);
        reach = greater(reach - size, size);
        const width = widthOfRange(-reach, reach);
        const [forward, back] = [size, -size].map((value) => constant(width, BigInt.asUintN(width, value)));
        rest = add(resize(rest, width, true), mux(clockwise, forward, back)).named(`angle_left${step}`);
      }
      const sums = { min: 0n, max: 1n << BigInt(point), guard };
      return [vector.y, vector.x].map((word, index) =>
        signedFloor(
          Fixed.of(word, { signed: true }).plus(1n << BigInt(guard - 1)),
          sums,
          negated[index],
          `quarter_${WAVES[index]}`,
        ),
      );
    });
}

function accumulatedPhase(step: Signal): Signal {
  const next = wire("phase", step.width);
  const phase = delay(next);
  next.drive(add(phase, step));
  return phase;
}

/** The results are those of the core without the accumulator, bit for bit, and are held to the same rule. */
function oscillatorContract(plain: Contract, given: Options): Contract {
  const { width } = given;
  const inputs = [
    { name: "step", width, meaning: `what the phase grows by after this result, in units of 2^-${width} turns` },
  ];
  const phasesOf = (rows: readonly Row[]): Row[] => {
    const phases = [0n];
    for (const { step } of rows) phases.push(BigInt.asUintN(width, phases[phases.length - 1] + step));
    return phases.slice(0, -1).map((phase) => ({ phase }));
  };
  let waves: ((row: Row) => Row) | undefined;
  const model = streamModel(inputs, (rows) => {
    waves ??= unitModel<AnyUnit>(sincosUnit, { ...given, accumulate: false, model: undefined });
    return phasesOf(rows).map(waves);
  });
  const sequence: SequenceModel["sequence"] = (random, beats) => {
    const drawn = model.sequence(random, beats);
    const phases = phasesOf(drawn.trials.map((trial) => trial.inputs));
    const verdict = (results: readonly Row[]): string | undefined => {
      const wrong = results.findIndex((result, index) => !relationOf(plain)?.holds(phases[index], result));
      return wrong < 0
        ? undefined
        : `result ${wrong}, at the phase ${phases[wrong].phase}, is a last place or more from the true value`;
    };
    return { ...drawn, verdict };
  };
  const rules = [
    "The phase is the sum of the steps that were accepted before this one; reset makes it 0.",
    ...(plain.rules ?? []),
  ];
  return {
    ...plain,
    description: `An oscillator: the sine and the cosine of a phase that adds up its steps, with a turn of 2^${width}.`,
    rules,
    inputs,
    model: { ...model, sequence },
  };
}

export const sincosUnit = defineUnit({
  name: "sincos",
  summary: "sine and cosine of a phase, faithful to the last bit",
  options,
  resolve(given) {
    const { width, outWidth = width } = given;
    const fitsTables = outWidth <= MOST_TABLE_BITS;
    if (given.arch === "table" && !fitsTables)
      refuseOption("arch", `tables give at most ${MOST_TABLE_BITS} bits; take cordic.`);
    return { ...given, outWidth, arch: given.arch === "auto" ? (fitsTables ? "table" : "cordic") : given.arch };
  },
  contract(given) {
    const [{ width }, format] = [given, resultFormat(given)];
    const contract = defineContract({
      description: `The sine and the cosine of a phase, of which a turn is 2^${width}.`,
      rules: [
        "Each result is less than one last place from the true value. 0 and -1 are exact, and 1 becomes the largest value.",
      ],
      sections: () =>
        given.arch === "table"
          ? quarterWaves(given).flatMap((wave, index) => approximationSections(`${WAVES[index]}(pi/2*x)`, wave))
          : [],
      inputs: [{ name: "phase", width, meaning: `the angle, in units of 2^-${width} turns` }],
      outputs: [fixedPort("sine", format, "its sine"), fixedPort("cosine", format, "its cosine")],
      model: {
        relation: oneOfRelation("both results are less than one last place from the true values", ({ phase }) =>
          faithfulSineAndCosine(width, format, phase),
        ),
        corners: () =>
          range(8).flatMap((octant) =>
            [-1n, 0n, 1n].map((step) => ({
              phase: BigInt.asUintN(width, (BigInt(octant) << BigInt(width - 3)) + step),
            })),
          ),
      },
    });
    return (given.accumulate ? oscillatorContract(contract, given) : contract) as NamedContract<
      "phase" | "step",
      "sine" | "cosine"
    >;
  },
  design: (given) => ({
    kind: "feed-forward",
    circuit({ step, phase = accumulatedPhase(step) }) {
      const format = resultFormat(given);
      const [isLowerHalf, isOdd] = [phase.msb, phase.bit(phase.width - 2).named("odd_quadrant")];
      const quadrant = given.arch === "table" ? byTables(given) : byCordic(format);
      // In an odd quadrant the two change places, and the sine that becomes the cosine changes its sign.
      const angle = phase.slice(phase.width - 3, 0);
      const [sine, nearCosine] = quadrant(angle, [xor(isLowerHalf, isOdd).named("is_left_half"), isLowerHalf]).map(
        (value) => value.fitted({ ...format, fractionBits: 0 }).word(format.width),
      );
      // The quadrant's cosine may stop one last place short of 1, which leaves -1 to be made exact.
      const isMinusOne = and(isLowerHalf, isZero(angle)).named("is_minus_one");
      const cosine = concat(nearCosine.slice(format.width - 1, 1), and(nearCosine.bit(0), not(isMinusOne)));
      return { sine: mux(isOdd, cosine, sine), cosine: mux(isOdd, sine, cosine) };
    },
  }),
  sweep: [
    { width: 10 },
    { width: 3, outWidth: 9, arch: "table", target: "fpga" },
    { width: 9, outWidth: 7, arch: "cordic", stages: 3 },
    { width: 12, outWidth: 6, accumulate: true, stages: 2 },
  ],
});
