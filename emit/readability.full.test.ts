import { expect, test } from "vitest";
import { coreFor } from "../flow/request.js";
import { catalog } from "../index.js";
import { verilogModules } from "./verilog.js";

test.each(catalog.map((unit) => [unit.name, unit]))("every module of %s says what it does", (_, unit) => {
  for (const options of unit.sweep) {
    const core = coreFor({ unit, ...options, interface: "stream" });
    const mute = verilogModules(core.circuit.module, core).filter(
      ({ text }) => !/^\/\/ (?!The (block|cell) \w+\.)/.test(text),
    );
    expect(mute.map(({ name }) => name)).toEqual([]);
  }
});
