import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digitloom, scratchFolder } from "../../testing/programs.js";
import { readLiberty } from "./liberty.js";
import { proveSameLogic } from "./netlist.js";
import { neutralLibrary } from "./neutral-library.js";

test.each([false, true])(
  "a netlist (bundled Yosys: %s) has only cells, and a wrong gate in it is found",
  async (bundled) => {
    const folder = scratchFolder();
    const [liberty, gates] = [join(folder, "cells.lib"), join(folder, "gates.v")];
    writeFileSync(liberty, neutralLibrary());
    const words = `report --unit mul --width 4 --stages 2 --name top${bundled ? " --bundled" : ""}`.split(" ");
    expect((await digitloom([...words, "--liberty", liberty, "--netlist", gates])).stdout).toMatch(/proved equivalent/);
    const netlist = readFileSync(gates, "utf8");
    expect(netlist).not.toMatch(/always|assign/);
    const broken = netlist.replace(/\bNAND2_X\d/, "NOR2_X1");
    await expect(proveSameLogic("top", [netlist, broken], readLiberty(neutralLibrary()), { bundled })).rejects.toThrow(
      /differ from the RTL/,
    );
  },
);
