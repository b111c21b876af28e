import { test } from "vitest";
import { expectVerified } from "../../testing/cores.js";

test.each(["P-192", "P-224", "P-256", "P-384", "P-521"])("%s, on the special scalars and random ones", (curve) =>
  expectVerified({ unit: "ec-mul", curve, target: "fpga" }, { vectors: 12, sim: "verilator" }),
);
