// A scalar multiplier for binary curves: five registers and a microprogram around gf-mul, gf-div and a squarer.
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
  instantiate,
  isZero,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  selectOneHot,
  shiftUp,
  subtract,
  when,
  xor,
  zeros,
} from "../../netlist/index.js";
import { configure } from "../configure.js";
import { Field } from "../field/field.js";
import { gfDivUnit } from "../field/gf-div.js";
import { gfMulUnit } from "../field/gf-mul.js";
import { reduced, spread } from "../field/polynomial-logic.js";
import { boundsOf, nativeCore } from "../native-core.js";
import type { CommonOptions } from "../options.js";
import type { IterativeDesign } from "../unit.js";
import {
  type Instruction,
  ladderStep,
  type Operation,
  RECOVERY,
  type Source,
  VARIABLES,
  type Variable,
} from "./ladder-program.js";

const PARTNERS: Partial<Record<Source, Source>> = { x1: "x2", x2: "x1", z1: "z2", z2: "z1" };

interface Sequencer {
  busy: Signal;
  done: Signal;
  load: Signal;
  /** The first clock of an instruction. */
  issue: Signal;
  runs(operation: Operation): Signal;
  /** Whether the instruction has this register or constant as its target (0), left (2) or right (3) operand. */
  names(field: 0 | 2 | 3, source: Source): Signal;
  /** Ends the instruction in this clock if `finished` is 1. */
  advance(finished: Signal): void;
}

/** Runs `step` once for each bit of k, highest first, and then the recovery. The bits only rename registers. */
function sequencer(step: readonly Instruction[], start: Signal, k: Signal): Sequencer {
  const program = [...step, ...RECOVERY];
  const [busy, issue, done] = ["busy", "issue", "done"].map((name) => controlRegister(name));
  const load = and(start, not(busy)).named("load");
  const counter = dataRegister("program_counter", widthFor(program.length - 1));
  const [scalar, bitsLeft] = [dataRegister("scalar", k.width), dataRegister("bits_left", widthFor(k.width - 1))];
  const at = (line: number): Signal => equal(counter, line).named("at_line", line);
  const where = (holds: (instruction: Instruction) => boolean): Signal =>
    or(...program.flatMap((instruction, line) => (holds(instruction) ? [at(line)] : [])));
  return {
    busy,
    done,
    load,
    issue,
    runs: (operation) => where((instruction) => instruction[1] === operation).named(`runs_${operation}`),
    names(field, source) {
      const named = (name: Source): Signal => where((instruction) => instruction[field] === name);
      const partner = PARTNERS[source];
      // Zeros are shifted in behind k, so the recovery renames nothing.
      return partner ? mux(scalar.msb, named(partner), named(source)) : named(source);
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
      issue.set(or(load, and(finished, not(last))));
      busy.set(or(load, and(busy, not(last))));
      done.set(last);
    },
  };
}

function squareRootOfB({ degree, modulus, b }: BinaryCurve): bigint {
  return range(degree - 1).reduce(polySquarer(modulus), b);
}

export function scalarMultiplier(curve: BinaryCurve, digit: number, target: CommonOptions["target"]): IterativeDesign {
  const { degree: width } = curve;
  const multiplier = configure(gfMulUnit, { width, arch: "digit-serial", digit, target });
  const divider = configure(gfDivUnit, { width, arch: "iterative", target });
  const step = ladderStep(curve.b === 1n);

  const circuit = ({ start, k, px, py }: Signals): Signals => {
    const { busy, done, load, issue, runs, names, advance } = sequencer(step, start, k);
    const registers = Object.fromEntries(VARIABLES.map((name) => [name, dataRegister(name, width)])) as Record<
      Variable,
      ReturnType<typeof dataRegister>
    >;
    const x = registered("point_x", px, { enable: load });
    const sources: Record<Source, Signal> = {
      ...registers,
      px: x,
      py: registered("point_y", py, { enable: load }),
      root_b: constant(width, squareRootOfB(curve)),
      px_if_z2_zero: gated(isZero(registers.z2), x),
      zero: zeros(width),
    };
    const operand = (name: string, field: 2 | 3): Signal =>
      selectOneHot(
        (Object.keys(sources) as Source[]).map((source) => [
          names(field, source).named(`${name}_is_${source}`),
          sources[source],
        ]),
      ).named(name);
    const [a, b] = [operand("left", 2), operand("right", 3)];

    const product = instantiate(
      nativeCore(multiplier).module,
      { start: and(issue, runs("multiply")), a, b },
      "multiplier",
    );
    const quotient = instantiate(nativeCore(divider).module, { start: and(issue, runs("divide")), a, b }, "divider");
    const sum = xor(a, b).named("sum");
    const square = block("squarer", () => reduced(spread(sum), new Field({ width })));
    const result = selectOneHot([
      [runs("add"), sum],
      [runs("square"), square],
      [product.done, product.y],
      [quotient.done, quotient.y],
    ]).named("result");
    const finished = or(and(issue, or(runs("add"), runs("square"))), product.done, quotient.done).named("finished");
    advance(finished);

    for (const name of VARIABLES) when(and(finished, names(0, name)), () => registers[name].set(result));
    // The ladder starts from infinity, (1, 0), and the point, so that leading zeros of k take their full time too.
    when(load, () => {
      registers.x1.set(1);
      registers.z1.set(0);
      registers.x2.set(px);
      registers.z2.set(1);
    });
    return { busy, done, qx: registers.x1, qy: registers.x2, infinity: isZero(registers.z1) };
  };

  const clocks = (instructions: readonly Instruction[]): number =>
    total(
      instructions.map(([, operation]) => {
        const design = { add: undefined, square: undefined, multiply: multiplier.design, divide: divider.design }[
          operation
        ];
        return 1 + (design?.kind === "iterative" ? boundsOf(design.latency).max : 0);
      }),
    );
  return { kind: "iterative", latency: 1 + width * clocks(step) + clocks(RECOVERY), circuit };
}
