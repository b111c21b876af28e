import { describe, expect, test } from "vitest";
import { rtlFiles } from "../emit/rtl-files.js";
import { coreFor } from "../flow/request.js";
import { groupBy } from "../math/lists.js";
import { expectVerified } from "../testing/cores.js";
import { requireTool } from "../tools/find.js";
import { runYosys } from "../tools/yosys.js";
import { catalog } from "./catalog.js";

const typicalCores = catalog.flatMap((unit) =>
  [...groupBy(unit.sweep, (options) => options.arch)].map(([, [options]]) => ({ unit: unit.name, ...options })),
);

describe.each(typicalCores)("%j", (request) => {
  test("goes through Yosys with no latch, loop or undriven wire", async () => {
    const core = coreFor({ ...request, interface: "stream" });
    const script = `read_verilog core.v\nhierarchy -check -top ${core.name}\nproc\nflatten\ncheck -assert\nselect -assert-none t:*latch*`;
    const { log } = await runYosys(
      { script, files: { "core.v": rtlFiles(core)[0].text }, outputs: [] },
      requireTool("yosys"),
    );
    expect(log).toContain("Found and reported 0 problems");
  });

  test("is right in Verilator", async () => {
    await expectVerified(request, { sim: "verilator" });
  });
});
