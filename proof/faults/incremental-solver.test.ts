import { expect, test } from "vitest";
import { range } from "../../math/lists.js";
import { Random } from "../../math/random.js";
import { ALWAYS, IncrementalSolver } from "./incremental-solver.js";

test("a series of questions gets the answers that trying every assignment gives", () => {
  const random = new Random(1);
  const seen = new Set();
  for (const _ of range(30)) {
    const solver = new IncrementalSolver();
    const variables = range(11).map(() => solver.variable());
    const clauses = (count) =>
      range(count).map(() => range(3).map(() => random.pick(variables) ^ random.between(0, 1)));
    const meets = (all, isTrue) =>
      all.every((clause) => clause.some((literal) => isTrue((literal >> 1) - 1) !== Boolean(literal & 1)));
    const lasting = clauses(25);
    for (const clause of lasting) solver.require(clause);
    for (const _ of range(8)) {
      const own = clauses(25);
      const answer = solver.temporarily(() => {
        const goal = solver.variable();
        for (const clause of own) solver.require([goal ^ 1, ...clause]);
        return solver.solve(goal, variables, 1e6);
      });
      const all = [...lasting, ...own];
      seen.add(answer === "never");
      if (answer !== "never") expect(meets(all, (index) => answer[index])).toBe(true);
      else expect(range(2 ** 11).some((word) => meets(all, (index) => Boolean((word >> index) & 1)))).toBe(false);
    }
  }
  expect(seen.size).toBe(2);
});

test("eight pigeons do not fit seven holes, and a short search does not claim to know", () => {
  const solver = new IncrementalSolver();
  const pigeons = range(8).map(() => range(7).map(() => solver.variable()));
  for (const [index, holes] of pigeons.entries()) {
    solver.require(holes);
    for (const other of pigeons.slice(0, index))
      for (const hole of range(7)) solver.require([holes[hole] ^ 1, other[hole] ^ 1]);
  }
  expect(solver.solve(ALWAYS, [], 50)).toBe("unknown");
  expect(solver.solve(ALWAYS, [], 1e6)).toBe("never");
});
