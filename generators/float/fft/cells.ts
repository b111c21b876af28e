// The cells that the processor places many times: the two fused units, and the twiddle tables.
import { pipelined } from "../../../blocks/lowering/schedule.js";
import { BINARY16 } from "../../../formats/binary-float.js";
import { ROUNDING_MODE_WIDTH } from "../../../formats/ieee-ports.js";
import { range } from "../../../math/lists.js";
import { roundedCosineAndSine } from "../../../models/fft.js";
import {
  concat,
  defineModule,
  LOW,
  type Module,
  mux,
  registered,
  repeat,
  rom,
  type Signals,
  zeros,
} from "../../../netlist/index.js";
import { addSubtractCircuit } from "../add-subtract.js";
import { formatOf } from "../contract.js";
import { dotProductCircuit } from "../fused.js";
import { Lanes } from "../lanes.js";
import type { FftOptions } from "./plan.js";

/** A fused unit that always rounds to nearest even, without flags. */
function fusedCell(
  name: string,
  options: FftOptions,
  operands: readonly string[],
  circuit: (lanes: Lanes, ports: Signals) => Signals,
): Module {
  const { width, dual, target, stages } = options;
  const inputs = { ...Object.fromEntries(operands.map((operand) => [operand, width])), ...(dual && { half: 1 }) };
  const module = defineModule(name, inputs as Record<string, number>, (ports) => {
    const lanes = new Lanes(formatOf(options), target, ports.half);
    const results = circuit(lanes, { ...ports, rm: zeros(ROUNDING_MODE_WIDTH), sub: LOW });
    return Object.fromEntries(Object.entries(results).filter(([port]) => !port.endsWith("flags")));
  });
  return pipelined(module, target, { stages, enable: true });
}

export function addSubtractCell(options: FftOptions): Module {
  return fusedCell("add_subtract", options, ["a", "b"], addSubtractCircuit);
}

export function dotProductCell(options: FftOptions): Module {
  return fusedCell("dot_product", options, ["a", "b", "c", "d"], dotProductCircuit);
}

/** The cosine and sine of `step` / 2^baseBits of a turn, up to an eighth, a clock later. `half` acts on the outputs. */
export function twiddleTable(options: FftOptions, baseBits: number): Module {
  const inputs = { en: 1, step: baseBits - 2, ...(options.dual && { half: 1 }) };
  return defineModule(`twiddles${2 ** baseBits}`, inputs as Record<string, number>, ({ en, step, half }) => {
    const formats = half ? [formatOf(options), BINARY16] : [formatOf(options)];
    const [whole, narrow] = formats.map((format) => {
      const words = range(2 ** (baseBits - 3) + 1).map((entry) => {
        const [cosine, sine] = roundedCosineAndSine(format, entry, baseBits);
        return (cosine << BigInt(format.width)) | sine;
      });
      const entry = rom(step, 2 * format.width, words).named(`table${format.width}`);
      return registered(`entry${format.width}`, entry, { enable: en });
    });
    const doubled = narrow?.split(BINARY16.width).map((part) => repeat(part, 2));
    const [sine, cosine] = (half ? mux(half, concat(doubled[1], doubled[0]), whole) : whole).split(options.width);
    return { cosine, sine };
  });
}
