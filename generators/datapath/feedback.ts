// `prev` in a formula. An earlier value is one more input of the arithmetic, and the value that is kept one more result.
import type { Formula, FormulaText } from "../../formats/formula/syntax.js";
import { foldFormula } from "../../formats/formula/syntax.js";
import { earlierName, keptName } from "../../models/formula.js";
import type { Signals } from "../../netlist/graph.js";
import { historyOf, wire } from "../../netlist/state.js";
import { quoted } from "../../unit/usage-error.js";

export const MOST_AGE = 4096;
const MOST_EARLIER_VALUES = 16_384;

interface Step {
  readonly name: string;
  readonly format?: unknown;
  readonly formula: Formula;
  readonly source: string;
}

const isPrev = (node: Formula): boolean => node.kind === "call" && node.name === "prev";

/** Makes a name of each `prev` in a formula, and notes in `depths` how far back each value is read. */
export function withEarlierNames(
  text: FormulaText,
  formula: Formula,
  isDefined: (name: string) => boolean,
  depths: Map<string, number>,
): Formula {
  return foldFormula<Formula>(formula, (node, operands) => {
    if (!isPrev(node)) return { ...node, operands };
    const [value, count] = node.operands;
    if (value?.kind !== "name" || operands.length > 2)
      return text.refuse(
        node.at,
        "prev takes a name and perhaps a count, as in prev(x) or prev(x, 3); give a formula a name first",
      );
    if (!isDefined(value.name))
      text.refuse(value.at, `${quoted(value.name)} is an unknown name; declare it among the inputs, or assign it`);
    const { numerator = 0n, denominator = 1n } = !count
      ? { numerator: 1n }
      : count.kind === "number"
        ? count.value.reduced()
        : {};
    if (denominator !== 1n || numerator < 1n || numerator > MOST_AGE)
      text.refuse(count.at, `prev counts back a written whole number of inputs, from 1 to ${MOST_AGE}`);
    depths.set(value.name, Math.max(depths.get(value.name) ?? 0, Number(numerator)));
    if ([...depths.values()].reduce((a, b) => a + b) > MOST_EARLIER_VALUES)
      text.refuse(node.at, `a formula may keep ${MOST_EARLIER_VALUES} earlier values at most`);
    return { kind: "name", name: earlierName(value.name, Number(numerator)), at: node.at, operands: [] };
  });
}

/** The name and the age behind a name that `earlierName` has made. */
export function earlierIn(name: string): { of: string; age: number } | undefined {
  const [of, age] = name.split("@");
  return age ? { of, age: Number(age) } : undefined;
}

/** The statements, each after all whose ranges its own depends on. An earlier value of a name with a format has that format's. */
export function inOrderOfRanges<Kind extends Step>(text: FormulaText, steps: readonly Kind[]): Kind[] {
  const byName = new Map(steps.map((step) => [step.name, step]));
  const [done, open] = [new Set<Kind>(), new Map<Kind, number>()];
  const visit = (step: Kind): void => {
    if (done.has(step)) return;
    foldFormula(step.formula, (node) => {
      if (node.kind !== "name") return;
      const earlier = earlierIn(node.name);
      const read = byName.get(earlier?.of ?? node.name);
      if (!read || (earlier && read.format)) return;
      open.set(step, earlier ? node.at : -1);
      if (open.has(read)) {
        const loop = [...open].slice([...open.keys()].indexOf(read));
        const place = loop.findIndex(([, at]) => at >= 0);
        const { name } = (loop[place + 1] ?? loop[0])[0];
        text.refuse(
          loop[place][1],
          `${name} feeds back on itself and has no format, so its width has no end; give it one, as in ${name}:s32 = ...`,
        );
      }
      visit(read);
    });
    open.delete(step);
    done.add(step);
  };
  for (const step of steps) visit(step);
  return [...done];
}

/** Runs `build` on the ports and the earlier values, and keeps what it gives under each `keptName`. */
export function withHistories(
  { depths, assignments }: { depths: ReadonlyMap<string, number>; assignments: readonly Step[] },
  ports: Signals,
  widthOf: (name: string) => number,
  build: (operands: Signals) => Signals,
): Signals {
  const operands = { ...ports };
  const kept = new Map(
    [...depths.keys()].flatMap((name) => (name in ports ? [] : [[name, wire(name, widthOf(name))] as const])),
  );
  for (const [name, depth] of depths) {
    const history = historyOf(kept.get(name) ?? ports[name], depth);
    const statement = assignments.find((step) => step.name === name)?.source;
    if (statement) history[1].explained(statement.length > 120 ? `${statement.slice(0, 117)}...` : statement);
    for (const [age, word] of history.entries()) if (age > 0) operands[earlierName(name, age)] = word;
  }
  const results = build(operands);
  for (const [name, newest] of kept) newest.drive(results[keptName(name)]);
  return Object.fromEntries(Object.entries(results).filter(([name]) => !name.includes("@")));
}
