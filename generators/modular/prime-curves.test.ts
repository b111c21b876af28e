import { createECDH } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { verify } from "../../index.js";
import { PRIME_CURVES } from "../../math/prime-curves.js";
import { PrimeCurveGroup } from "../../models/prime-curve.js";
import { flatten } from "../../netlist/flatten.js";
import { moduleFor } from "../../testing/cores.js";
import { scratchFolder } from "../../testing/programs.js";
import { configure } from "../../unit/configure.js";
import { ecMulUnit as unit } from "./ec-mul.js";

test.each(
  Object.entries({
    "P-192": "prime192v1",
    "P-224": "secp224r1",
    "P-256": "prime256v1",
    "P-384": "secp384r1",
    "P-521": "secp521r1",
  }),
)("the model of %s agrees with OpenSSL", (name, opensslName) => {
  const { base, order } = PRIME_CURVES[name];
  const group = new PrimeCurveGroup(PRIME_CURVES[name]);
  const pair = createECDH(opensslName);
  const k = order / 3n;
  pair.setPrivateKey(k.toString(16).padStart(pair.generateKeys().length - 1, "0"), "hex");
  const digits = pair.getPublicKey("hex").slice(2);
  const [x, y] = [digits.slice(0, digits.length / 2), digits.slice(digits.length / 2)].map((text) =>
    BigInt(`0x${text}`),
  );
  expect([group.multiple(k, base), group.multiple(order, base)]).toEqual([{ x, y }, undefined]);
});

test("P-256 takes fewer than 120,000 clocks", () => {
  expect(configure(unit, { curve: "P-256" }).design.latency).toBeLessThan(120_000);
});

describe("what k can reach", () => {
  /** The names of the registers that some path leads to from k, through any number of clocks. */
  function reachedFromK(curve) {
    const { nodes } = flatten(moduleFor({ unit, curve, target: "fpga" }));
    const reached = new Set(nodes.filter(({ name, op }) => op.kind === "input" && name === "k"));
    for (let size = 0; size < reached.size; ) {
      size = reached.size;
      for (const node of nodes) if (node.args.some((arg) => reached.has(arg))) reached.add(node);
    }
    return [...reached].filter(({ op }) => op.kind === "register").map(({ name }) => name);
  }

  test("on a prime curve: only data, and no address, counter or handshake", () => {
    const data = "scalar x y z u v w t0 t1 t2 t3 t4 multiplicand multiplier running_sum".split(" ");
    expect(reachedFromK("P-256").sort()).toEqual(data.sort());
  });

  test("on a binary curve: the addresses too, as it renames its registers", () => {
    expect(reachedFromK("toy-7")).toContain("left_is_x1");
  });
});

describe("a file of key pairs", () => {
  const point = new PrimeCurveGroup(PRIME_CURVES["toy-p59"]).multiple(0x2bn, PRIME_CURVES["toy-p59"].base);
  const pair = `d = 2b\r\nQx = 0${point.x.toString(16)}\r\nQy = ${point.y.toString(16)}\r\n\r\n`;
  const file = `# Key pairs\r\n\r\n[P-192]\r\n\r\nd = ffff\r\nQx = 1\r\nQy = 2\r\n\r\n[toy-p59]\r\n\r\n[B.4.2 Key Pair Generation by Testing Candidates]\r\nN = 2\r\n\r\n${pair}${pair}`;
  function verified(text, settings) {
    const from = join(scratchFolder(), "KeyPair.rsp");
    writeFileSync(from, text);
    return verify({ unit, curve: "toy-p59" }, { from, ...settings });
  }

  test("is read for the core's curve, and the rest is counted", async () => {
    expect(await verified(file)).toMatchObject({
      passed: true,
      vectors: 2,
      results: { fromFile: 6 },
      note: expect.stringContaining("2 of 3 cases are run; skipped: 1 for other curves"),
    });
    expect((await verified(file.replace("d = 2b", "d = 2c"))).failure.message).toMatch(/^row 16 /);
  });

  test.each([
    [file.replace("[toy-p59]", "[P-224]"), /no case for this core; skipped: 3 for other curves/],
    [file.slice(0, file.lastIndexOf("Qy")), /Qy is missing/],
    [file.replace("d = 2b", "d = 12b"), /row 14: d does not fit 6 bits/],
    [file.replace("d = 2b", "d = 2g"), /row 14: expected d =/],
    [pair, /no heading/],
  ])("is refused where it is faulty: %#", (text, message) => expect(verified(text)).rejects.toThrow(message));
});
