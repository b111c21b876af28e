import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inShell, runProgram, scratchFolder } from "../testing/programs.js";
import { documentPaths } from "./doc-tables.js";

const TUTORIAL = "docs/tutorial.md";

/** A page's fenced blocks, each with the file that the sentence before it says to save it as. */
function blocksIn(path) {
  const blocks = readFileSync(path, "utf8").matchAll(
    /(?:Save this as `(?<file>[^`]+)`:\n\n)?^```(?<kind>\w+)\n(?<text>.*?)^```/gms,
  );
  return [...blocks].map(({ groups }) => groups);
}

/** Each `$` line of a console block, with what it is said to print. */
function transcriptsIn(text) {
  return text
    .split(/^\$ /m)
    .slice(1)
    .map((each) => /^(?<command>.*?(?<!\\))\n(?<output>.*)/s.exec(each).groups);
}

/** Does what a page says, in a folder like a checkout. Returns the folder it ends in, and what its `sh` blocks print. */
async function follow(blocks) {
  let [cwd, printed] = [scratchFolder(), ""];
  mkdirSync(join(cwd, "out"));
  const succeed = async (lines) => {
    const { status, stdout, stderr } = await inShell(`set -e\n${lines}\npwd`, { cwd });
    expect(status, `${lines}\n${stdout}${stderr}`).toBe(0);
    const [, output, folder] = /^(.*?)([^\n]*)\n$/s.exec(stdout);
    cwd = folder;
    return output;
  };
  for (const { file, kind, text } of blocks) {
    if (file) writeFileSync(join(cwd, file), text);
    else if (kind === "sh") printed += await succeed(text);
    else {
      expect(kind).toBe("console");
      for (const { command, output } of transcriptsIn(text)) {
        const [start, end] = output.split(/^\.\.\.\n/m);
        const actual = await succeed(command);
        expect(end === undefined ? actual : actual.slice(0, start.length) + actual.slice(-end.length)).toBe(
          start + (end ?? ""),
        );
      }
    }
  }
  return { cwd, printed };
}

test("the README's examples work", async () => {
  // The set-up comes first, and install.full.test.ts runs it in a clone.
  const { cwd, printed } = await follow(blocksIn("README.md").slice(1));
  expect(printed).toMatch(/verdict +PASS/);
  expect(readFileSync(join(cwd, "out/adder.v"), "utf8")).toContain("module adder (");
});

test("the tutorial ends in a design that meets its clock, and a CI step that notices an edit", async () => {
  const blocks = blocksIn(TUTORIAL);
  const { cwd, printed } = await follow(blocks);
  expect(printed).toContain("PASS at 80.00 MHz");
  expect(readFileSync(join(cwd, "results.xml"), "utf8")).toContain('failures="0"');
  const core = join(cwd, "rtl/blend.v");
  writeFileSync(core, readFileSync(core, "utf8").replace("if (en)", "if (!en)"));
  for (const line of blocks.at(-1).text.trim().split("\n")) expect((await inShell(line, { cwd })).status).toBe(1);
});

test("the API reference is current (else run `npm run docs:api`)", async () => {
  const out = scratchFolder();
  const words = ["run", "generate", "--workspace", "scripts/api", "--", "--out", out];
  const { status, stdout, stderr } = await runProgram("npm", words);
  expect(status, stdout + stderr).toBe(0);
  expect(readFileSync("docs/api.md", "utf8")).toBe(readFileSync(join(out, "api.md"), "utf8"));
});

const transcripts = documentPaths()
  .filter((path) => path.startsWith("docs/") && path !== TUTORIAL)
  .flatMap((path) =>
    blocksIn(path)
      .filter(({ kind }) => kind === "console")
      .flatMap(({ text }) => transcriptsIn(text))
      .filter(({ output }) => !/^\.\.\.$/m.test(output))
      .map(({ command, output }) => [path, command, output]),
  );

test.each(transcripts)("%s shows what this prints: %s", async (_, command, output) => {
  expect((await inShell(`${command.replace(/^npx /, "")} 2>&1`)).stdout).toBe(output);
});
