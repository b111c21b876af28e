// Units that change the rate: an input may have no result, or several.
import { total } from "../math/lists.js";
import type { Contract } from "./unit.js";

/** How many results the input of this number has, counted from 0 after a reset. */
export function resultsOwed({ rate = [1] }: Pick<Contract, "rate">, input: number): number {
  return rate[input % rate.length];
}

/** For each result of so many inputs after a reset, the number of its input. */
export function inputsOfResults(contract: Pick<Contract, "rate">, inputs: number): number[] {
  return Array.from({ length: inputs }, (_, input) =>
    new Array<number>(resultsOwed(contract, input)).fill(input),
  ).flat();
}

/** The fewest inputs after which the rate repeats, and their results. */
export function periodOf({ rate = [1] }: Pick<Contract, "rate">): { inputs: number; results: number } {
  return { inputs: rate.length, results: total(rate) };
}
