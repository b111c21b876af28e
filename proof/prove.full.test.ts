import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { proveCore } from "../flow/prove.js";
import { coreFor } from "../flow/request.js";
import { editedRtl } from "../testing/cores.js";
import { digitloom, scratchFolder } from "../testing/programs.js";

const prove = (request, settings) => proveCore(coreFor(request), settings);
const verdicts = ({ claims }) => claims.map(({ claim, verdict }) => `${claim} ${verdict}`);

test("a pipeline is proved against its combinational twin, where its function is out of reach", async () => {
  const request = { unit: "div", width: 24, arch: "srt4", unroll: "full", stages: 3 };
  expect((await prove(request, { claim: "function", timeout: 1 })).verdict).toBe("undecided");
  expect(verdicts(await prove(request, { claim: "pipeline" }))).toEqual(["pipeline proved", "pipeline proved"]);
});

test("check --prove gives each claim a test case, and fails on one that simulation passed", async () => {
  const folder = scratchFolder();
  const cores = {
    product: { unit: "mul", width: 12, stages: 1 },
    slow: { unit: "gf-div", width: 40, interface: "stream", claims: ["handshake"] },
    none: { unit: "fir", inFormat: "s8", taps: [1, 2] },
  };
  writeFileSync(join(folder, "digitloom.json"), JSON.stringify({ version: 1, cores }));
  const all = await digitloom("check --prove --vectors 8 --junit all.xml", { cwd: folder });
  expect(all).toMatchObject({ status: 0, stdout: expect.stringContaining("nothing to prove") });
  const cases = readFileSync(join(folder, "all.xml"), "utf8").match(/(?<= name=")\w+(: proof of \w+)?(?=[:"])/g);
  expect(cases).toEqual([
    ...["", ": proof of function", ": proof of pipeline", ": proof of pipeline"].map((claim) => `product${claim}`),
    ...["slow", "slow: proof of handshake", "none"],
  ]);

  const rtl = editedRtl(
    { unit: "add", width: 32, name: "dut" },
    "assign y = ",
    "assign y = {32'd0, a == 32'h12345678} ^ ",
  );
  const words = [..."check --unit add --width 32 --name dut --junit one.xml --rtl".split(" "), rtl];
  expect((await digitloom(words, { cwd: folder })).status).toBe(0);
  expect((await digitloom([...words, "--prove"], { cwd: folder })).status).toBe(1);
  expect(readFileSync(join(folder, "one.xml"), "utf8")).toMatch(/tests="2" failures="1"[\s\S]*a = 0x12345678/);
});
