import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

import { proveCore } from "../../flow/prove.js";
import { coreFor } from "../../flow/request.js";
import { rtlSources } from "../../flow/rtl-sources.js";
import { scratchFolder } from "../../testing/programs.js";

const INTEGERS = { unit: "matmul", inFormat: "s8", outFormat: "s32" };

test.each([{}, { device: "xilinx7" }, { device: "ice40-hx", frequency: 100, inFormat: "u8", bFormat: "s6" }])(
  "the integer cell is proved with %j",
  async (options) => {
    expect((await proveCore(coreFor({ ...INTEGERS, ...options }), { claim: "cell" })).verdict).toBe("proved");
  },
);

test.each([
  ["$signed(a) * $signed(b)", "a * b"],
  ["if (adds) sum <=", "if (multiplier_out_valid) sum <="],
  ["starts <= multiplier_ends", "starts <= last_out & a_out[0]"],
])("a cell with %s changed to %s is refuted", async (right, wrong) => {
  const core = coreFor({ ...INTEGERS, device: "xilinx7" });
  const [text, path] = [rtlSources(core)[0], join(scratchFolder(), "changed.v")];
  expect(text).toContain(right);
  writeFileSync(
    path,
    text.replace(right, () => wrong),
  );
  expect((await proveCore(core, { claim: "cell", rtl: [path] })).verdict).toBe("refuted");
});

test.each([
  { inFormat: "e2m1", outFormat: "f16" },
  { inFormat: "e2m3", outFormat: "s12.3", addend: true, terms: 2 },
  { inFormat: "e3m2", outFormat: "bf16", scaled: true, terms: 2 },
])("fp-dot %j is proved", async (options) => {
  expect((await proveCore(coreFor({ unit: "fp-dot", ...options }))).verdict).toBe("proved");
});
