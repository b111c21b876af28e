import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digitloom, scratchFolder } from "../../../testing/programs.js";
import { timingOf } from "../../compose.js";

test("it has three stages unless it is given another number or a clock", () => {
  const least = (options) => timingOf("fpu", { width: 32, ...options }).latency.min;
  expect([{}, { stages: 0 }, { stages: 5, registerInputs: true }].map(least)).toEqual([3, 0, 6]);
  expect(least({ device: "ecp5", frequency: 1 })).toBe(1);
  expect(() => least({ device: "ecp5", frequency: 900 })).toThrow(
    /--frequency: .*the most is \d+ MHz. Its divider sets that limit/,
  );
});

test("in a table too, a mnemonic implies its format", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "v.csv"), "op,a,b,c,y\nfadd.d,1,2,0,3\nfadd.s,1,2,0,3\n");
  const { stdout, stderr } = await digitloom("verify --unit fpu --width 64 --from v.csv", { cwd });
  expect(stdout + stderr).toContain("PASS");
});
