// Every unit's sweep, mapped for the devices and in Verilator. The entries take the devices and the forms in turn.
// SWEEP=whole gives each entry every device in three forms, which takes many hours: `-t "xilinx7: mul"` picks a part.
import { expect, test } from "vitest";
import { rtlFiles } from "../../emit/rtl-files.js";
import { catalog } from "../../generators/catalog.js";
import { range } from "../../math/lists.js";
import { DEVICE_NAMES } from "../../targets/target.js";
import { UsageError } from "../../unit/usage-error.js";
import { failureLines, mappedFailureLines } from "../failure-text.js";
import { coreFor } from "../request.js";
import { verifyCore } from "../verify.js";
import { verifyMapped } from "./mapped-simulation.js";

const DEPTHS = [3, 1, 4, 2, 6];
const CONTROLS = [{}, { enable: false }, { interface: "stream" }];

const formOf = (turn) => ({ stages: DEPTHS[turn % DEPTHS.length], ...CONTROLS[turn % CONTROLS.length] });

function inTurn({ sweep }, first) {
  return range(Math.max(sweep.length, DEVICE_NAMES.length)).map((turn) => ({
    options: sweep[turn % sweep.length],
    device: DEVICE_NAMES[(first + turn) % DEVICE_NAMES.length],
    form: formOf(first + turn),
  }));
}

function whole({ sweep }) {
  return sweep.flatMap((options, entry) =>
    DEVICE_NAMES.flatMap((device, index) =>
      [{}, formOf(entry + index), formOf(entry + index + 1)].map((form) => ({ options, device, form })),
    ),
  );
}

const cases = catalog.flatMap((unit, index) =>
  (process.env.SWEEP === "whole" ? whole(unit) : inTurn(unit, index)).map(({ options, device, form }) => [
    `${device}: ${unit.name} ${JSON.stringify({ ...options, ...form })}`,
    { ...options, unit, target: undefined, targetDelay: undefined, fo4: undefined, device },
    form,
  ]),
);

/** Not every unit has a pipeline to deepen. */
function coreInForm(request, form) {
  try {
    return coreFor({ ...request, ...form });
  } catch (error) {
    if (error instanceof UsageError) return coreFor(request);
    throw error;
  }
}

test.each(cases)("%s", async (_, request, form) => {
  const core = coreInForm(request, form);
  const mapped = await verifyMapped(core, rtlFiles(core)[0].text, request.device);
  expect(mappedFailureLines(mapped)).toEqual([]);
  expect(mapped.vectors).toBeGreaterThan(0);
  expect(failureLines(await verifyCore(core, { sim: "verilator" }))).toEqual([]);
});
