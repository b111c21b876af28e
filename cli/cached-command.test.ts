import { copyFileSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { COMMAND, runProgram, scratchFolder } from "../testing/programs.js";
import { BUNDLE, cachedCommand } from "./cached-command.js";

function copiedCommand() {
  const folder = scratchFolder();
  const names = readdirSync(dirname(COMMAND)).filter((name) => name.startsWith(BUNDLE));
  for (const name of names) copyFileSync(join(dirname(COMMAND), name), join(folder, name));
  copyFileSync(COMMAND, join(folder, "digitloom.mjs"));
  const cache = names.find((name) => name.endsWith(".cache"));
  return {
    bundle: join(folder, BUNDLE),
    cache: join(folder, cache),
    help: async () => (await runProgram(process.execPath, [join(folder, "digitloom.mjs"), "--help"])).stdout,
  };
}

test("the build leaves a cache that this Node takes", () => {
  expect(cachedCommand(pathToFileURL(COMMAND).href).isCached).toBe(true);
});

test("an edit of the bundle takes effect, even if it keeps the length", async () => {
  const { bundle, help } = copiedCommand();
  writeFileSync(bundle, readFileSync(bundle, "utf8").replace("Generates synthesizable", "GENERATES synthesizable"));
  expect(await help()).toContain("GENERATES synthesizable");
});

test("a cache that is cut short is passed over", async () => {
  const { cache, help } = copiedCommand();
  truncateSync(cache, 100_000);
  expect(await help()).toContain("Generates synthesizable");
});
