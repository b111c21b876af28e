// A unit made of two others: y = a * b + c, from two bfloat16 factors and a binary32 addend.
// Try it with: digitloom check --unit ./mac.js --stages 4
import { concat, defineContract, defineUnit, floatFormat, floatPortFormat, modelOf, or, place, zeros } from "digitloom";

const BINARY32 = { width: 32 };
const bfloat16 = { width: 16, format: floatPortFormat(floatFormat(16, 8)) };
const binary32 = { width: 32, format: floatPortFormat(floatFormat(32, 8)) };
const [multiplyModel, addModel] = [modelOf("fp-mul", BINARY32), modelOf("fp-add", BINARY32)];

export default defineUnit({
  name: "mac",
  summary: "bfloat16 product, added to a binary32",
  options: {},

  contract: () =>
    defineContract({
      description: "y = a * b + c; the product and the sum are each rounded to the nearest binary32.",
      inputs: [
        { name: "a", ...bfloat16, meaning: "multiplicand" },
        { name: "b", ...bfloat16, meaning: "multiplier" },
        { name: "c", ...binary32, meaning: "addend" },
      ],
      outputs: [
        { name: "y", ...binary32, meaning: "the result" },
        { name: "flags", width: 5, meaning: "the exceptions of both operations" },
      ],
      model: {
        expect({ a, b, c }) {
          const product = multiplyModel({ a: a << 16n, b: b << 16n });
          const sum = addModel({ a: product.y, b: c });
          return { y: sum.y, flags: product.flags | sum.flags };
        },
      },
    }),

  design: () => ({
    kind: "feed-forward",
    circuit({ a, b, c }) {
      // A bfloat16 is the upper half of a binary32. The zeros pass into the multiplier, and remove most of it.
      const product = place("fp-mul", BINARY32, { a: concat(a, zeros(16)), b: concat(b, zeros(16)) });
      const sum = place("fp-add", BINARY32, { a: product.y, b: c });
      return { y: sum.y, flags: or(product.flags, sum.flags) };
    },
  }),

  sweep: [{}, { stages: 4 }],
});
