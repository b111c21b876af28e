import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generate } from "../index.js";
import { expectClean } from "../testing/cores.js";
import { printed, written } from "../testing/models.js";

const PRODUCT = { unit: "mul", width: 9, widthB: 3, signed: true, interface: "axis", tlast: true, tagWidth: 2 };

test("the fields lie in tdata in whole bytes, and tuser and tlast go with their beat", async () => {
  const folder = written(PRODUCT);
  const bench = `module top;
    reg aclk = 0, aresetn = 0;
    wire [15:0] tdata;
    wire [1:0] tuser;
    wire tvalid, tlast;
    dut core (.aclk(aclk), .aresetn(aresetn), .s_axis_tvalid(aresetn), .s_axis_tdata(24'hfb_55fe), .s_axis_tuser(2'd2),
      .s_axis_tlast(1'b1), .m_axis_tready(1'b1), .m_axis_tvalid(tvalid), .m_axis_tdata(tdata), .m_axis_tuser(tuser),
      .m_axis_tlast(tlast));
    initial begin #1 aclk = 1; #1 aresetn = 1; #1 $display("%b %h %d %b", tvalid, tdata, tuser, tlast); end
  endmodule`;
  writeFileSync(join(folder, "top.v"), bench);
  await printed(folder, "iverilog", "-o", "top", "top.v", "dut.v");
  // -2 times 3, with its sign in the padding.
  expect(await printed(folder, "vvp", "top")).toBe("1 fffa 2 1\n");
});

test("the manifest lists the fields, and the ports carry the block designer's attributes", () => {
  const { manifest, verilog } = generate(PRODUCT);
  expect(manifest.fields.map(({ name, offset, width }) => `${name} ${offset} ${width}`)).toEqual([
    "a 0 9",
    "b 16 3",
    "y 0 12",
  ]);
  expect(verilog).toMatch(/X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 m_axis TLAST"/);
  expect(verilog).toContain("ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET aresetn");
});

test.each([
  { ...PRODUCT, stages: 2, flush: true },
  { unit: "sqrt", width: 6, interface: "axis", reset: "async" },
])("$unit is clean and right behind AXI4-Stream", (request) => expectClean(request, { vectors: 30 }));

test("tlast needs the interface", () => {
  expect(() => generate({ unit: "add", width: 4, tlast: true })).toThrow("--tlast: needs --interface axis.");
});
