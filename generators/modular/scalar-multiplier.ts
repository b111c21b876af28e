// A scalar multiplier for binary curves: five registers and a microprogram around gf-mul, gf-div and a squarer.

import { operationControl } from "../../blocks/control/operation.js";
import { reduced, spread } from "../../blocks/field/polynomial-logic.js";
import type { BinaryCurve } from "../../math/binary-curves.js";
import { widthFor } from "../../math/bits.js";
import { polySquarer } from "../../math/gf2.js";
import { range, total } from "../../math/lists.js";
import {
  add,
  and,
  block,
  constant,
  controlRegister,
  dataRegister,
  equal,
  gated,
  isZero,
  LOW,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  selectOneHot,
  shiftUp,
  subtract,
  type Variable,
  when,
  xor,
  zeros,
} from "../../netlist/index.js";
import { operationClocks, placeOperation } from "../../unit/place.js";
import type { IterativeDesign } from "../../unit/unit.js";
import { gfDivUnit, gfMulUnit } from "../field/index.js";
import {
  type Instruction,
  ladderStep,
  type Operation,
  RECOVERY,
  REGISTERS,
  type Register,
  type Source,
} from "./ladder-program.js";

const PARTNERS: Partial<Record<Source, Source>> = { x1: "x2", x2: "x1", z1: "z2", z2: "z1" };

const FIELDS = { target: 0, left: 2, right: 3 } as const;

interface Sequencer {
  busy: Signal;
  load: Signal;
  /** The second clock of an instruction. The first decodes it into registers, which keeps decoding off the data's path. */
  issue: Signal;
  runs(operation: Operation): Signal;
  /** Whether the instruction has this register or constant in that field. */
  names(field: keyof typeof FIELDS, source: Source): Signal;
  /** Ends the instruction in this clock if `finished` is 1, and returns `done`. */
  advance(finished: Signal): Signal;
}

/** Runs `step` once for each bit of k, highest first, and then the recovery. The bits only rename registers. */
function sequencer(step: readonly Instruction[], start: Signal, k: Signal): Sequencer {
  const program = [...step, ...RECOVERY];
  const { load, busy, endsWith } = operationControl(start);
  const decoding = controlRegister("decoding");
  const counter = dataRegister("program_counter", widthFor(program.length - 1));
  const [scalar, bitsLeft] = [dataRegister("scalar", k.width), dataRegister("bits_left", widthFor(k.width - 1))];
  const at = (line: number): Signal => equal(counter, line).named("at_line", line);
  const where = (holds: (instruction: Instruction) => boolean): Signal =>
    or(...program.flatMap((instruction, line) => (holds(instruction) ? [at(line)] : [])));
  const selects: Signals = {};
  const decoded = (name: string, select: Signal): Signal => {
    selects[name] ??= select === LOW ? LOW : registered(name, select);
    return selects[name];
  };
  return {
    busy,
    load,
    issue: registered("issue", decoding, { reset: 0 }),
    runs: (operation) =>
      decoded(
        `runs_${operation}`,
        where((instruction) => instruction[1] === operation),
      ),
    names(field, source) {
      const named = (name: Source): Signal => where((instruction) => instruction[FIELDS[field]] === name);
      const partner = PARTNERS[source];
      // Zeros are shifted in behind k, so the recovery renames nothing.
      return decoded(`${field}_is_${source}`, partner ? mux(scalar.msb, named(partner), named(source)) : named(source));
    },
    advance(finished) {
      when(finished, () => {
        counter.set(add(counter, 1));
        when(at(step.length - 1), () => {
          scalar.set(shiftUp(scalar, 1));
          bitsLeft.set(subtract(bitsLeft, 1));
          when(not(isZero(bitsLeft)), () => counter.set(0));
        });
      });
      when(load, () => {
        counter.set(0);
        scalar.set(k);
        bitsLeft.set(k.width - 1);
      });
      const last = and(finished, at(program.length - 1)).named("last");
      decoding.set(or(load, and(finished, not(last))));
      return endsWith(last);
    },
  };
}

function squareRootOfB({ degree, modulus, b }: BinaryCurve): bigint {
  return range(degree - 1).reduce(polySquarer(modulus), b);
}

export function scalarMultiplier(curve: BinaryCurve, digit: number): IterativeDesign {
  const { degree: width } = curve;
  const multiplier = { width, arch: "digit-serial", digit } as const;
  const divider = { width, arch: "iterative" } as const;
  const step = ladderStep(curve.b === 1n);

  const circuit = ({ start, k, px, py }: Signals): Signals => {
    const { busy, load, issue, runs, names, advance } = sequencer(step, start, k);
    const registers = Object.fromEntries(REGISTERS.map((name) => [name, dataRegister(name, width)])) as Record<
      Register,
      Variable
    >;
    const x = registered("point_x", px, { enable: load });
    const sources: Record<Source, Signal> = {
      ...registers,
      px: x,
      py: registered("point_y", py, { enable: load }),
      root_b: constant(width, squareRootOfB(curve)),
      px_if_z2_zero: gated(registered("z2_is_zero", isZero(registers.z2)), x),
      zero: zeros(width),
    };
    const [a, b] = (["left", "right"] as const).map((field) =>
      selectOneHot((Object.keys(sources) as Source[]).map((source) => [names(field, source), sources[source]])).named(
        field,
      ),
    );

    const product = placeOperation(gfMulUnit, multiplier, { start: and(issue, runs("multiply")), a, b }, "multiplier");
    const quotient = placeOperation(gfDivUnit, divider, { start: and(issue, runs("divide")), a, b }, "divider");
    const sum = xor(a, b).named("sum");
    const square = block("squarer", "Squares a field element: spreads its bits, and reduces.", () =>
      reduced(spread(sum), { degree: width, modulus: curve.modulus }),
    );
    const result = selectOneHot([
      [runs("add"), sum],
      [runs("square"), square],
      [product.done, product.y],
      [quotient.done, quotient.y],
    ]).named("result");
    const finished = or(and(issue, or(runs("add"), runs("square"))), product.done, quotient.done).named("finished");
    const done = advance(finished);

    for (const name of REGISTERS) when(and(finished, names("target", name)), () => registers[name].set(result));
    // The ladder starts from infinity, (1, 0), and the point, so that leading zeros of k take their full time too.
    when(load, () => {
      registers.x1.set(1);
      registers.z1.set(0);
      registers.x2.set(px);
      registers.z2.set(1);
    });
    return { busy, done, qx: registers.x1, qy: registers.x2, infinity: isZero(registers.z1) };
  };

  const waits = {
    add: 0,
    square: 0,
    multiply: operationClocks(gfMulUnit, multiplier),
    divide: operationClocks(gfDivUnit, divider),
  };
  const clocks = (instructions: readonly Instruction[]): number =>
    total(instructions.map(([, operation]) => 2 + waits[operation]));
  return { kind: "iterative", latency: 1 + width * clocks(step) + clocks(RECOVERY), circuit };
}
