// The examples' Verilog, against Node's own AES.
import { createCipheriv } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chunks, range } from "../math/lists.js";
import { fieldMultiply } from "../models/binary-field.js";
import { digitloom, scratchFolder } from "../testing/programs.js";

const key = Buffer.from("a key of 16 byte");
const encrypted = (block) => createCipheriv("aes-128-ecb", key, null).update(block);
const numberOf = (bytes) => BigInt(`0x${bytes.toString("hex")}`);

/** The last column of what `run` prints for these rows. */
async function simulated(unit, rows) {
  const from = join(scratchFolder(), "rows.csv");
  writeFileSync(from, rows.join("\n"));
  const { stdout, status } = await digitloom(["run", "--unit", `./examples/${unit}.js`, "--from", from]);
  expect(status).toBe(0);
  return stdout
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => BigInt(line.split(",").at(-1)));
}

test("AES-128 around the simulated S-box encrypts as Node does", async () => {
  const sbox = (await simulated("aes-sbox", ["x", ...range(256)])).map(Number);
  const times = (a, b) => Number(fieldMultiply(BigInt(a), BigInt(b), 0x11bn));
  const words = chunks([...key], 4);
  for (let constant = 1; words.length < 44; constant = times(constant, 2)) {
    const start = range(4).map((row) => sbox[words.at(-1)[(row + 1) % 4]] ^ (row === 0 ? constant : 0));
    for (const column of range(4))
      words.push((column === 0 ? start : words.at(-1)).map((byte, row) => byte ^ words.at(-4)[row]));
  }
  // Over the sixteen blocks, the first round alone meets every entry of the table.
  for (const bytes of chunks(range(256), 16)) {
    const state = range(10).reduce((before, round) => {
      const shifted = before.map((_, at) => sbox[before[(at + 4 * (at % 4)) % 16]]);
      const mixed = chunks(shifted, 4).flatMap((column) =>
        range(4).map((row) =>
          [2, 3, 1, 1].reduce((sum, weight, step) => sum ^ times(weight, column[(row + step) % 4]), 0),
        ),
      );
      return (round < 9 ? mixed : shifted).map((byte, at) => byte ^ words.flat()[16 * (round + 1) + at]);
    }, bytes);
    expect(state).toEqual([...encrypted(Buffer.from(bytes.map((byte, at) => byte ^ key[at])))]);
  }
});

test("the simulated GHASH gives the tag of AES-GCM", async () => {
  const [nonce, header] = [Buffer.from("twelve bytes"), Buffer.from("sent in the clear, yet signed")];
  const cipher = createCipheriv("aes-128-gcm", key, nonce).setAAD(header);
  const text = Buffer.concat([cipher.update("a message that ends in the middle of a block"), cipher.final()]);
  const blocksOf = (bytes) => chunks([...bytes], 16).map((block) => numberOf(Buffer.concat([Buffer.from(block)], 16)));
  const blocks = [...blocksOf(header), ...blocksOf(text), (BigInt(8 * header.length) << 64n) | BigInt(8 * text.length)];
  const h = numberOf(encrypted(Buffer.alloc(16)));
  const hashes = await simulated("ghash", [
    "block,h,first",
    ...blocks.map((block, at) => `${block},${h},${Number(at === 0)}`),
  ]);
  const mask = numberOf(encrypted(Buffer.concat([nonce, Buffer.from([0, 0, 0, 1])])));
  expect(hashes.at(-1) ^ mask).toBe(numberOf(cipher.getAuthTag()));
});

test.each(["aes-sbox", "ghash"])("%s passes check", async (unit) => {
  expect((await digitloom(`check --all --unit ./examples/${unit}.js --vectors 24`)).status).toBe(0);
});
