import { expect, test } from "vitest";
import { AUTOMATON_KINDS, automatonCode, cyclesOf, isServed, signatureOf, triangle } from "./automaton-codes.js";
import { onePositions } from "./bits.js";
import { groupBy, range } from "./lists.js";
import { isPrime } from "./residues.js";

const census = (automaton) =>
  Object.fromEntries(
    [...groupBy(cyclesOf(automaton), (cycle) => cycle.length)].map(([length, all]) => [length, all.length]),
  );

test("the triangles' cycles", () => {
  expect(census(triangle(true))).toEqual({ 1: 1, 7: 1, 9: 7, 63: 519 });
  expect(census(triangle(false))).toEqual({ 1: 1, 7: 1, 21: 24, 63: 512 });
});

test("127 gets 15 cells, an overflow bit and a signature of six cells, with 3 as the root", () => {
  const { automaton, cycle, signature, hasOverflow, residues } = automatonCode("triangle", 127);
  expect([automaton.neighbours.length, cycle.length, hasOverflow]).toEqual([15, 63, true]);
  expect(onePositions(BigInt(signature))).toHaveLength(6);
  expect(cycle).toContain(0x0c41);
  expect(residues.slice(0, 6)).toEqual([1, 3, 9, 27, 81, 116]);
});

test("the primes that are served", () => {
  expect(range(1022).filter((modulus) => isServed("triangle", modulus))).toEqual([19, 43, 127]);
  const unserved = range(128).filter((modulus) => isPrime(modulus) && !isServed("hybrid", modulus));
  expect(unserved).toEqual([2, 47, 53, 59, 79, 83, 89, 97, 101, 107, 109]);
});

test.each(AUTOMATON_KINDS)("every %s code tells all residues apart by signature and overflow bit", (kind) => {
  for (const prime of range(1022).filter((modulus) => isServed(kind, modulus))) {
    const { automaton, states, signature, residues } = automatonCode(kind, prime);
    const shown = signature | (1 << automaton.neighbours.length);
    expect(new Set(states.map((state) => signatureOf(state, shown))).size).toBe(prime - 1);
    expect(new Set(residues).size).toBe(prime - 1);
  }
});
