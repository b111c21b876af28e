// The S-box of AES: an inverse in GF(2^8), then an affine map. Try it with: digitloom run --unit ./aes-sbox.js x=0x53
import { concat, constant, defineContract, defineUnit, modelOf, place, xor } from "digitloom";

const INVERSE = { width: 8, arch: "tower" };
const inverseModel = modelOf("gf-inv", INVERSE);
const TURNS = [1, 2, 3, 4];
const AFFINE_CONSTANT = 0x63n;

export default defineUnit({
  name: "aes-sbox",
  summary: "the byte substitution of AES",
  options: {},

  contract: () =>
    defineContract({
      description: "y = SubBytes(x), as in FIPS 197.",
      inputs: [{ name: "x", width: 8, meaning: "a byte of the state" }],
      outputs: [{ name: "y", width: 8, meaning: "its substitute" }],
      model: {
        expect({ x }) {
          const { y } = inverseModel({ a: x });
          const rotated = (turn) => (((y << 8n) | y) >> BigInt(8 - turn)) & 0xffn;
          return { y: TURNS.map(rotated).reduce((sum, word) => sum ^ word, y ^ AFFINE_CONSTANT) };
        },
      },
    }),

  design: () => ({
    kind: "feed-forward",
    circuit({ x }) {
      const { y } = place("gf-inv", INVERSE, { a: x });
      const rotated = (turn) => concat(y.slice(7 - turn, 0), y.slice(7, 8 - turn));
      return { y: xor(y, ...TURNS.map(rotated), constant(8, AFFINE_CONSTANT)) };
    },
  }),

  sweep: [{}, { stages: 2 }],
});
