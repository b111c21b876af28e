import { currentTarget } from "../netlist/draft.js";

/** Whether logic is counted in four-input LUTs, beside which flip-flops are plenty. An unnamed FPGA is taken for such. */
export function buildsFourInputLuts(): boolean {
  const { options, fabric } = currentTarget();
  return options.target === "fpga" && (fabric?.lutInputs ?? 4) === 4;
}
