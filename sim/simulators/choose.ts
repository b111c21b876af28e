import { findTool } from "../../tools/find.js";
import { findUsable } from "../../tools/versions.js";
import type { Language } from "../../unit/options.js";
import { checkChoice } from "../../unit/usage-error.js";
import { builtin } from "./builtin.js";
import { ghdl } from "./ghdl.js";
import { icarus } from "./icarus.js";
import type { Simulator } from "./simulator.js";
import { verilator } from "./verilator.js";

const SIMULATORS = { icarus, verilator, builtin, ghdl };

export type SimulatorName = keyof typeof SIMULATORS;
export const SIMULATOR_NAMES = Object.keys(SIMULATORS);

export interface ChosenSimulator extends Simulator {
  /** Set when the choice was made for the user, and is not the usual one. */
  note?: string;
}

/** The simulator of that name; by default Icarus, or the builtin one where Icarus is not installed, and GHDL for VHDL. */
export function chooseSimulator(name: string | undefined, language: Language = "verilog"): ChosenSimulator {
  if (name === undefined && language === "vhdl") return ghdl();
  if (name === undefined) {
    return findUsable("iverilog") && findTool("vvp")
      ? icarus()
      : {
          ...builtin(),
          note: `Icarus Verilog is ${findTool("iverilog") && findTool("vvp") ? "too old" : "not installed"}, so the builtin simulator was used`,
        };
  }
  checkChoice("sim", name, SIMULATOR_NAMES);
  return SIMULATORS[name as SimulatorName]();
}
