// The page's jobs, in Chromium.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { families } from "../generators/catalog.js";
import { mapValues } from "../math/lists.js";
import { withPlayground } from "../testing/playground.js";
import { digitloom, inShell, scratchFolder } from "../testing/programs.js";
import { addressOf } from "./address.js";

const open = withPlayground();
const clipboard = ({ page }) => page.evaluate(() => navigator.clipboard.readText());
const errorOf = ({ page }, label) =>
  page
    .locator(".field", { has: page.getByText(label, { exact: true }) })
    .getByRole("alert")
    .innerText();
const hashOf = ({ page }) => new URL(page.url()).hash;

async function pasted(command, cwd) {
  const { status, stdout, stderr } = await inShell(command, { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

test("the first core needs under 1.5 MB, and neither Yosys nor the other views' libraries", async () => {
  const visit = await open("");
  await visit.page.locator(".cm-line", { hasText: "module mul_16" }).waitFor();
  expect(visit.fetched).toContain("engine.js");
  expect(visit.fetched.filter((name) => /yosys|layout|plots|datasheet/.test(name))).toEqual([]);
  expect(visit.compressedBytes()).toBeLessThan(1_500_000);
});

test("for a unit of every family, the zip has the files that the copied command writes, byte for byte", async () => {
  const visit = await open("");
  for (const { units } of families) {
    const [{ name, sweep }] = units;
    await visit.go(addressOf({ unit: name, options: mapValues(sweep[0], String) }));
    await visit.press("Copy command");
    const [command, cwd] = [await clipboard(visit), scratchFolder()];
    expect(command).toContain(`npx digitloom generate --unit ${name} `);
    const [files] = await Promise.all([visit.download(), pasted(command, cwd)]);
    const written = readdirSync(join(cwd, "out")).map((file) => [file, readFileSync(join(cwd, "out", file), "utf8")]);
    expect(files).toEqual(Object.fromEntries(written));
  }
});

test("VHDL, AXI4-Stream, models and assertions are choices, whose files are the command's", async () => {
  const visit = await open("#unit=div&width=4&name=dut&language=vhdl&interface=axis&model=c,python&assertions=true");
  expect(await visit.page.getByLabel("model", { exact: true }).inputValue()).toBe("c,python");
  await visit.press("Copy command");
  const [command, cwd] = [await clipboard(visit), scratchFolder()];
  const [files] = await Promise.all([visit.download(), pasted(command, cwd)]);
  for (const file of ["dut.vhd", "dut.c", "dut.py", "dut_assertions.sv"])
    expect(files[file]).toBe(readFileSync(join(cwd, "out", file), "utf8"));
  await visit.show("Verify");
  await visit.press("Verify against the model");
  expect(await visit.text(".verdict")).toMatch(/^PASS/);
});

test("the address restores a request and follows the form, whose errors stand at their fields", async () => {
  const visit = await open("#unit=gf-mul&width=13");
  expect(await visit.field("width").inputValue()).toBe("13");
  await visit.field("arch").selectOption("systolic");
  await visit.page.getByText("Interface", { exact: true }).click();
  await visit.field("interface").selectOption("stream");
  await visit.field("flush").check();
  await visit.settled();
  expect(hashOf(visit)).toBe("#unit=gf-mul&width=13&arch=systolic&interface=stream&flush=true");
  await visit.press("Copy file");
  const { stdout } = await digitloom(
    "generate --unit gf-mul --width 13 --arch systolic --interface stream --flush --out -",
  );
  expect(await clipboard(visit)).toBe(stdout);
  await visit.press("Copy link");
  expect(await clipboard(visit)).toBe(visit.page.url());

  await visit.field("width").fill("1");
  await visit.field("tag-width").fill("many");
  await visit.settled();
  expect(await errorOf(visit, "width")).toBe("expected a whole number from 2 to 4096, got 1.");
  expect(await errorOf(visit, "tag-width")).toContain('got "many"');
  expect(await visit.page.getByRole("button", { name: "Download zip" }).isDisabled()).toBe(true);

  await visit.go("#unit=add&width=8&no-enable");
  expect(await errorOf(visit, "no-enable")).toContain("there is no enable without stages");
  await visit.go("#unit=add&width=8&widht=9");
  expect(await visit.text(".notice")).toContain("Did you mean width?");
  await visit.press("Leave it out");
  await visit.settled();
  expect([hashOf(visit), await visit.text("main h2")]).toEqual(["#unit=add&width=8", "add_8_auto"]);
});

test("by keyboard alone: find a unit, type a formula, mend it, and open its diagram", async () => {
  const visit = await open("#unit=add&width=8");
  const { page } = visit;
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await keys("Tab", "Tab", "Tab", "Enter");
  expect(await page.locator("dialog h2").allInnerTexts()).toEqual(families.map(({ title }) => title));
  await page.keyboard.type("tanh");
  expect(await page.locator("dialog li strong").allInnerTexts()).toEqual(["function"]);
  await keys("ControlOrMeta+a");
  await page.keyboard.type("fused formula");
  expect(await page.locator("dialog li strong").allInnerTexts()).toEqual(["expr"]);
  await keys("Enter");
  await visit.field("expr").waitFor();
  await keys("Tab", "Tab", "Tab", "ControlOrMeta+a");
  await page.keyboard.type("y = a*b + qq");
  await visit.settled();
  expect(await errorOf(visit, "expr")).toContain('line 1, column 11: "qq" is an unknown name');
  expect(await visit.text(".blamed")).toBe("qq");
  await keys("Backspace", "Backspace", "c");
  await visit.settled();
  expect(await visit.text(".description")).toBe("Computes y = a*b + c.");

  for (let presses = 0; presses < 30 && (await page.locator("[role=tab]:focus").count()) === 0; presses++)
    await keys("Tab");
  await keys("ArrowRight");
  await page.getByRole("button", { name: "Open partial_products" }).waitFor();
  for (let presses = 0; presses < 30 && (await page.locator(".box:focus").count()) === 0; presses++) await keys("Tab");
  await keys("Enter");
  await page.locator(".trail button", { hasText: "partial_products" }).waitFor();
  await keys("Escape");
  await page.getByRole("button", { name: "Open final_adder" }).waitFor();

  await page.goBack();
  await visit.settled();
  expect(await visit.text("main h2")).toBe("add_8_auto");

  await visit.go("#unit=function");
  await visit.field("function").fill("x*x");
  await visit.settled();
  expect(await visit.text(".description")).toContain("y = x*x");
});

test("the diagram shows the stages and opens down to gates, and the datasheet draws its timing", async () => {
  const visit = await open("#unit=mul&width=8&stages=3");
  const { page } = visit;
  await visit.show("Diagram");
  await page.locator(".box").first().waitFor();
  expect((await page.locator(".stage").allTextContents()).sort()).toEqual(["Stage 1", "Stage 2", "Stage 3"]);

  await visit.go("#unit=gf-mul&width=13&arch=systolic");
  await visit.press("Open cell3");
  await page.locator(".box.gate", { hasText: "XOR" }).first().waitFor();
  expect(await page.locator(".trail button").allInnerTexts()).toEqual(["gf_mul_13_systolic", "cell3"]);

  await visit.show("Datasheet");
  await page.locator(".waveform use").first().waitFor({ state: "attached" });
  expect(await page.locator(".waveform text").allTextContents()).toEqual(
    expect.arrayContaining(["out_first", "A[12]"]),
  );
  expect(await page.locator(".datasheet h3").allInnerTexts()).toEqual(
    expect.arrayContaining(["Ports", "Timing", "Papers"]),
  );
});

test("it runs operands and verifies, with errors at their fields", async () => {
  const visit = await open("#unit=gf-mul&width=8&arch=systolic");
  await visit.show("Run");
  await visit.field("a").fill("0x53");
  await visit.field("b").fill("0x1ca");
  await visit.press("Run these operands");
  expect(await errorOf(visit, "b")).toContain("0x1ca");
  await visit.field("b").fill("0xca");
  await visit.press("Run these operands");
  // The pair of inverses in FIPS 197's field.
  expect(await visit.text(".answer")).toMatch(/^y = (0x0?)?1\b/);

  await visit.show("Verify");
  await visit.field("vectors").fill("some");
  await visit.press("Verify against the model");
  expect(await errorOf(visit, "vectors")).toContain('got "some"');
  await visit.field("exhaustive").check();
  await visit.press("Verify against the model");
  expect(await visit.text(".verdict")).toBe("PASS: all 65536 vectors");

  await visit.go("#unit=fir&in-format=s8&taps=1,-2,3");
  await visit.show("Run");
  await visit.press("Run these operands");
  expect(await visit.text(".answer")).toMatch(/\(1\), .*\(-2\), .*\(3\), /);
});

test("it measures as the command does, and keeps results side by side through a reload", async () => {
  const visit = await open("#unit=add&width=8&arch=ripple");
  const { page } = visit;
  await visit.press("Keep");
  await visit.show("Measure");
  await visit.press("Measure area and delay");
  const { areaNand2, delayFo4 } = JSON.parse(
    await pasted(`${await visit.text(".outcome code")} --json`, scratchFolder()),
  );
  expect(await page.locator(".figures dd").allInnerTexts()).toEqual([`${areaNand2} NAND2`, `${delayFo4} FO4`, "0"]);
  await page.locator(".chart rect").first().waitFor({ state: "attached" });

  await visit.field("arch").selectOption("kogge-stone");
  await visit.settled();
  await visit.press("Keep");
  await visit.show("Compare");
  await visit.press("Measure all");
  await page.locator(".chart circle").nth(1).waitFor();
  await page.reload();
  await visit.show("Compare");
  const row = async (name) =>
    (
      await page
        .locator("tr", { has: page.getByRole("rowheader", { name, exact: true }) })
        .locator("td")
        .allInnerTexts()
    ).map(Number.parseFloat);
  const [areas, delays] = [await row("area"), await row("longest path")];
  expect([areas[0], delays[0]]).toEqual([areaNand2, delayFo4]);
  expect(areas[1]).toBeGreaterThan(areas[0]);
  expect(delays[1]).toBeLessThan(delays[0]);
  await visit.press("Remove add_8_ripple");
  expect(await row("area")).toEqual([areas[1]]);
});

test("while a 64-bit multiplier is verified, the page shows progress, builds other cores, and cancels", async () => {
  const visit = await open("#unit=mul&width=64");
  const { page } = visit;
  await visit.show("Verify");
  await visit.field("vectors").fill("1000000000");
  await visit.press("Verify against the model");
  const bar = page.getByRole("region", { name: "Verifying mul_64_auto" });
  await bar.getByText(/[1-9]\d* of 1000000000 vectors/).waitFor();
  await visit.field("width").fill("4");
  await visit.show("Verilog");
  await page.locator(".cm-line", { hasText: "module mul_4_auto (" }).waitFor();
  await bar.getByRole("button", { name: "Cancel" }).click();
  await bar.waitFor({ state: "detached" });
  await visit.show("Verify");
  await visit.field("exhaustive").check();
  await visit.press("Verify");
  expect(await visit.text(".verdict")).toBe("PASS: all 256 vectors");
});

test("a long build can be cancelled, or overtaken by the next", async () => {
  const visit = await open("#unit=mul&width=4");
  const bar = visit.page.getByRole("region", { name: "Building mul" });
  await visit.field("width").fill("500");
  await bar.getByRole("button", { name: "Cancel" }).click();
  expect(await visit.text(".notice")).toContain("Building was cancelled");
  await visit.press("Build it");
  await bar.waitFor();
  await visit.field("width").fill("5");
  await visit.settled();
  expect(await visit.text("main h2")).toBe("mul_5_auto");
});

test("text from the address stays text, and the policy would stop any that did not", async () => {
  const markup = "<img id=stray src=x> <b id=stray>[a](b)</b>";
  const visit = await open(addressOf({ unit: markup, options: {} }));
  const { page } = visit;
  const addresses = [
    { unit: "add", options: { width: markup, arch: markup } },
    { unit: "add", options: { width: "8", [markup]: "1", ["__proto__"]: "1" } },
    { unit: "expr", options: { inputs: "a:s8", expr: `y = a ${markup}` } },
  ].map(addressOf);
  for (const address of ["", ...addresses]) {
    if (address) await visit.go(address);
    expect(await page.getByRole("alert").first().innerText()).toContain("<img id=stray");
    expect(await page.locator("#stray").count()).toBe(0);
  }
  await visit.go("#unit=expr&inputs=a:s8,b:s8,i:s8&expr=y=(a<b)*(i>a)+(a<i)*(b>i)");
  await visit.show("Datasheet");
  expect(await visit.text(".datasheet")).toContain("y=(a<b)*(i>a)+(a<i)*(b>i)");

  expect(visit.problems).toEqual([]);
  await expect(page.evaluate("document.body.innerHTML = '<b>'")).rejects.toThrow("TrustedHTML");
  await expect.poll(() => visit.problems.join()).toContain("TrustedHTML");
  visit.problems.length = 0;
});

test("at a phone's width every view fits, and the colours follow the system or the menu", async () => {
  const visit = await open("#unit=expr", { viewport: { width: 340, height: 700 }, colorScheme: "dark" });
  const { page } = visit;
  await visit.press("Keep");
  const shows = {
    Verilog: ".source .cm-line",
    Diagram: ".box",
    Datasheet: ".waveform",
    Run: ".view .field",
    Verify: ".view [type=checkbox]",
    Measure: ".view .field select",
    Compare: ".comparison",
  };
  await page.locator(".whole > summary").click();
  for (const [tab, selector] of Object.entries(shows)) {
    await visit.show(tab);
    await page.locator(selector).first().waitFor();
    const overflows = await page.evaluate(() =>
      [...document.querySelectorAll("html, main, .view")].map((each) => each.scrollWidth - each.clientWidth),
    );
    expect(Math.max(...overflows), tab).toBe(0);
  }
  const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  expect(await red()).toBeLessThan(50);
  await visit.field("Colours").selectOption("light");
  await page.reload();
  await visit.settled();
  expect(await red()).toBeGreaterThan(200);
});

test("a search offers what was meant first, and opens it as it was meant", async () => {
  const visit = await open("#unit=add&width=8");
  const search = async (words) => {
    await visit.page.locator("button.unit").click();
    await visit.field("Search the units").fill(words);
    const first = await visit.text("dialog li strong");
    await visit.page.keyboard.press("Enter");
    await visit.settled();
    return [first, await visit.text(".description")];
  };
  expect(await search("binary32 floating-point adder")).toEqual(["fp-add", expect.stringContaining("binary")]);
  for (const name of ["tanh", "log", "exp2"])
    expect(await search(name)).toEqual(["function", expect.stringContaining(`y = ${name}(x)`)]);
});

test("Run starts with the modes' defaults, and a cancelled job leaves the earlier result", async () => {
  const visit = await open("#unit=fp-add&width=16");
  await visit.show("Run");
  expect([await visit.field("sub").inputValue(), await visit.field("rm").inputValue()]).toEqual([
    "0",
    expect.stringMatching(/^(0|ties-to-even)$/),
  ]);
  await visit.show("Verify");
  await visit.field("vectors").fill("100");
  await visit.press("Verify against the model");
  expect(await visit.text(".verdict")).toBe("PASS: 100 vectors");
  await visit.field("vectors").fill("1000000000");
  await visit.press("Verify against the model");
  await visit.press("Cancel");
  await visit.page.getByText("Cancelled.", { exact: true }).waitFor();
  expect(await visit.text(".verdict")).toBe("PASS: 100 vectors");
});

test("a zip that cannot be made says so", async () => {
  const visit = await open("#unit=add&width=8");
  await visit.page.evaluate("URL.createObjectURL = () => { throw new Error('out of memory') }; 0");
  await visit.press("Download zip");
  expect(await visit.page.getByRole("alert").innerText()).toContain("The zip could not be made: out of memory");
});

test("Compare counts DSP blocks", async () => {
  const visit = await open("#unit=mul&width=16&device=xilinx7");
  await visit.press("Keep");
  await visit.show("Compare");
  await visit.press("Measure all");
  await visit.page.getByRole("row", { name: "DSP blocks 1" }).waitFor();
});

test.each([
  [1600, 1000],
  [360, 700],
])("on a screen of %i by %i, the full-screen diagram is large enough to read", async (width, height) => {
  const visit = await open("#unit=mul&width=8", { viewport: { width, height } });
  await visit.show("Diagram");
  await visit.page.locator(".box").first().waitFor();
  await visit.press("Full screen");
  const sizeOf = (selector) => visit.page.locator(selector).boundingBox();
  await expect.poll(async () => (await sizeOf(".canvas")).height).toBeGreaterThan(0.75 * height);
  await expect
    .poll(async () => {
      const drawn = await sizeOf(".canvas > svg");
      return Math.max(drawn.width / width, drawn.height / height);
    })
    .toBeGreaterThan(0.75);
});
