// A unit of your own. It gets pipelining, the stream interface, a test bench and a datasheet like any other.
import { block, defineUnit, generate, integerOption, less, mux, subtract, verify, writeCore } from "digitloom";

const absoluteDifference = defineUnit({
  name: "abs-diff",
  summary: "absolute difference",
  options: { width: integerOption(1, 4096, "bits of each operand") },

  // What it computes: the ports, and a model that knows nothing of the circuit.
  contract: ({ width }) => ({
    description: `y = |a - b|, for unsigned ${width}-bit operands.`,
    inputs: [
      { name: "a", width, meaning: "first operand" },
      { name: "b", width, meaning: "second operand" },
    ],
    outputs: [{ name: "y", width, meaning: "the distance between them" }],
    model: { expect: ({ a, b }) => ({ y: a < b ? b - a : a - b }) },
  }),

  // How it computes it.
  design: () => ({
    kind: "feed-forward",
    circuit({ a, b }) {
      const { larger, smaller } = block("order", () => {
        const swap = less(a, b).named("swap");
        return { larger: mux(swap, b, a).named("larger"), smaller: mux(swap, a, b).named("smaller") };
      });
      return { y: subtract(larger, smaller) };
    },
  }),

  sweep: [{ width: 8 }],
});

const request = { unit: absoluteDifference, width: 24, stages: 2, interface: "stream" };
console.log(writeCore(generate(request), process.argv[2] ?? "out").join("\n"));
const verdict = await verify(request);
console.log(verdict.passed ? `PASS: ${verdict.vectors} vectors` : verdict.failure);
process.exitCode = verdict.passed ? 0 : 1;
