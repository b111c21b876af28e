import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inShell } from "../testing/programs.js";
import { documentPaths } from "./doc-tables.js";

/** Each `$` line of a page's console blocks, with what it is said to print, unless that is abridged. */
function transcriptsIn(path) {
  const blocks = [...readFileSync(path, "utf8").matchAll(/^```console\n(.*?)^```/gms)];
  return blocks
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((text) => /^(?<command>.*?(?<!\\))\n(?<output>.*)/s.exec(text).groups)
    .filter(({ output }) => !/^\.\.\.$/m.test(output));
}

const transcripts = documentPaths().flatMap((path) =>
  transcriptsIn(path).map((each) => [path, each.command, each.output]),
);

test.each(transcripts)("%s shows what this prints: %s", async (_, command, output) => {
  expect((await inShell(`${command.replace(/^npx /, "")} 2>&1`)).stdout).toBe(output);
});
