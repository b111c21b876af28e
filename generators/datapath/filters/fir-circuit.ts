// The forms in which an FIR filter is built.
import { buildResults } from "../../../blocks/datapath/circuit.js";
import { Datapath, type Quantising } from "../../../blocks/datapath/datapath.js";
import { ExactSum } from "../../../blocks/datapath/exact-sum.js";
import { Fixed } from "../../../blocks/fixed/fixed.js";
import { roundFixed } from "../../../blocks/fixed/rounding.js";
import type { FixedFormat } from "../../../formats/fixed-point.js";
import { bitLength, magnitude } from "../../../math/bits.js";
import { digitsOf } from "../../../math/constant-sharing.js";
import { largest, range, total } from "../../../math/lists.js";
import { imageOf, productRange, type Range, sumRange, unionOf, widthOf, wordRange } from "../../../math/range.js";
import { ratio } from "../../../math/rational.js";
import type { Resampling } from "../../../models/filters.js";
import { currentTarget } from "../../../netlist/draft.js";
import {
  and,
  delay,
  equal,
  gated,
  HIGH,
  isZero,
  not,
  rom,
  type Signal,
  type Signals,
  wire,
} from "../../../netlist/index.js";
import { historyOf } from "../../../netlist/state.js";
import { hardMultiplierOf } from "../../../targets/target.js";
import type { Column, ColumnInputs } from "./polyphase.js";
import {
  decimatorColumns,
  deepestAgeIn,
  interpolationSteps,
  interpolatorColumns,
  mirroredTaps,
  sumOfColumns,
} from "./polyphase.js";
import { decimationPhase, inputCounter } from "./rates.js";

export interface Fir extends Resampling, Quantising {
  readonly source: FixedFormat;
  readonly result: FixedFormat;
  /** The taps, in last places of 2^-tapPoint. */
  readonly units: readonly bigint[];
  readonly tapPoint: number;
  /** That of the taps, if they can be rewritten. */
  readonly reloaded?: FixedFormat;
  /** The clocks that it has for each input. */
  readonly interval: number;
}

/** Of the exact sum, in its last places. Each of an interpolator's results has only some of the taps. */
export function exactRange({ source, units, reloaded, ...given }: Omit<Fir, "result">): Range {
  const firstTaps = interpolationSteps(given).filter((first) => first !== undefined);
  const productOf = (tap: bigint): Range =>
    reloaded ? productRange(wordRange(source), wordRange(reloaded)) : imageOf(wordRange(source), (end) => end * tap);
  return unionOf(
    firstTaps.map((first) => sumRange(units.filter((_, tap) => tap % given.interpolate === first).map(productOf))),
  );
}

/** In direct form: one sum of constant multiples over the history of x. */
export function convolution(
  path: Datapath,
  { source, units, tapPoint }: Pick<Fir, "source" | "units" | "tapPoint">,
): ExactSum {
  const sum = new ExactSum();
  for (const [age, tap] of units.entries())
    sum.accumulate(path.scaled(path.input(`x${age}`, source), ratio(tap, 1n << BigInt(tapPoint))));
  return sum;
}

function directForm(fir: Fir, x: Signal): Signal {
  const [path, history] = [new Datapath(fir), historyOf(x, (fir.units.length - 1) * fir.channels)];
  const y = path.result(path.quantised(convolution(path, fir), fir.result), fir.result);
  return buildResults({ y }, Object.fromEntries(fir.units.map((_, age) => [`x${age}`, history[age * fir.channels]]))).y;
}

function resultOf(fir: Fir, sum: Fixed): Signal {
  const { min, max } = exactRange(fir);
  const exact = sum.within(min, max).scaled(-fir.tapPoint - fir.source.fractionBits);
  return roundFixed(exact, fir.result.fractionBits, fir.rounding)
    .fitted(fir.result, fir.overflow)
    .word(fir.result.width);
}

/** `moves` is 1 in the last step of an input, after which the samples move on and a written tap counts. */
function sumIn(fir: Fir, columns: readonly Column[], ports: Signals, phase: Signal, moves = HIGH): Fixed {
  const { units, reloaded, channels, source } = fir;
  const history = historyOf(ports.x, deepestAgeIn(columns) * channels, { when: moves });
  const storedTap: ColumnInputs["storedTap"] =
    reloaded &&
    ((tap) => {
      const when = and(moves, ports.tap_write, equal(ports.tap_index, tap)).named(`writes_tap${tap}`);
      const word = delay(ports.tap_value, 1, { when, initial: units[tap] });
      word.label = { base: `tap${tap}` };
      return Fixed.of(word, { signed: reloaded.signed });
    });
  const taps = { units, isFixed: !reloaded };
  return sumOfColumns(columns, {
    phase,
    taps,
    sampleOf: (age) => history[age * channels],
    signed: source.signed,
    storedTap,
  });
}

function interpolator(fir: Fir, ports: Signals): Signals {
  const [firstTaps, steps] = [interpolationSteps(fir), Math.ceil(fir.interpolate / fir.decimate)];
  const phase = inputCounter("phase", firstTaps.length).count;
  const flag = (name: string, holds: (step: number) => boolean): Signal =>
    rom(
      phase,
      1,
      range(firstTaps.length).map((step) => Number(holds(step))),
    ).named(name);
  const moves = flag("is_last_step", (step) => step % steps === steps - 1);
  const columns = interpolatorColumns({ units: fir.units, isFixed: !fir.reloaded }, fir);
  return {
    y: resultOf(fir, sumIn(fir, columns, ports, phase, moves)),
    out_kept: flag("has_result", (step) => firstTaps[step] !== undefined),
  };
}

/** Without hard multipliers, adders for all of the constant taps may be smaller than a few multipliers. */
function isCheaperWhole({ units, interval, reloaded }: Fir, columns: readonly Column[]): boolean {
  if (reloaded || interval > 1 || hardMultiplierOf(currentTarget())) return false;
  const rows = total(
    mirroredTaps({ units, isFixed: true }).map((pair) => digitsOf(units[pair[0]]).length + pair.length - 1),
  );
  return rows <= columns.length * (2 + largest(units.map((tap) => bitLength(magnitude(tap)))));
}

/** Each input adds its share of the products to the next result. */
function decimator(fir: Fir, ports: Signals): Signals {
  const phase = decimationPhase(fir);
  const out_kept = isZero(phase).named("completes_result");
  const columns = decimatorColumns({ units: fir.units, isFixed: !fir.reloaded }, fir.decimate, fir.interval);
  if (isCheaperWhole(fir, columns)) return { y: directForm(fir, ports.x), out_kept };

  // Every product's range has 0 in it, so no part of the sum lies outside the range of the whole.
  const { min, max } = exactRange(fir);
  const subtotal = wire("subtotal", widthOf({ min, max }));
  const continues = not(equal(phase, 1)).named("continues_sum");
  const earlier = Fixed.of(gated(continues, delay(subtotal, fir.channels)), { signed: min < 0n });
  const sum = sumIn(fir, columns, ports, phase).plus(earlier).within(min, max).settled("total");
  subtotal.drive(sum.word(subtotal.width));
  return { y: resultOf(fir, sum), out_kept };
}

export function firCircuit(fir: Fir, ports: Signals): Signals {
  if (fir.interpolate > 1) return interpolator(fir, ports);
  if (fir.decimate > 1) return decimator(fir, ports);
  if (!fir.reloaded) return { y: directForm(fir, ports.x) };
  const columns = decimatorColumns({ units: fir.units, isFixed: false }, 1, 1);
  return { y: resultOf(fir, sumIn(fir, columns, ports, decimationPhase(fir))) };
}
