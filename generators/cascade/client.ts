// Serves `digitloom run`: one operation on integers of any length, spoken to the simulated machine as messages.

import {
  assimilatedValue,
  digitsOf,
  ERRORS,
  FAILED,
  OPCODES,
  OPERATIONS,
  type Operation,
  operandCount,
  restoreRequests,
} from "../../models/cascade.js";
import type { RunAnswer, RunOperand, RunSession } from "../../unit/unit.js";
import { didYouMean, quoted, refuseOption, UsageError } from "../../unit/usage-error.js";
import type { Geometry } from "./geometry.js";

type Asked = Operation | "compare";
type Values = Readonly<Record<string, string>>;

const CHOICES: readonly string[] = [...OPERATIONS, "compare"];

export const OPERATION_OPERANDS: readonly RunOperand[] = [
  { name: "op", meaning: `one of ${CHOICES.join(", ")}`, example: "div" },
  { name: "a", meaning: "an integer of any length", example: "-1000000" },
  { name: "b", meaning: "the second integer, if the operation takes one", example: "1234" },
];

function parseOperation({ op }: Values): Asked {
  const choices = `one of ${CHOICES.join(", ")}`;
  if (op === undefined) throw new UsageError(`op: say what to compute, as in op=gcd a=12 b=18; it is ${choices}.`);
  if (CHOICES.includes(op)) return op as Asked;
  throw new UsageError(`op: expected ${choices}, got ${quoted(op)}.${didYouMean(op, CHOICES)}`);
}

function parseOperands(operation: Asked, values: Values, session: RunSession): bigint[] {
  const names = ["a", "b"].slice(0, operandCount(operation));
  const stray = Object.keys(values).find((name) => name !== "op" && !names.includes(name));
  if (stray !== undefined) throw new UsageError(`${stray}: op=${operation} takes only ${names.join(" and ")}.`);
  return names.map((name) => {
    const given = values[name];
    if (given === undefined) throw new UsageError(`${name}: op=${operation} needs this operand; add ${name}=VALUE.`);
    const text = given.startsWith("@") ? session.readText(given.slice(1)).trim() : given;
    const [, sign, size] = /^([+-]?)(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i.exec(text.replaceAll("_", "")) ?? [];
    if (size === undefined)
      throw new UsageError(`${name}: expected an integer such as -12 or 0xff, or @FILE, got ${quoted(text)}.`);
    return sign === "-" ? -BigInt(size) : BigInt(size);
  });
}

function refuseMemory({ words, digits }: Geometry): never {
  return refuseOption(
    "memory",
    `${words} words of ${4 * digits} bits are too few for these numbers and their results.`,
  );
}

function checked(reply: number, geometry: Geometry): number {
  if (reply < FAILED) return reply;
  if (reply === FAILED + ERRORS.divisionByZero) throw new UsageError("b: the machine replied: division by zero.");
  if (reply === FAILED + ERRORS.negativeRadicand) throw new UsageError("a: the machine replied: negative radicand.");
  // Any other error follows from a number that found no room.
  return refuseMemory(geometry);
}

/** The clocks are those of the operation's own message, from its command to its result. */
export async function runOperation(geometry: Geometry, values: Values, session: RunSession): Promise<RunAnswer> {
  const operation = parseOperation(values);
  const operands = parseOperands(operation, values, session).map((value) => digitsOf(value));
  if (operands.some(({ length }) => length > geometry.longest * geometry.digits)) refuseMemory(geometry);

  // The requests are fixed beforehand, which they can be since handles are given out from 0 upward.
  const requests: number[] = [];
  /** Returns the index of the first result cycle. Spare cycles read as GC, which changes no number and has no result. */
  const message = (words: readonly number[], results: number): number => {
    for (const word of words) requests.push(word);
    for (let cycle = 0; cycle < results; cycle++) requests.push(OPCODES.gc);
    return requests.length - results;
  };
  const loaded = operands.map((digits) => message(restoreRequests(digits), 1));
  const command = requests.length;
  const answer = message([OPCODES[operation], ...operands.keys()], 1);
  const hasRemainder = operation === "div" || operation === "sqrt";
  if (hasRemainder) message([OPCODES.rem], 1);
  const names = operation === "compare" ? [] : hasRemainder ? ["y", "remainder"] : ["y"];
  const mostWords = Math.ceil((operands[0].length + (operands.at(1)?.length ?? 0)) / 4) + 2;
  const readings = names.map((_, index) => message([OPCODES.assim, operands.length + index], 1 + mostWords));

  const beats = await session.exchange(requests.map((request) => ({ request: BigInt(request) })));
  const replies = beats.map(({ outputs }) => Number(outputs.reply));
  for (const index of [...loaded, answer]) checked(replies[index], geometry);
  const results = readings.map((first) => assimilatedValue(replies.slice(first + 1, first + 1 + replies[first])));
  return {
    outputs:
      operation === "compare"
        ? { y: `${BigInt.asIntN(2, BigInt(replies[answer]))}` }
        : Object.fromEntries(names.map((name, index) => [name, `${results[index]}`])),
    clocks: beats[answer].deliveredAt - beats[command].acceptedAt,
  };
}
