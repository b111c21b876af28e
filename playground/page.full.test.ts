// Every unit in Chromium, and the built folder on a host that knows nothing of it.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { neutralLibrary } from "../flow/report/neutral-library.js";
import { catalog, generate } from "../index.js";
import { mapValues } from "../math/lists.js";
import { withPlayground } from "../testing/playground.js";
import { addressOf } from "./address.js";

const open = withPlayground();

test("every unit's first and last example is the library's, and has a diagram and a datasheet", async () => {
  const visit = await open("");
  for (const { name, sweep } of catalog) {
    for (const options of new Set([sweep[0], sweep.at(-1)])) {
      await visit.go(addressOf({ unit: name, options: mapValues(options, String) }));
      const { files } = generate({ unit: name, ...options });
      expect(await visit.download()).toEqual(Object.fromEntries(files.map((file) => [file.name, file.text])));
    }
    await visit.show("Diagram");
    await visit.page.locator(".diagram[aria-busy=false] .box").first().waitFor();
    await visit.show("Datasheet");
    await visit.page.locator(".datasheet table").first().waitFor();
  }
});

test("a pipeline whose blocks and bit logic feed each other keeps each block in its stage", async () => {
  const visit = await open("#unit=dfp-fma&width=32&stages=2");
  await visit.show("Diagram");
  const topOf = async (text) => (await visit.page.locator(".box", { hasText: text }).first().boundingBox()).y;
  const tops = await Promise.all(
    ["adder_s1", "stage 1 registers", "adder_s2", "scaling_shifter", "stage 2 registers"].map(topOf),
  );
  expect(tops).toEqual(tops.toSorted((one, other) => one - other));
});

test("units with operands of their own run their examples", async () => {
  const visit = await open("");
  for (const [unit, answer] of [
    ["cascade", "y = -810"],
    ["fft", "bin,"],
    ["fpu", "y = "],
  ]) {
    await visit.go(`#unit=${unit}`);
    await visit.show("Run");
    await visit.press("Run these operands");
    expect(await visit.text(".answer")).toContain(answer);
  }
});

test("it measures on an FPGA, and in a Liberty file of the user's", async () => {
  const visit = await open("#unit=add&width=8&target=fpga");
  await visit.show("Measure");
  await visit.field("technology").selectOption("ice40");
  await visit.press("Measure area and delay");
  expect(await visit.text(".figures")).toMatch(/LUTs\s+\d+.*MHz/s);
  await visit.field("technology").selectOption("liberty");
  const measureIn = async (name, text) => {
    await visit.field("liberty").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
    await visit.page.getByText(name, { exact: true }).waitFor();
    await visit.press("Measure area and delay");
  };
  await measureIn("notes.txt", "no library");
  expect(await visit.text(".field .fault")).toContain("is no usable Liberty file");
  await measureIn("cells.lib", neutralLibrary());
  expect(await visit.text(".figures")).toMatch(/\d ps/);
});

test("the folder works below the root of a plain host, and recovers from a failed download of Yosys", async () => {
  let hasYosys = false;
  const types = { js: "text/javascript", css: "text/css", html: "text/html", svg: "image/svg+xml" };
  const host = createServer(({ url }, response) => {
    const name = url.replace("/some/where/", "") || "index.html";
    if (name.endsWith(".wasm") && !hasYosys) return response.writeHead(404).end();
    response.setHeader("Content-Type", types[name.split(".").at(-1)] ?? "application/octet-stream");
    response.end(readFileSync(join("dist/playground", name)));
  });
  await once(host.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => host.close());
  const visit = await open("#unit=add&width=8", { url: `http://127.0.0.1:${host.address().port}/some/where/` });
  await visit.press("Verify");
  expect(await visit.text(".outcome .fault")).toMatch(/^Yosys could not be loaded .*404/);
  visit.problems.length = 0;
  hasYosys = true;
  await visit.press("Verify");
  expect(await visit.text(".verdict")).toBe("PASS: 1000 vectors");
});
