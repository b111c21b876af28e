import { expect, test } from "vitest";
import { waveJson } from "./wave-json.js";

const cells = (text) => text.split(" ");

test("a value is held through a gap only if it is the same on both sides", () => {
  const waves = { busy: cells("0 1 ~ 1 0"), x: cells("A B ~ C ."), mode: cells("D D ~ D .") };
  expect(waveJson(waves, true).signal).toEqual([
    { name: "clk", wave: "p....", period: 2 },
    { name: "busy", wave: "0.1..|..0.", data: [] },
    { name: "x", wave: "5.3.=|4.x.", data: ["A", "B", "", "C"] },
    { name: "mode", wave: "5....|..x.", data: ["D"] },
  ]);
});

test("a core without a clock is drawn without one", () => {
  expect(waveJson({ clock: cells("0 1"), y: cells("A B") }, false).signal.map(({ name }) => name)).toEqual(["y"]);
});
