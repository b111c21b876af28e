import table from "text-table";
import { coverageLines } from "../flow/coverage.js";
import { failureLines, modelsText } from "../flow/failure-text.js";
import { sourcesText } from "../flow/vectors/vector-file.js";
import type { Verdict } from "../flow/verify.js";
import { hex } from "../math/bits.js";
import { listenToProgress } from "../math/progress.js";

export const EXIT = { checkFailed: 1, wrongCall: 2, missingTool: 3 } as const;

export function print(lines: readonly string[], stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(lines.map((line) => `${line}\n`).join(""));
}

/** Bits are written as hexadecimal text, since JSON's numbers would round them. */
export function printJson(value: unknown): void {
  print([JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? hex(item) : item), 2)]);
}

/** A longer cell pushes only its own row out of line. */
const WIDEST_COLUMN = 44;

export function columns(rows: readonly (readonly string[])[], indent = ""): string[] {
  const text = table(rows as string[][], { stringLength: ({ length }) => Math.min(length, WIDEST_COLUMN) });
  return rows.length === 0 ? [] : text.split("\n").map((line) => indent + line);
}

export function verdictLines(verdict: Verdict): string[] {
  const { passed, vectors, exhaustive, simulator, seed, note } = verdict;
  const [reason, ...details] = failureLines(verdict);
  const outcome = passed
    ? `PASS: ${exhaustive ? "all " : ""}${vectors} vectors in ${simulator}, seed ${seed}${modelsText(verdict)}`
    : `FAIL in ${simulator}: ${reason}`;
  const sources = verdict.results && passed ? `; ${sourcesText(verdict.results)}` : "";
  const coverage = verdict.coverage ? coverageLines(verdict.coverage) : [];
  return [outcome + sources, ...details, ...(note ? [`  (${note})`] : []), ...coverage];
}

const BUILD_QUIET_MS = 4000;
const QUIET_MS = { terminal: 500, log: 5000 };

/** Runs `work`, showing its progress on standard error once it has taken a while. */
export async function withProgress<T>(
  work: (onProgress: (done: number, total: number) => void) => Promise<T>,
  doing = "preparing the simulation",
): Promise<T> {
  const { stderr } = process;
  const liveLine = stderr.isTTY
    ? (await import("log-update")).createLogUpdate(stderr, { showCursor: true })
    : undefined;
  const start = performance.now();
  let progress = doing;
  // On a timer, since compiling a large core takes long and reports nothing.
  const timer = setInterval(
    () => {
      const line = `${progress}, ${Math.round((performance.now() - start) / 1000)} s`;
      if (liveLine) liveLine(line);
      else print([line], stderr);
    },
    liveLine ? QUIET_MS.terminal : QUIET_MS.log,
  );
  try {
    return await work((done, total) => {
      progress = `verified ${done} of ${total} vectors (${Math.floor((100 * done) / total)}%)`;
    });
  } finally {
    clearInterval(timer);
    liveLine?.clear();
  }
}

/** Shows what building a large core is doing, once it has been quiet for long. */
export function showBuildProgress(): void {
  const { stderr } = process;
  let shownAt: number | undefined;
  const restart = (): void => {
    shownAt = undefined;
  };
  listenToProgress((doing) => {
    const now = 1000 * process.uptime();
    // The timer runs only when the building has ended.
    if (shownAt === undefined) setTimeout(restart).unref();
    shownAt ??= now;
    if (now - shownAt < BUILD_QUIET_MS) return;
    shownAt = now;
    stderr.write(`${doing}, ${Math.round(now / 1000)} s\n`);
  });
}
