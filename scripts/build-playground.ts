// Builds dist/playground: a folder for any static host, with the page, its engine, Yosys and the libraries' licences.

import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";

const FOLDER = "dist/playground";
const locate = createRequire(import.meta.url).resolve;

/** The files that need Node, by what takes their place in a browser. */
const STAND_INS = {
  "programs.ts": [
    "tools/find",
    "tools/process",
    "tools/versions",
    "sim/simulators/icarus",
    "sim/simulators/verilator",
    "sim/simulators/ghdl",
    "flow/models-to-check",
  ],
  "threads.ts": ["tools/threads"],
  "files.ts": ["flow/files", "flow/user-files"],
};

const withoutNode: Plugin = {
  name: "stand-ins",
  setup({ onResolve }): void {
    for (const [standIn, originals] of Object.entries(STAND_INS)) {
      const paths = originals.map((original) => resolve(`${original}.js`));
      const filter = new RegExp(`/(${originals.map((original) => original.split("/").at(-1)).join("|")})\\.js$`);
      onResolve({ filter }, ({ path, resolveDir }) =>
        paths.includes(resolve(resolveDir, path)) ? { path: resolve("playground/stand-ins", standIn) } : undefined,
      );
    }
    onResolve({ filter: /^@yowasp\/yosys$/ }, () => ({ path: "./yosys/bundle.js", external: true }));
    onResolve({ filter: /^node:/ }, ({ path }) => ({
      errors: [
        {
          text: `The playground reaches this file, and a browser has no ${path}. See STAND_INS in scripts/build-playground.ts.`,
        },
      ],
    }));
  },
};

function noticeOf(folder: string): string {
  const { name, version, license, author, repository } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  const head = `${name} ${version} (${license})${repository ? `. Source: ${repository.url ?? repository}` : ""}`;
  return [head, ...(texts.length > 0 ? texts : [`By ${author?.name ?? author}.`])].join("\n\n");
}

export async function buildPlayground(): Promise<void> {
  const common = {
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2023",
    metafile: true,
    logLevel: "warning",
  } satisfies BuildOptions;
  const bundles = await Promise.all([
    build({ ...common, entryPoints: { page: "playground/page/main.tsx", style: "playground/page/styles/index.css" } }),
    build({ ...common, entryPoints: { engine: "playground/engine/worker.ts" }, plugins: [withoutNode] }),
  ]);
  const yosys = dirname(locate("@yowasp/yosys"));
  cpSync(yosys, join(FOLDER, "yosys"), { recursive: true });
  cpSync(locate("elkjs/lib/elk-worker.min.js"), join(FOLDER, "layout.js"));
  for (const name of ["index.html", "icon.svg"]) cpSync(join("playground/page", name), join(FOLDER, name));

  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const packages = new Set(inputs.flatMap((path) => /^[^:]*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [".", ...[...packages].sort(), dirname(yosys)].map(noticeOf);
  writeFileSync(join(FOLDER, "licences.txt"), `${notices.join(`\n\n${"=".repeat(80)}\n\n`)}\n`);
}
