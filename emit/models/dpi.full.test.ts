import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inVerilator, printed, written } from "../../testing/models.js";

test("a scoreboard gets the C model's results through DPI-C", async () => {
  const folder = written({ unit: "expr", inputs: "a:u70,b:u1", expr: "y = a + 3*a*b; odd = !b", model: "c" });
  const bench = `module top;
    import dut_pkg::*;
    dut_model model;
    dut_in beat;
    dut_out result;
    initial begin
      model = new();
      beat.a = 70'h3f_0000_0001_0000_0002;
      beat.b = 0;
      model.step(beat);
      model.reset();
      model.step(beat);
      beat.b = 1;
      model.step(beat);
      while (model.pending() > 0) begin
        model.next_result(result);
        $display("%h %b", result.y, result.odd);
      end
      model.free();
      $finish;
    end
  endmodule\n`;
  writeFileSync(join(folder, "top.sv"), bench);
  await printed(folder, "verilator", "--lint-only", "--top-module", "top", "dut_pkg.sv", "top.sv");
  const simulate = await inVerilator(folder, "top", ["dut_pkg.sv", "top.sv", "dut_dpi.c", "dut.c"]);
  expect((await simulate()).stdout).toContain("3f0000000100000002 1\nfc0000000400000008 0\n");
});
