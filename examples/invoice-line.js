// price * quantity + fee, rounded to cents, in decimal64. As a stream:
//   digitloom run --unit ./invoice-line.js --interface stream --stages 8 price=19.99 quantity=0.375 fee=0.50
import { defineContract, defineUnit, modelOf, or, place, portsOf } from "digitloom";

const DECIMAL64 = { width: 64 };
/** 0.01 in densely packed decimal. Only its exponent counts. */
const CENT = 0x2230000000000001n;
const [lineModel, centsModel] = [modelOf("dfp-fma", DECIMAL64), modelOf("dfp-quantize", DECIMAL64)];
const { a: number, rm: rounding, flags } = portsOf("dfp-quantize", DECIMAL64);

/** An everyday amount: up to three digits, of which up to three are after the point. */
const drawAmount = (random) => ((0x88en - BigInt(random.between(0, 3))) << 50n) | random.bits(10);

export default defineUnit({
  name: "invoice-line",
  summary: "price times quantity plus a fee, in cents",
  options: {},

  contract: () =>
    defineContract({
      description: "total = price * quantity + fee, rounded to cents as rm says.",
      rules: ["The sum is exact while it has at most 16 digits, so that the rounding to cents is then the only one."],
      inputs: [
        { ...number, name: "price", meaning: "the price of one" },
        { ...number, name: "quantity", meaning: "how many" },
        { ...number, name: "fee", meaning: "added once" },
        rounding,
      ],
      outputs: [
        { ...number, name: "total", meaning: "with two places" },
        { ...flags, meaning: "the exceptions of both steps" },
      ],
      model: {
        expect({ price, quantity, fee, rm }) {
          const exact = lineModel({ a: price, b: quantity, c: fee, rm });
          const cents = centsModel({ a: exact.y, b: CENT, rm });
          return { total: cents.y, flags: exact.flags | cents.flags };
        },
        draw: (random) => ({ price: drawAmount(random), quantity: drawAmount(random), fee: drawAmount(random) }),
      },
    }),

  design: () => ({
    kind: "feed-forward",
    circuit({ price, quantity, fee, rm }) {
      const exact = place("dfp-fma", DECIMAL64, { a: price, b: quantity, c: fee, rm });
      const cents = place("dfp-quantize", DECIMAL64, { a: exact.y, b: CENT, rm });
      return { total: cents.y, flags: or(exact.flags, cents.flags) };
    },
  }),

  sweep: [{ interface: "stream", stages: 8 }],
});
