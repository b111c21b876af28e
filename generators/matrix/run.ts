// `digitloom run` for the array: two matrices from CSV files, and their product as CSV.

import { floatText } from "../../formats/binary-float-text.js";
import { type TableRow, writeTable } from "../../formats/csv.js";
import { decimalValue, fixedText } from "../../formats/fixed-point.js";
import { portOfFormat, type WordFormat } from "../../formats/format-words.js";
import { integerOf } from "../../formats/integers.js";
import { type Matrix, readMatrix, unpacked } from "../../formats/matrices.js";
import { FormatError } from "../../formats/number-format.js";
import { chunks, range } from "../../math/lists.js";
import type { RunAnswer, RunOperand, RunSession } from "../../unit/unit.js";
import { refuseStrayInputs, UsageError } from "../../unit/usage-error.js";
import { inputRows, resultRows } from "./beats.js";
import type { ArrayShape } from "./shape.js";

type Values = Readonly<Record<string, string>>;

const SIDES = ["a", "b"] as const;
/** Of beats times cells. Icarus needs about a minute for it. */
const MOST_WORK = 2 ** 22;

export const MATRIX_OPERANDS: RunOperand[] = [
  { name: "a", meaning: "the matrix A, with a row on each line", example: "1,0,1\n0,1,1", isFile: true },
  { name: "b", meaning: "the matrix B, with as many rows as A has columns", example: "1,0\n0,1\n1,1", isFile: true },
];

function inFile<T>(side: string, path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof FormatError ? new UsageError(`${side}: ${path}: ${error.message}.`) : error;
  }
}

function elementsOf(format: WordFormat, { line, cells }: TableRow, remark: (text: string) => void): bigint[] {
  const port = portOfFormat(format);
  return cells.map((text) => {
    // numpy writes the integer 3 as 3.000000000000000000e+00.
    const value = format.kind === "fixed" && /[.]/.test(text) ? decimalValue(text) : undefined;
    const plain = value && format.fractionBits === 0 && value.floor() === value.ceil() ? `${value.floor()}` : text;
    try {
      return port.format.parse(plain, port.width, { remark });
    } catch (error) {
      throw error instanceof FormatError ? new FormatError(`line ${line}: ${error.message}`) : error;
    }
  });
}

/** B's first line is a heading if only the others fit A. In A, no shape tells. */
function withoutHeadings([a, b]: Matrix[], values: Values): (readonly TableRow[])[] {
  const inner = a.rows[0].cells.length;
  const isHeaded = b.mayHaveHeader && b.rows.length === inner + 1;
  if (b.rows.length !== inner && !isHeaded)
    throw new UsageError(`b: ${values.b} has ${b.rows.length} rows, where ${values.a} has ${inner} columns.`);
  // Two files from one program have the same kind of heading, and a short line such as 0,1 is most likely numbers.
  if (a.mayHaveHeader && !isHeaded && inner > 2)
    throw new UsageError(
      `a: ${values.a}: its first line, ${a.rows[0].cells.slice(0, 3).join(",")}..., may be numbers or the columns' numbers; remove a heading, or write 0 as 0.0.`,
    );
  return [a.rows.slice(Number(isHeaded && a.mayHaveHeader)), b.rows.slice(Number(isHeaded))];
}

function textOf(format: WordFormat, bits: bigint): string {
  return format.kind === "float"
    ? floatText(format, bits)
    : fixedText(integerOf(bits, format.width, format.signed), format.fractionBits);
}

/** Matrices larger than the array go through it tile by tile, with zeros beyond their edges. */
export async function runMatrices(shape: ArrayShape, values: Values, session: RunSession): Promise<RunAnswer> {
  const { rows, columns, terms, factors, to } = shape;
  refuseStrayInputs(values, SIDES);
  const missing = SIDES.find((side) => !values[side]);
  if (missing)
    throw new UsageError(`${missing}: the matrix comes from a CSV file with a row on each line; add ${missing}=FILE.`);
  const remarks: string[] = [];
  const files = SIDES.map((side) => inFile(side, values[side], () => readMatrix(session.readText(values[side]))));
  const [a, b] = withoutHeadings(files, values).map((lines, side) =>
    inFile(SIDES[side], values[SIDES[side]], () =>
      lines.map((line) => elementsOf(factors[side], line, (text) => remarks.push(text))),
    ),
  );
  if (b.length > terms)
    throw new UsageError(
      `this product has ${b.length} terms, and the array is made for ${terms}; give --terms ${b.length}.`,
    );
  const [down, across] = [Math.ceil(a.length / rows), Math.ceil(b[0].length / columns)];
  if (down * across * Math.max(b.length, rows) * rows * columns > MOST_WORK)
    throw new UsageError(
      `run simulates at most ${MOST_WORK} multiplications; for more, generate with --model c or python.`,
    );

  const inputs = range(down * across).flatMap((tile) => {
    const [top, left] = [Math.floor(tile / across) * rows, (tile % across) * columns];
    const beats = b.map((line, term) => ({
      a: range(rows).map((row) => a[top + row]?.[term] ?? 0n),
      b: range(columns).map((column) => line[left + column] ?? 0n),
    }));
    return inputRows(shape, beats);
  });
  const answers = await session.exchange(inputs);
  const tiles = chunks(
    answers.map(({ outputs }) => unpacked(outputs.y, to.width, columns)),
    rows,
  );
  const product = a.map((_, row) =>
    b[0].map(
      (_, column) =>
        tiles[Math.floor(row / rows) * across + Math.floor(column / columns)][row % rows][column % columns],
    ),
  );
  const isRight = resultRows(shape, inputs).every(({ y }, index) => y === answers[index].outputs.y);
  return {
    outputs: {},
    note: remarks[0],
    clocks: answers[answers.length - 1].deliveredAt - answers[0].acceptedAt + b.length - 1,
    text: writeTable(product.map((line) => line.map((bits) => textOf(to, bits)))),
    fault: isRight ? undefined : "the RTL's product is not the model's",
  };
}
