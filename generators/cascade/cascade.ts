import { BUS_BITS } from "../../models/cascade.js";
import { conversation } from "../../models/stimuli/cascade.js";
import type { NamedPort } from "../../unit/define.js";
import { defineContract, defineUnit } from "../../unit/define.js";
import { flagOption, integerOption, LINEAR_WIDTH_LIMIT } from "../../unit/options.js";
import { refuseOption } from "../../unit/usage-error.js";
import { OPERATION_OPERANDS, runOperation } from "./client.js";
import { Geometry, MODULE_BITS } from "./geometry.js";
import { busAgent, CYCLE_CLOCKS } from "./message-port.js";
import { mostClocks, processor } from "./processor.js";

const REQUEST: NamedPort<"request"> = {
  name: "request",
  width: BUS_BITS,
  meaning: "the agent's word; ignored in a result cycle",
};
const REPLY: NamedPort<"reply"> = {
  name: "reply",
  width: BUS_BITS,
  meaning: "the processor's word; 0 in a request cycle",
};

export const cascadeUnit = defineUnit({
  name: "cascade",
  summary: "processor for integers of any length, with its own memory management",
  options: {
    width: integerOption(MODULE_BITS, LINEAR_WIDTH_LIMIT, "bits of the datapath: 64 for each arithmetic module"),
    memory: integerOption(
      8,
      2 ** 20,
      "words of digit memory, each as wide as the datapath, and of management memory",
    ).default(1024),
    shortcuts: flagOption("keep 0, 1 and -1 without digit memory, and turn operations on them into copies"),
    fastDigits: flagOption("normalise the estimates, and make a quotient or root digit in 4 clocks instead of 7"),
  },
  resolve(options) {
    const { width } = options;
    const below = width - (width % MODULE_BITS);
    if (below !== width)
      refuseOption("width", `an arithmetic module has ${MODULE_BITS} bits; use ${below} or ${below + MODULE_BITS}.`);
    return options;
  },
  contract(options) {
    const geometry = new Geometry(options);
    return defineContract({
      description: `A processor for integers of any length, with ${geometry.words} words of ${geometry.digits} radix-16 signed digits; a beat is one bus cycle of a message.`,
      inputs: [REQUEST],
      outputs: [REPLY],
      model: { sequence: (random, beats) => conversation(geometry, random, beats) },
      run: (values, session) => runOperation(geometry, values, session),
      runOperands: OPERATION_OPERANDS,
    });
  },
  design(options) {
    const geometry = new Geometry(options);
    const latency = { min: CYCLE_CLOCKS, max: mostClocks(geometry) };
    return {
      kind: "custom",
      papers: [{ authors: "Carter", title: "Cascade: Hardware for High/Variable Precision Arithmetic" }],
      departures: [
        "The paper leaves the message encoding, the error replies and the selection of quotient and root digits open; they are this design's own, as is the GCD message.",
        "The bidirectional bus is two ports, and the modules and the sign logic are clocked, not self-timed.",
        "A digit is five bits of two's complement in the slices as in memory, not six wires.",
        "The four registers have fixed roles, and shift by whole digits only.",
        "A window reads the leading digits of divisor and remainder where they lie. With --fast-digits these are normalised by a digit, half a digit or a bit; the operands never are.",
      ],
      inputs: [{ name: "req", width: 1, meaning: "begins a bus cycle; may be asynchronous" }, REQUEST],
      outputs: [{ name: "ack", width: 1, meaning: "the request is taken, or the reply is valid" }, REPLY],
      protocol:
        "Four phases for each bus cycle: set request and raise req; wait for ack, and read reply while it is high; lower req; wait for ack to fall. The agent begins result cycles too. req is synchronised inside, and request must hold from req's rise to ack's.",
      diagram: {
        req: "0 1 ~ 1 0 ~ 0",
        request: ". R ~ R . ~ .",
        ack: "0 0 ~ 1 1 ~ 0",
        reply: ". . ~ A A ~ .",
      },
      latency,
      interval: latency,
      circuit: (inputs) => processor(geometry, inputs),
      adapter: (core) => ({ kind: "iterative", latency, circuit: (inputs) => busAgent(core(), inputs) }),
    };
  },
  sweep: [
    { width: 64, memory: 32 },
    { width: 64, memory: 21, target: "fpga", shortcuts: true, fastDigits: true },
  ],
});
