// Installs the package as users do. It needs the npm registry, and tests what is committed.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { servePlayground } from "./testing/browser.js";
import { withPlayground } from "./testing/playground.js";
import { ROOT, runProgram, scratchFolder } from "./testing/programs.js";

const PROGRAM = `import { generate, type Manifest } from "digitloom";
const manifest: Manifest = generate({ unit: "add", width: 8, arch: "sklansky" }).manifest;
console.log(manifest.module);
// @ts-expect-error: an adder has no polynomial.
export const wrong = () => generate({ unit: "add", width: 8, poly: "7" });
`;

const open = withPlayground();

async function succeed(program, args, options) {
  const { status, stdout, stderr } = await runProgram(program, args, options);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

async function packed() {
  const cwd = scratchFolder();
  // Packing builds, so it is done in a clone: other tests are reading this checkout's dist/.
  await succeed("git", ["clone", "-q", ROOT, "."], { cwd });
  await succeed("scripts/setup", [], { cwd });
  expect(await succeed("npx", ["digitloom", "list"], { cwd })).toContain("fp-add");
  await succeed("npm", ["pack"], { cwd });
  return join(
    cwd,
    readdirSync(cwd).find((name) => name.endsWith(".tgz")),
  );
}

test.each([
  ["npm pack", packed],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])(
  "installed from %s, the README's commands, the typed library and the page work, also with no simulator",
  async (_, source) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "package.json"), '{"type": "module"}');
    await succeed("npm", ["install", await source()], { cwd, env: { npm_config_allow_git: "root" } });

    const words = "node_modules/.bin/digitloom generate --unit gf-mul --width 163 --arch systolic --verify".split(" ");
    expect(await succeed(process.execPath, words, { cwd, env: { PATH: "" } })).toMatch(/PASS: \d+ vectors in builtin/);

    const lines = readFileSync(join(ROOT, "README.md"), "utf8").match(/(?<=^(\$ )?)npx digitloom .*/gm);
    expect(lines.length).toBeGreaterThanOrEqual(3);
    for (const line of lines) await succeed("sh", ["-c", line], { cwd });
    expect(existsSync(join(cwd, "out/adder.v"))).toBe(true);

    writeFileSync(join(cwd, "use.ts"), PROGRAM);
    await succeed(join(ROOT, "node_modules/.bin/tsc"), ["--strict", "--module", "nodenext", "use.ts"], { cwd });
    expect(await succeed(process.execPath, ["use.js"], { cwd })).toBe("add_8_sklansky\n");

    expect(
      ["preact", "elkjs", "digitloom/dist/playground/yosys"].filter((name) =>
        existsSync(join(cwd, "node_modules", name)),
      ),
    ).toEqual([]);
    const { url, stop } = await servePlayground("node_modules/.bin/digitloom", cwd);
    onTestFinished(stop);
    const visit = await open("#unit=gf-mul&width=13", { url });
    await visit.press("Verify");
    expect(await visit.text(".verdict")).toBe("PASS: 1000 vectors");
  },
);
