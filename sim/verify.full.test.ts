import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { verify } from "../index.js";
import { editedRtl } from "../testing/cores.js";
import { scratchFolder } from "../testing/programs.js";

const adder = { unit: "add", width: 12, arch: "sklansky", name: "dut" };
const stream = { ...adder, stages: 2, interface: "stream", tagWidth: 2 };

describe.each(["icarus", "builtin", "verilator"])("in %s", (sim) => {
  test("a core passes, and fails once one gate is changed", async () => {
    const vcd = join(scratchFolder(), "wave.vcd");
    expect(await verify(stream, { sim, vectors: 200, vcd })).toMatchObject({
      passed: true,
      vectors: 200,
      simulator: sim,
      latency: { min: 2, max: 2 },
    });
    expect(readFileSync(vcd, "utf8")).toMatch(/\$var wire +1 \S+ out_valid[\s\S]*\n#100\n/);

    const { passed, failure, command } = await verify(stream, {
      sim,
      rtl: [editedRtl(stream, "a[5] & b[5]", "a[5] | b[5]")],
    });
    expect(passed).toBe(false);
    const [a, b, expected, actual] = [failure.inputs.a, failure.inputs.b, failure.expected.y, failure.actual.y].map(
      (text) => Number(text.split(" ")[0]),
    );
    expect(expected).toBe(a + b);
    expect(actual).not.toBe(expected);
    expect(command).toMatch(
      new RegExp(`^digitloom verify --unit add .*--sim ${sim} --seed 1 --vectors 1000 --rtl '.*edited core.v'$`),
    );
  });
});
