import { expect, test } from "vitest";
import { upwardWires } from "./upward-wires.js";

test("a loop is broken at its least wire, and no wire into a later band is turned", () => {
  const bands = { a: 1, b: 1, c: 1, d: 2 };
  const wires = Object.entries({ ab: 8, bc: 0, ca: 8, cd: 0, da: 8, ba: 2 }).map(([[from, to], weight]) => ({
    from,
    to,
    weight,
    bits: 1,
  }));
  const upward = upwardWires(
    wires,
    (id) => bands[id],
    ({ weight }) => weight,
  );
  expect([...upward].map(({ from, to }) => from + to).sort()).toEqual(["ba", "bc", "da"]);
});
