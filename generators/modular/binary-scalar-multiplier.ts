// A scalar multiplier for binary curves: five registers and a microprogram around gf-mul, gf-div and a squarer.

import { reduced, spread } from "../../blocks/field/polynomial-logic.js";
import type { BinaryCurve } from "../../math/binary-curves.js";
import { polySquarer } from "../../math/gf2.js";
import { range } from "../../math/lists.js";
import type { Signals } from "../../netlist/index.js";
import { and, block, constant, gated, isZero, or, registered, selectOneHot, when, xor } from "../../netlist/index.js";
import { operationClocks, placeOperation } from "../../unit/place.js";
import type { IterativeDesign } from "../../unit/unit.js";
import { gfDivUnit, gfMulUnit } from "../field/index.js";
import { ladderStep, RECOVERY, REGISTERS } from "./ladder-program.js";
import { PointMachine, programClocks } from "./point-machine.js";

/** The bits of k only rename registers. */
const PARTNERS = { x1: "x2", x2: "x1", z1: "z2", z2: "z1" } as const;

function squareRootOfB({ degree, modulus, b }: BinaryCurve): bigint {
  return range(degree - 1).reduce(polySquarer(modulus), b);
}

export function binaryScalarMultiplier(curve: BinaryCurve, digit: number): IterativeDesign {
  const { degree: width } = curve;
  const multiplier = { width, arch: "digit-serial", digit } as const;
  const divider = { width, arch: "iterative" } as const;
  const routines = [{ lines: ladderStep(curve.b === 1n), eachBitOf: "k" as const }, { lines: RECOVERY }];

  const circuit = ({ start, k, px, py }: Signals): Signals => {
    const machine = new PointMachine(routines, REGISTERS, { start, k }, PARTNERS);
    const { busy, load, issue, registers } = machine;
    const x = registered("point_x", px, { enable: load });
    const [a, b] = machine.operands({
      px: x,
      py: registered("point_y", py, { enable: load }),
      root_b: constant(width, squareRootOfB(curve)),
      px_if_z2_zero: gated(registered("z2_is_zero", isZero(registers.z2)), x),
    });

    const product = placeOperation(
      gfMulUnit,
      multiplier,
      { start: and(issue, machine.runs("multiply")), a, b },
      "multiplier",
    );
    const quotient = placeOperation(gfDivUnit, divider, { start: and(issue, machine.runs("divide")), a, b }, "divider");
    const sum = xor(a, b).named("sum");
    const square = block("squarer", "Squares a field element: spreads its bits, and reduces.", () =>
      reduced(spread(sum), curve),
    );
    const [adds, squares] = [machine.runs("add"), machine.runs("square")];
    const result = selectOneHot([
      [adds, sum],
      [squares, square],
      [product.done, product.y],
      [quotient.done, quotient.y],
    ]).named("result");
    const done = machine.complete(
      or(and(issue, or(adds, squares)), product.done, quotient.done).named("finished"),
      result,
    );

    // The ladder starts from infinity, (1, 0), and the point, so that leading zeros of k take their full time too.
    when(load, () => {
      registers.x1.set(1);
      registers.z1.set(0);
      registers.x2.set(px);
      registers.z2.set(1);
    });
    return { busy, done, qx: registers.x1, qy: registers.x2, infinity: isZero(registers.z1) };
  };

  const waits = { multiply: operationClocks(gfMulUnit, multiplier), divide: operationClocks(gfDivUnit, divider) };
  return { kind: "iterative", latency: programClocks(routines, width, waits), circuit };
}
