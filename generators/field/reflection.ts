// `--reflected`: every data port has its bits in reverse, so that its top bit is the constant term, as in GCM.

import type { NumberFormat, Row } from "../../formats/number-format.js";
import { polynomial } from "../../formats/number-format.js";
import { reversedBits } from "../../math/bits.js";
import { mapValues } from "../../math/lists.js";
import type { Signals } from "../../netlist/index.js";
import { reverse } from "../../netlist/index.js";
import type { NamedContract } from "../../unit/define.js";
import type { OperationModel } from "../../unit/unit.js";
import type { MultiplierDesign } from "./multipliers.js";

const reflectedPolynomial: NumberFormat = {
  ...polynomial,
  name: "reflected gf2-polynomial",
  meaning: "A polynomial over GF(2): the top bit is the constant term, and bit 0 the highest coefficient.",
};

const reversed = (signals: Signals): Signals => mapValues(signals, reverse);

export function reflectedContract<In extends string, Out extends string>(
  contract: NamedContract<In, Out>,
  width: number,
): NamedContract<In, Out> {
  const { expect, refuse, draw, examples, specification } = contract.model as OperationModel;
  const mirrored = (row: Partial<Row>): Row => mapValues(row as Row, (bits) => reversedBits(bits, width));
  const [inputs, outputs] = [contract.inputs, contract.outputs].map((ports) =>
    ports.map((port) => ({ ...port, format: reflectedPolynomial })),
  );
  const { assume, holds } = specification ?? {};
  const model: OperationModel = {
    expect: expect && ((row) => mirrored(expect(mirrored(row)))),
    refuse: refuse && ((row) => refuse(mirrored(row))),
    draw: draw && ((random) => mirrored(draw(random))),
    examples: examples?.map((trial) => ({ inputs: mirrored(trial.inputs), expected: mirrored(trial.expected) })),
    specification: holds && {
      assume: assume && ((given) => assume(reversed(given))),
      holds: (given, results) => holds(reversed(given), reversed(results)),
    },
  };
  return {
    ...contract,
    description: contract.description.replace(/\.$/, ", with the bits of each word in reverse."),
    inputs,
    outputs,
    model,
  };
}

/** A serial array needs no change: it now takes each word from its other end. */
export function reflectedDesign(design: MultiplierDesign): MultiplierDesign {
  if (design.kind === "serial") return { ...design, order: design.order === "msb-first" ? "lsb-first" : "msb-first" };
  return { ...design, circuit: (inputs) => reversed(design.circuit(reversed(inputs))) };
}
