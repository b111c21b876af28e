// GHASH, the authenticator of AES-GCM, a block at a time. A block's first byte is its port's top byte.
// Try it with: digitloom check --unit ./ghash.js --interface stream
import { defineContract, defineUnit, gated, integerOption, modelOf, not, place, timingOf, wire, xor } from "digitloom";

const multiplierFor = ({ digit }) => ({ width: 128, arch: "digit-serial", digit, reflected: true });

export default defineUnit({
  name: "ghash",
  summary: "GCM's hash of a message",
  options: { digit: integerOption(1, 128, "bits of the key that are taken in each clock").default(8) },

  contract(options) {
    const product = modelOf("gf-mul", multiplierFor(options));
    function answer(rows) {
      let y = 0n;
      return rows.map(({ block, h, first }) => {
        y = product({ a: first ? block : y ^ block, b: h }).y;
        return { y };
      });
    }
    return defineContract({
      description: "y = (the last y + block) * h in GF(2^128), starting from 0 at a message's first block.",
      rules: [
        "The first block after a reset must have first = 1. Padding, and the block of lengths, are the caller's.",
      ],
      inputs: [
        { name: "block", width: 128, meaning: "sixteen bytes of the message" },
        { name: "h", width: 128, meaning: "the hash key" },
        { name: "first", width: 1, meaning: "this block begins a message" },
      ],
      outputs: [{ name: "y", width: 128, meaning: "the hash of the message so far" }],
      model: {
        answer,
        sequence(random, beats) {
          const rows = Array.from({ length: beats }, (_, beat) => ({
            block: random.word(128),
            h: random.word(128),
            first: BigInt(beat === 0 || random.chance(0.2)),
          }));
          return { trials: answer(rows).map((expected, beat) => ({ inputs: rows[beat], expected })) };
        },
      },
    });
  },

  design: (options) => ({
    kind: "iterative",
    latency: timingOf("gf-mul", multiplierFor(options)).latency,
    circuit({ start, block, h, first }) {
      // The multiplier holds its result until the next start, so it is the hash's state too.
      const hash = wire("hash", 128);
      const outputs = place("gf-mul", multiplierFor(options), { start, a: xor(block, gated(not(first), hash)), b: h });
      hash.drive(outputs.y);
      return outputs;
    },
  }),

  sweep: [{}, { digit: 32 }],
});
