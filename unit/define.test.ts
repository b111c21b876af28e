// The compiler, on a user's program against the built package.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { catalog } from "../generators/catalog.js";
import { ROOT, runProgram, scratchFolder } from "../testing/programs.js";
import { configure } from "./configure.js";

async function compile(program) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/digitloom"));
  const names =
    "catalog, defineContract, defineUnit, integerOption, modelOf, place, type Signal, type Signals, type Unit";
  writeFileSync(join(cwd, "user.mts"), `import { ${names} } from "digitloom";\ndeclare const s: Signal;\n${program}`);
  const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2023 user.mts".split(" ");
  const { status, stdout } = await runProgram(join(ROOT, "node_modules/.bin/tsc"), flags, { cwd });
  // Each complaint is shown with the line that it is about, which comes after a directive.
  const lines = program.split("\n");
  const complaints = stdout.replace(
    /\((\d+),\d+\).*/g,
    (whole, line) => `${whole}\n${lines.slice(line - 3, line - 1)}`,
  );
  expect({ status, complaints }).toEqual({ status: 0, complaints: "" });
}

const WRONG = "\n// @ts-expect-error\n";
const unit = ({
  model = "({ a }) => ({ y: a, z: a })",
  design = 'kind: "feed-forward", circuit: ({ a }) => ({ y: a, z: a })',
  wrap = "defineContract",
}) =>
  `defineUnit({ name: "u", summary: "", options: { width: integerOption(1, 8, "") }, sweep: [], contract: ({ width }) => ${wrap}({ description: "", inputs: [{ name: "a", width, meaning: "" }], outputs: [{ name: "y", width, meaning: "" }, { name: "z", width, meaning: "" }], model: { expect: ${model} } }), design: () => ({ ${design} }) });`;

test("a misspelt port does not compile", () =>
  compile(
    [
      `const own = ${unit({})} const general: Unit<"u", typeof own.options> = own;
       place(own, { width: 2 }, { a: s }).z; place("div", { width: 8 }, { a: s, b: 3, start: s }).done;
       place(catalog[0], { width: 8 }, { any: s }).thing;
       const outputs: Signals = place("add", { width: 8 }, { a: s, b: s });
       ${unit({ design: 'kind: "iterative", latency: 1, circuit: ({ a, start }) => ({ y: a, z: a, busy: start, done: start })' })}
       ${unit({ design: 'kind: "feed-forward", circuit: (inputs: Signals): Signals => inputs' })}`,
      unit({ model: "({ aa }) => ({ y: aa, z: aa })" }),
      unit({ model: "({ a }) => ({ y: a, zz: a })" }),
      unit({ design: 'kind: "feed-forward", circuit: ({ aa }) => ({ y: aa, z: aa })' }),
      unit({ design: 'kind: "feed-forward", circuit: ({ a }) => ({ y: a, zz: a })' }),
      "place(own, { width: 2 }, { aa: s });",
      "place(own, { width: 2 }, { a: s }).yy;",
      'place("fp-mul", { widht: 32 }, { a: s, b: s });',
      'modelOf("fp-mul", { width: 32 })({ a: 1n, bb: 1n });',
      'modelOf("fp-mul", { width: 32 })({ a: 1n, b: 1n }).flag;',
    ].join(WRONG),
  ));

test("ports in a plain contract stay open to any name", () =>
  compile(
    unit({
      wrap: "",
      model: "(row) => ({ y: row[String(1)] })",
      design: 'kind: "feed-forward", circuit: (given) => ({ y: given.other })',
    }),
  ));

test("every unit of the catalogue has its real ports in its type, and no others", () => {
  const lines = catalog.flatMap(({ name, sweep }, index) => [
    ...sweep.map((options) => {
      const { inputs, outputs } = configure(catalog[index], options).contract;
      const placed = `place("${name}", ${JSON.stringify(options)}, { ${inputs.map((port) => `${port.name}: s`)} })`;
      return `{ const { ${outputs.map((port) => `${port.name}: out_${port.name}`)} } = ${placed}; }`;
    }),
    // A formula names its own ports.
    ...(name === "expr" ? [] : ["{ misspelt: s })", "{}).misspelt"]).map(
      (end) => `${WRONG}place("${name}", ${JSON.stringify(sweep[0])}, ${end};`,
    ),
  ]);
  return compile(lines.join("\n"));
});
