// Feed-forward logic inside a clocked design, whose registers the compiler places. For a whole unit, `place` does this.

import { mapValues, range } from "../../math/lists.js";
import type { PipelineRequest } from "../../netlist/graph.js";
import {
  and,
  defineModule,
  instantiate,
  type Module,
  registered,
  type Signal,
  type Signals,
} from "../../netlist/index.js";

/** A pipeline moves while `en` is 1, and its registers load only the inputs that `in_valid` marks. */
export type PipelineInputs = Signals & Record<"en" | "in_valid", Signal>;

type Title = readonly [name: string, purpose: string];
type Settings = Omit<PipelineRequest, "logic">;

/** A cell for these inputs, which gives the circuit's outputs and `out_valid`. */
export function pipelineCell(
  [name, purpose]: Title,
  { en, in_valid, ...operands }: PipelineInputs,
  settings: Settings,
  circuit: (inputs: Signals) => Signals,
): Module {
  const widths = mapValues(operands, ({ width }) => width);
  const logic = defineModule(name, widths, circuit, purpose);
  const { stages = 0, registerOutputs = true } = settings;
  const delayed = ({ en, in_valid, ...given }: Signals): Signals =>
    range(stages - Number(!registerOutputs)).reduce<Signals>(
      ({ out_valid, ...results }, rank) => ({
        out_valid: registered(`valid_r${rank + 1}`, out_valid, { enable: en, reset: 0 }),
        ...mapValues(results, (result, port) =>
          registered(`${port}_r${rank + 1}`, result, { enable: and(en, out_valid) }),
        ),
      }),
      { out_valid: in_valid, ...instantiate(logic, given) },
    );
  return {
    ...defineModule(name, { en: 1, in_valid: 1, ...widths }, delayed, purpose),
    pipeline: { ...settings, logic },
  };
}

export function pipelineOf<Outputs extends Signals>(
  title: Title,
  inputs: PipelineInputs,
  settings: Settings,
  circuit: (inputs: Signals) => Outputs,
): Outputs & { out_valid: Signal } {
  return instantiate(pipelineCell(title, inputs, settings, circuit), inputs) as Outputs & { out_valid: Signal };
}
