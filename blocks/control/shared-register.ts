// One register that holds different values in different phases.

import { largest } from "../../math/lists.js";
import type { Signal } from "../../netlist/graph.js";
import { dataRegister, type Wire, when, wire } from "../../netlist/state.js";
import { resize, zeroExtend } from "../../netlist/wiring.js";

export class SharedRegister {
  private readonly uses: { enable: Signal; value: Signal; held: Wire }[] = [];

  constructor(private readonly name: string) {}

  /** `value` as it was when `enable` was last 1, until the register is next written for anything. */
  keep(name: string, enable: Signal, value: Signal): Signal {
    const held = wire(name, value.width);
    this.uses.push({ enable, value, held });
    return held;
  }

  /** Builds the register, as wide as its widest value. Call it once, after the last `keep`. */
  close(): void {
    const register = dataRegister(this.name, largest(this.uses.map(({ value }) => value.width)));
    for (const { enable, value, held } of this.uses) {
      when(enable, () => register.set(zeroExtend(value, register.width)));
      held.drive(resize(register, value.width));
    }
  }
}
