// Runs a core's behaviour a beat at a time, as the models in C and Python do.

import type { Row } from "../formats/number-format.js";
import { Evaluator } from "../netlist/evaluate.js";
import type { Behaviour } from "./behaviour.js";
import { beatsInFrame, resultsOwed } from "./rate.js";

/** It starts as after a reset. */
export class Stepper {
  private readonly evaluator: Evaluator;
  private turn = 0;
  private owed = 0;
  private frameBeats = 0;

  constructor(private readonly behaviour: Behaviour) {
    this.evaluator = new Evaluator(behaviour.module);
  }

  /** The results that this beat completes. */
  step(inputs: Row): Row[] {
    const { handshake, module } = this.behaviour;
    if (!handshake) return [this.evaluator.step(inputs)];
    this.frameBeats = beatsInFrame(handshake, this.frameBeats, inputs);
    const results: Row[] = [];
    let isOffered = true;
    for (let waited = 0; waited <= handshake.patience && (isOffered || this.owed > 0); waited++) {
      const { in_ready, out_valid, ...outputs } = this.evaluator.step({ ...inputs, in_valid: BigInt(isOffered) });
      const isTaken = isOffered && in_ready === 1n;
      if (isTaken) {
        this.owed += resultsOwed({ ...handshake, rate: handshake.owed }, this.turn++, inputs);
        [isOffered, waited] = [false, 0];
      }
      if (out_valid && this.owed > 0) {
        results.push(outputs);
        this.owed--;
        waited = 0;
      }
      if (!isTaken && !this.evaluator.hasMoved) break;
    }
    if (isOffered) throw new RangeError(`${module.name} takes no more input`);
    return results;
  }
}
