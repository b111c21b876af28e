// Two-level minimisation of a Boolean function with don't-cares.
import { range, total } from "./lists.js";

/** A product of literals: the variables in `care`, each with its bit of `value`. */
export interface Cube {
  care: number;
  value: number;
}

/** The function's value for each combination of its variables; undefined where it does not matter. */
export type TruthTable = readonly (boolean | undefined)[];

const MOST_VARIABLES = 14;
/** Past this many choices, the best cover so far is taken. */
const SEARCH_BUDGET = 2000;

function literalsIn({ care }: Cube): number {
  let count = 0;
  for (let rest = care; rest > 0; rest &= rest - 1) count++;
  return count;
}

export function literalCount(cubes: readonly Cube[]): number {
  return total(cubes.map(literalsIn));
}

export function covers({ care, value }: Cube, combination: number): boolean {
  return (combination & care) === value;
}

/** Cubes are numbered in base 3, with the digit 2 for an absent variable. */
function primeImplicants(table: TruthTable, variables: number): Cube[] {
  const [HAS_ZERO, HAS_ONE] = [1, 2];
  const places = range(variables).map((variable) => 3 ** variable);
  const holds = new Uint8Array(3 ** variables);
  const isAbsorbed = new Uint8Array(holds.length);
  const implicants: (Cube & { number: number })[] = [];
  for (let number = 0, absent = 0, value = 0; number < holds.length; number++) {
    const first = absent === 0 ? 0 : places[31 - Math.clz32(absent & -absent)];
    if (first > 0) holds[number] = holds[number - first] | holds[number - 2 * first];
    else if (table[value] !== undefined) holds[number] = table[value] ? HAS_ONE : HAS_ZERO;
    if (holds[number] === HAS_ONE) {
      implicants.push({ number, care: (table.length - 1) & ~absent, value });
      for (let variable = 0; absent >> variable; variable++)
        if ((absent >> variable) & 1)
          isAbsorbed[number - places[variable]] = isAbsorbed[number - 2 * places[variable]] = 1;
    }
    // Counting up, the lowest digit that is not 2 rises, and those below it start again.
    const rising = ~absent & (absent + 1);
    absent = (absent & ~(rising - 1)) | (value & rising);
    value ^= rising;
  }
  return implicants.filter(({ number }) => !isAbsorbed[number]).map(({ care, value }) => ({ care, value }));
}

/** A sum of products with few literals: the fewest, unless the search is cut short. Branch and bound, greedy first. */
export function minimise(table: TruthTable): Cube[] {
  const variables = Math.log2(table.length);
  if (!Number.isInteger(variables) || variables > MOST_VARIABLES) {
    throw new RangeError(`a truth table has 2^n entries, n up to ${MOST_VARIABLES}; this one has ${table.length}`);
  }
  const primes = primeImplicants(table, variables);
  const ones = [...table.keys()].filter((combination) => table[combination]);
  const choices = new Map(
    ones.map((combination) => [combination, primes.filter((prime) => covers(prime, combination))]),
  );
  // The combination with the fewest ways to be covered is settled first, so essential primes come without a choice.
  ones.sort((a, b) => (choices.get(a)?.length ?? 0) - (choices.get(b)?.length ?? 0));

  let best: Cube[] | undefined;
  let budget = SEARCH_BUDGET;
  const stack = [{ chosen: [] as Cube[], literals: 0, open: ones }];
  for (let state = stack.pop(); state && (!best || budget-- > 0); state = stack.pop()) {
    const { chosen, literals, open } = state;
    if (best && literals >= literalCount(best)) continue;
    if (open.length === 0) {
      best = chosen;
      continue;
    }
    const branches = (choices.get(open[0]) ?? []).map((prime) => ({
      chosen: [...chosen, prime],
      literals: literals + literalsIn(prime),
      open: open.filter((combination) => !covers(prime, combination)),
    }));
    stack.push(...branches.sort((a, b) => b.open.length - a.open.length || b.literals - a.literals));
  }
  return best ?? [];
}

/** A sum of products, or the complement of one. */
export interface TwoLevelForm {
  cubes: Cube[];
  inverted: boolean;
}

/** The function or its complement, whichever takes fewer literals. */
export function smallestForm(table: TruthTable): TwoLevelForm {
  const [plain, complement] = [
    minimise(table),
    minimise(table.map((entry) => (entry === undefined ? undefined : !entry))),
  ];
  return literalCount(complement) < literalCount(plain)
    ? { cubes: complement, inverted: true }
    : { cubes: plain, inverted: false };
}
