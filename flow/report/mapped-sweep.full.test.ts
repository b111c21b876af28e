// Every unit's sweep, mapped for each device and in Verilator. It takes hours, so take a part: `-t` filters by the tests'
// names ("xilinx7: mul"), and SHARD=2/8 runs the second of every eight.
import { expect, test } from "vitest";
import { rtlFiles } from "../../emit/rtl-files.js";
import { catalog } from "../../generators/catalog.js";
import { DEVICES } from "../../targets/devices.js";
import { UsageError } from "../../unit/usage-error.js";
import { failureLines, mappedFailureLines } from "../failure-text.js";
import { coreFor } from "../request.js";
import { verifyCore } from "../verify.js";
import { verifyMapped } from "./mapped-simulation.js";

const [shard, shards] = (process.env.SHARD ?? "1/1").split("/").map(Number);
const DEPTHS = [3, 1, 4, 2, 6];

/** Each entry as it is, and at two other depths: in turn with `en`, without it, and as a stream. */
function formsOf(turn) {
  const control = (index) => [{}, { enable: false }, { interface: "stream" }][index % 3];
  return [{}, ...[turn, turn + 1].map((index) => ({ stages: DEPTHS[index % DEPTHS.length], ...control(index) }))];
}

const cases = catalog.flatMap((unit) =>
  unit.sweep.flatMap((options, entry) =>
    Object.keys(DEVICES).flatMap((device, index) =>
      formsOf(entry + index).map((form) => {
        const request = { ...options, ...form, target: undefined, device };
        return { title: `${device}: ${unit.name} ${JSON.stringify({ ...options, ...form })}`, unit, request };
      }),
    ),
  ),
);

/** Not every unit has a pipeline to deepen. */
function coreOrSkip(request, skip) {
  try {
    return coreFor(request);
  } catch (error) {
    if (error instanceof UsageError) skip(error.message);
    throw error;
  }
}

test.for(cases.filter((_, index) => index % shards === shard - 1).map((each) => [each.title, each]))(
  "%s",
  async ([, { unit, request }], { skip }) => {
    const core = coreOrSkip({ unit, ...request }, skip);
    const mapped = await verifyMapped(core, rtlFiles(core)[0].text, request.device);
    expect(mappedFailureLines(mapped)).toEqual([]);
    expect(mapped.vectors).toBeGreaterThan(0);
    expect(failureLines(await verifyCore(core, { sim: "verilator" }))).toEqual([]);
  },
);
