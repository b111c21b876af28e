// The product-and-add module (PAM) of Kawahito, Kameyama and Higuchi: a row generator and an adder, one digit wide.
import { mapValues, range } from "../../math/lists.js";
import {
  and,
  block,
  constant,
  defineModule,
  fromBits,
  instantiate,
  LOW,
  type Module,
  mux,
  not,
  or,
  type Signal,
  type Signals,
  selectOneHot,
  type Wire,
  wire,
  xnor,
  xor,
} from "../../netlist/index.js";
import { digitLogic, negatedIf, type Radix4Digits, ZERO_DIGIT } from "./radix4.js";

// A multiplicand digit x is split as 2a + b, so that in a doubled row b and the lower digit's a never share a sign.
// Its code is {x > 0, |a|, |b|}.
const splitDigit = digitLogic({ digits: 2, bits: 0, outputWidth: 3 }, ([x, below]) => {
  const hasTwo = Math.abs(x) === 2 || x === (below >= 1 ? 1 : -1);
  return 4 * Number(x > 0) + 2 * Number(hasTwo) + Math.abs(x % 2);
});

function partsOf([hasOne, hasTwo, isPositive]: boolean[]): { a: number; b: number } | undefined {
  const sign = isPositive ? 1 : -1;
  return isPositive && !hasOne && !hasTwo
    ? undefined
    : { a: hasTwo ? sign : 0, b: hasOne ? (hasTwo ? -sign : sign) : 0 };
}

const single = digitLogic({ digits: 0, bits: 3, outputWidth: 3 }, (_, code) => {
  const parts = partsOf(code);
  return parts && 2 * parts.a + parts.b;
});

const doubled = digitLogic({ digits: 0, bits: 5, outputWidth: 3 }, (_, bits) => {
  const parts = partsOf(bits.slice(0, 3));
  const digit = parts && 2 * parts.b + (bits[3] ? (bits[4] ? 1 : -1) : 0);
  return digit === undefined || Math.abs(digit) > 2 ? undefined : digit;
});

/** A multiplier digit's code is {y > 0, |y| = 2, |y| = 1}. */
const multiplierCode = digitLogic({ digits: 1, bits: 0, outputWidth: 3 }, ([y]) => 4 * Number(y > 0) + Math.abs(y));

// The sign of the sum below tells whether its carry is 0 or 1, or else 0 or -1; a sum of 2 or -2 leaves room for it.
const isNegative = digitLogic({ digits: 2, bits: 0, outputWidth: 1 }, ([r, u]) => Number(r + u < 0));
const isLarge = digitLogic({ digits: 2, bits: 0, outputWidth: 1 }, ([r, u]) => Number(Math.abs(r + u) >= 3));

function adder(r: Signal, u: Signal, negativeBelow: Signal, carryIn: Signal): Signals {
  const odd = xor(r.bit(0), u.bit(0)).named("odd");
  const two = xor(xor(r.bit(1), u.bit(1)), and(r.bit(0), u.bit(0))).named("two");
  const isTwo = and(two, not(odd)).named("is_two");
  // The interim digit is the sum modulo 4. The carry moves it up, or down if the sum below is negative.
  const signIfStays = and(two, or(odd, not(negativeBelow))).named("sign_if_stays");
  const signIfMoved = mux(negativeBelow, xnor(two, odd), isTwo).named("sign_if_moved");
  const middle = xor(two, and(carryIn, xor(odd, negativeBelow)));
  return {
    s: fromBits([xor(odd, carryIn), middle, mux(carryIn, signIfMoved, signIfStays)]).named("s"),
    negative_out: isNegative(r, u).named("negative_out"),
    carry_out: or(isLarge(r, u), and(isTwo, xnor(or(r.msb, u.msb), negativeBelow))).named("carry_out"),
  };
}

/** The paper's modes 1 to 3: S = R + yX; S = R + U beside V = yX; S = R - yX. */
const MODES = { add: 0, apart: 1, subtract: 2 };

const PAM_PURPOSE = "The product-and-add module, one radix-4 digit wide: a row generator and an adder.";

function pamLogic({ mode, x, x_below, y, r, u, negative_in, carry_in }: Signals): Signals {
  const v = block("row_generator", "One digit of the multiplicand times a digit of the multiplier.", () => {
    const magnitude = selectOneHot([
      [y.bit(0), single(x).named("once")],
      [y.bit(1), doubled(x, x_below).named("twice")],
    ]);
    return negatedIf(magnitude.named("magnitude"), xnor(y.msb, mode.msb).named("negate")).named("product");
  });
  const addend = mux(mode.bit(0), u, v).named("addend");
  return {
    v,
    ...block("adder", "Adds two signed digits; no carry goes further than the next position.", () =>
      adder(r, addend, negative_in, carry_in),
    ),
  };
}

function pamCell(): Module {
  const ports = { mode: 2, x: 3, x_below: 2, y: 3, r: 3, u: 3, negative_in: 1, carry_in: 1 };
  return defineModule<string>("pam", ports, pamLogic, PAM_PURPOSE);
}

/** A multiplicand's digits, and their split codes. */
export interface Multiplicand {
  readonly digits: Radix4Digits;
  readonly split: readonly Signal[];
}

export function multiplicand(name: string, digits: Radix4Digits): Multiplicand {
  return block("splitter", "Splits a digit of the multiplicand into the parts that each row selects from.", () => ({
    digits,
    split: digits.map((digit, index) =>
      splitDigit(digit, digits[index - 1] ?? ZERO_DIGIT).named(`${name}_split${index}`),
    ),
  }));
}

/** The adder's side of a module in mode 2, whose inputs are still to be driven. */
interface IdleAdder {
  inputs: Record<keyof AdderInputs, Wire>;
  outputs: Signals;
}

interface AdderInputs {
  r: Signal;
  u: Signal;
  negative_in: Signal;
  carry_in: Signal;
}

const NO_ADDITION: AdderInputs = { r: ZERO_DIGIT, u: ZERO_DIGIT, negative_in: LOW, carry_in: LOW };

function connected({ inputs, outputs }: IdleAdder, drivers: AdderInputs): Signals {
  for (const port of Object.keys(inputs) as (keyof AdderInputs)[]) inputs[port].drive(drivers[port]);
  return outputs;
}

/** Rows of modules side by side, all instances of one cell. A row of products is one digit longer than X. */
export class PamArray {
  private readonly cell = pamCell();
  /** Rows of modules in mode 2 whose adders are free, if those are lent. */
  private idleRows?: IdleAdder[][];

  /** While `build` runs, `add` takes the adders that `multiply` has left idle. */
  lending<Result>(build: () => Result): Result {
    this.idleRows = [];
    const result = build();
    for (const adder of this.idleRows.flat()) connected(adder, NO_ADDITION);
    this.idleRows = undefined;
    return result;
  }

  /** Mode 1: R + yX. */
  multiplyAdd(name: string, r: Radix4Digits, y: Signal, x: Multiplicand): Radix4Digits {
    return this.row(name, "add", { r, y, x }).sum;
  }

  /** Mode 2's generator: yX. */
  multiply(name: string, y: Signal, x: Multiplicand): Radix4Digits {
    const lent: IdleAdder[] = [];
    this.idleRows?.push(lent);
    return this.row(name, "apart", { y, x, lent: this.idleRows && lent }).product;
  }

  /** Mode 2's adder: R + U. */
  add(name: string, r: Radix4Digits, u: Radix4Digits): Radix4Digits {
    return this.row(name, "apart", { r, u, borrowed: this.idleRows?.shift() }).sum;
  }

  /** Mode 3: R - yX. */
  multiplySubtract(name: string, r: Radix4Digits, y: Signal, x: Multiplicand): Radix4Digits {
    return this.row(name, "subtract", { r, y, x }).sum;
  }

  private row(
    name: string,
    mode: keyof typeof MODES,
    given: {
      r?: Radix4Digits;
      u?: Radix4Digits;
      y?: Signal;
      x?: Multiplicand;
      lent?: IdleAdder[];
      borrowed?: IdleAdder[];
    },
  ): { sum: Radix4Digits; product: Radix4Digits } {
    const { r = [], u = [], x: { split } = { split: [] }, lent, borrowed = [] } = given;
    return block(
      name,
      "A row of product-and-add modules: the multiplicand times one digit, plus a running sum.",
      () => {
        const y = given.y ? multiplierCode(given.y).named("multiplier") : ZERO_DIGIT;
        let [negative, carry] = [LOW, LOW];
        const modules = range(Math.max(r.length, u.length, given.x ? split.length + 1 : 0)).map((index) => {
          const [x, below, rDigit, uDigit] = [split[index], split[index - 1], r[index], u[index]].map(
            (digit) => digit ?? ZERO_DIGIT,
          );
          const addition = { r: rDigit, u: uDigit, negative_in: negative, carry_in: carry };
          const generation = { mode: constant(2, MODES[mode]), x, x_below: below.slice(2, 1), y };
          if (lent) {
            // Its generator feeds its own adder, by way of the tree. That would be a loop in a cell, so it is a block.
            const inputs = mapValues({ ...addition }, ({ width }, port) => wire(`${name}_lent_${port}${index}`, width));
            const outputs = block("lending_pam", PAM_PURPOSE, () => pamLogic({ ...generation, ...inputs }));
            lent.push({ inputs, outputs });
            return outputs;
          }
          // Where the sum is longer than the borrowed row, more modules join it.
          const outputs = borrowed[index]
            ? connected(borrowed[index], addition)
            : instantiate(this.cell, { ...generation, ...addition }, `${name}_pam${index}`);
          [negative, carry] = [outputs.negative_out, outputs.carry_out];
          return outputs;
        });
        for (const adder of borrowed.slice(modules.length)) connected(adder, NO_ADDITION);
        const down = and(carry, negative);
        return {
          sum: [...modules.map(({ s }) => s), fromBits([carry, down, down]).named(`${name}_top`)],
          product: modules.map(({ v }) => v),
        };
      },
    );
  }
}
