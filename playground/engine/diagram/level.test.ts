import { expect, test } from "vitest";
import { coreFor } from "../../../flow/request.js";
import { families } from "../../../generators/catalog.js";
import { total } from "../../../math/lists.js";
import { add, and, block, concat, defineModule, xor } from "../../../netlist/index.js";
import { structureOf } from "../../../netlist/structure.js";
import { diagramAt } from "./level.js";

const wiresOf = ({ boxes, wires }) => {
  const titleOf = (id) => boxes.find((box) => box.id === id).title;
  return wires.map(({ from, to, bits }) => `${titleOf(from)} > ${titleOf(to)}: ${bits}`).sort();
};
const flipFlopsIn = ({ boxes }) => total(boxes.map(({ size }) => Number(/(\d+) flip-flop/.exec(size)?.[1] ?? 0)));

test("wires are followed bit by bit through slices and concatenations, into and out of a block", () => {
  const module = defineModule("top", { a: 8, b: 4 }, ({ a, b }) => {
    const mixed = block("mixer", () => xor(and(a.slice(3, 0), b), a.slice(5, 2)).named("mixed"));
    const sum = block("adder", () => add(concat(mixed.slice(1, 0), b.slice(1, 0)), b));
    return { y: sum, through: a.slice(7, 6) };
  });
  const core = { name: "top", circuit: { module } };
  const top = diagramAt(core, []);
  expect(wiresOf(top)).toEqual([
    "a > mixer: 6",
    "a > through: 2",
    "adder > y: 4",
    "b > adder: 4",
    "b > mixer: 4",
    "mixer > adder: 2",
  ]);
  const mixer = diagramAt(core, [top.boxes.find(({ title }) => title === "mixer").id, "gone"]);
  expect(mixer.trail.map(({ title }) => title)).toEqual(["top", "mixer"]);
  expect(wiresOf(mixer)).toEqual(["AND > XOR: 4", "XOR > mixed: 2", "a > AND: 4", "a > XOR: 4", "b > AND: 4"]);
});

test("in a pipeline, wires pass from one stage to the next only through its rank", () => {
  const { boxes, wires } = diagramAt(coreFor({ unit: "fp-mul", width: 16, stages: 3, registerInputs: true }), []);
  const boxOf = (id) => boxes.find((box) => box.id === id);
  expect(
    boxes
      .filter(({ kind }) => kind === "rank")
      .map(({ stage }) => stage)
      .sort(),
  ).toEqual([0, 1, 2, 3]);
  for (const { from, to } of wires) {
    const [{ kind, stage }, sink] = [boxOf(from), boxOf(to)];
    expect(sink.stage ?? 4, `${from} > ${to}`).toBe(kind === "input" ? 0 : stage + Number(kind === "rank"));
  }
});

test("a long array opens into runs of cells, and those into cells", () => {
  const core = coreFor({ unit: "gf-mul", width: 163, arch: "systolic" });
  const path = [];
  for (const title of [/^162 × cell$/, /^cell0 … cell\d+$/, /^cell5$/])
    path.push(diagramAt(core, path).boxes.find((box) => title.test(box.title)).id);
  expect(diagramAt(core, path).boxes.map(({ title }) => title)).toContain("XOR");
});

test.each(families)(
  "the boxes of $name hold every flip-flop once, and are few at each level",
  ({ units: [{ name, sweep }] }) => {
    const core = coreFor({ unit: name, ...sweep[0] });
    const top = diagramAt(core, []);
    expect(flipFlopsIn(top)).toBe(flipFlopsIn({ boxes: [top] }));
    // Flattening also drops what a cell has behind an output that nothing reads.
    expect(flipFlopsIn(top)).toBeGreaterThanOrEqual(structureOf(core.circuit.module).flipFlops);
    for (let path = []; path; ) {
      const { boxes, wires } = diagramAt(core, path);
      expect(boxes.length).toBeLessThan(90);
      expect(new Set(wires.flatMap(({ from, to }) => [from, to]))).toEqual(new Set(boxes.map(({ id }) => id)));
      expect(path.length).toBeLessThan(12);
      const next = boxes.find(({ opens }) => opens);
      path = next && [...path, next.id];
    }
  },
);
