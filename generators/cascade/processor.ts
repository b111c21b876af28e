// The whole machine: a message port, a microprogrammed control module, and the arithmetic modules.
import { microprogram } from "../../blocks/control/microprogram.js";
import { block, type Signals } from "../../netlist/index.js";
import { conversionRoutines } from "./conversions.js";
import { datapath } from "./datapath.js";
import type { Geometry } from "./geometry.js";
import { Instruction } from "./instruction.js";
import { Machine } from "./machine.js";
import { messagePort } from "./message-port.js";
import { messageRoutines } from "./messages.js";
import { recurrenceRoutines } from "./recurrence.js";
import { storageRoutines } from "./storage.js";
import { sumAndProductRoutines } from "./sum-and-product.js";

const ROUTINES = [messageRoutines, conversionRoutines, storageRoutines, sumAndProductRoutines, recurrenceRoutines];
/** `allocate` calls `compact`, and `recur` calls `passes`. */
const CALL_DEPTH = 2;

export function processor(geometry: Geometry, inputs: Signals): Signals {
  const port = messagePort(inputs);
  const issue = new Instruction(geometry);
  const row = block("datapath", "The row of arithmetic modules, with the digit memory.", () =>
    datapath(geometry, issue),
  );
  block("control_module", "The microprogram that answers messages and manages the memory.", () =>
    microprogram("step", CALL_DEPTH, (flow) => {
      const machine = new Machine(geometry, flow, port, issue, row);
      return ROUTINES.flatMap((routines) => routines(machine));
    }),
  );
  return port.outputs;
}

/** No message keeps the port waiting for longer. The worst is a GCD, or a division, that fills the memory. */
export function mostClocks({ words, longest, digits }: Geometry): number {
  const compaction = 6 * words + 100;
  // Each of Euclid's steps takes at least a third off the divisor, so that seven take off a digit.
  const steps = 7 * (longest * digits + 1);
  const perDigit = 3 * longest + 16;
  const perStep = longest * (digits + 3) + 3 * perDigit + 20;
  return 4 * compaction + steps * perStep + 2 * longest * digits * perDigit;
}
