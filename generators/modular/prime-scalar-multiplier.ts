// A scalar multiplier for prime curves: eleven registers and a microprogram around mod-mul and a modular adder.
// The bits of k reach only the multiplexer of `choose`: no clock count and no register's address depends on them.

import { modularSum } from "../../blocks/modular/residues.js";
import { bitLength, hex } from "../../math/bits.js";
import type { PrimeCurve } from "../../math/prime-curves.js";
import type { Signals } from "../../netlist/index.js";
import { and, constant, isZero, mux, not, or, registered, when } from "../../netlist/index.js";
import { operationClocks, placeOperation } from "../../unit/place.js";
import type { IterativeDesign } from "../../unit/unit.js";
import { completeProgram, PRIME_REGISTERS } from "./complete-program.js";
import { modMulUnit } from "./mod-mul.js";
import { PointMachine, programClocks } from "./point-machine.js";

export function primeScalarMultiplier({ modulus, b: coefficient }: PrimeCurve, digit: number): IterativeDesign {
  const width = bitLength(modulus);
  const multiplier = { modulus: hex(modulus), digit };
  const routines = completeProgram(modulus);

  const circuit = ({ start, k, px, py }: Signals): Signals => {
    const machine = new PointMachine(routines, PRIME_REGISTERS, { start, k });
    const { busy, load, issue, registers } = machine;
    const [a, b] = machine.operands({
      px: registered("point_x", px, { enable: load }),
      py: registered("point_y", py, { enable: load }),
      b: constant(width, coefficient),
      one: constant(width, 1),
    });

    const multiplies = machine.runs("multiply");
    const product = placeOperation(modMulUnit, multiplier, { start: and(issue, multiplies), a, b }, "multiplier");
    const sum = modularSum(a, b, machine.runs("subtract"), modulus);
    const chosen = mux(machine.bit, a, b).named("chosen");
    const result = mux(multiplies, product.y, mux(machine.runs("choose"), chosen, sum)).named("result");
    const done = machine.complete(or(and(issue, not(multiplies)), product.done).named("finished"), result);

    // The multiple starts at infinity, so that leading zeros of k take their full time too.
    when(load, () => {
      registers.x.set(0);
      registers.y.set(1);
      registers.z.set(0);
    });
    return { busy, done, qx: registers.x, qy: registers.y, infinity: isZero(registers.z) };
  };

  const waits = { multiply: operationClocks(modMulUnit, multiplier) };
  return {
    kind: "iterative",
    latency: programClocks(routines, width, waits),
    papers: [
      { authors: "Renes, Costello and Batina", title: "Complete Addition Formulas for Prime Order Elliptic Curves" },
    ],
    circuit,
  };
}
