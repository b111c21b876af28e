// Measures cores as the commands do, and prints those commands. A result is kept for as long as its Verilog is unchanged.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { type Timing, timingOf } from "../../emit/manifest.js";
import { rtlFiles } from "../../emit/rtl-files.js";
import { failureLines } from "../../flow/failure-text.js";
import { type AsicFigures, asicFigures, libraryAt } from "../../flow/report/asic.js";
import { type FpgaFigures, fpgaFigures } from "../../flow/report/fpga.js";
import { yosysVersion } from "../../flow/report/synthesis.js";
import { type CoreRequest, coreFor } from "../../flow/request.js";
import { runCore } from "../../flow/run.js";
import { type Verdict, type VerifySettings, verifyCore } from "../../flow/verify.js";
import type { Core } from "../../unit/core.js";
import { commandLine } from "../../unit/identity.js";
import type { OptionValues } from "../../unit/options.js";

const CACHE = "out/papers";
const library = libraryAt();
let version: Promise<string> | undefined;

export function synthesisTool(): Promise<string> {
  version ??= yosysVersion({});
  return version;
}

/** The result of `measure`, which depends only on `inputs` and on the tools. */
export async function cached<Result>(inputs: readonly string[], measure: () => Promise<Result>): Promise<Result> {
  const key = createHash("sha256")
    .update(JSON.stringify([await synthesisTool(), library.text, inputs]))
    .digest("hex");
  const path = `${CACHE}/${key}.json`;
  if (existsSync(path)) return JSON.parse(readFileSync(path, "utf8"));
  const result = await measure();
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(path, JSON.stringify(result));
  return result;
}

export function synthesised(top: string, verilog: string): Promise<AsicFigures> {
  return cached([top, verilog], () => asicFigures(top, verilog, library, {}));
}

export function verilogOf(core: Core): string {
  return rtlFiles(core)[0].text;
}

export class Lab {
  private readonly commands = new Set<string>();

  note(command: string): void {
    if (!this.commands.has(command)) console.log(`  ${command}`);
    this.commands.add(command);
  }

  private coreUnder(command: string, request: CoreRequest, flags: OptionValues = {}, operands = ""): Core {
    const core = coreFor(request);
    const { unit: _, ...options } = request;
    this.note(`${commandLine(command, core.unit, { ...options, ...flags } as OptionValues)}${operands}`);
    return core;
  }

  /** For counting its cells and registers. */
  generate(request: CoreRequest): Core {
    return this.coreUnder("generate", request);
  }

  async report(request: CoreRequest): Promise<AsicFigures & { timing: Timing }> {
    const core = this.coreUnder("report", request);
    return { ...(await synthesised(core.name, verilogOf(core))), timing: timingOf(core) };
  }

  async reportOnIce40(request: CoreRequest): Promise<FpgaFigures & { timing: Timing }> {
    const settings = { fpga: "ice40", seeds: 3 } as const;
    const core = this.coreUnder("report", request, settings);
    const verilog = verilogOf(core);
    const figures = await cached([JSON.stringify(settings), verilog], () =>
      fpgaFigures(core, verilog, settings.fpga, settings),
    );
    return { ...figures, timing: timingOf(core) };
  }

  /** Throws unless the core passes. The simulation also checks the declared `timing`. */
  async verify(
    request: CoreRequest,
    stimuli: Pick<VerifySettings, "vectors" | "exhaustive"> = { vectors: 20 },
  ): Promise<Verdict & { timing: Timing; core: Core }> {
    const settings = { sim: "builtin", ...stimuli } as const;
    const core = this.coreUnder("verify", request, settings);
    const verdict = await cached([JSON.stringify(settings), verilogOf(core)], async () => {
      const verdict = await verifyCore(core, settings);
      if (!verdict.passed) throw new Error(failureLines(verdict).join("\n"));
      return verdict;
    });
    return { ...verdict, timing: timingOf(core), core };
  }

  /** The clocks that `run` prints. */
  clocks(request: CoreRequest, operands: Record<string, string>): Promise<number> {
    const words = Object.entries(operands).map(([name, value]) => ` ${name}=${value}`);
    const core = this.coreUnder("run", request, { sim: "builtin" }, words.join(""));
    return cached([...words, verilogOf(core)], async () => {
      const { clocks, fault } = await runCore(core, operands, { sim: "builtin" });
      if (fault !== undefined || clocks === undefined) throw new Error(fault ?? `${core.name} counts no clocks`);
      return clocks;
    });
  }
}

/** Measures one after another, so that the commands keep their order. */
export async function each<Item, Result>(
  items: readonly Item[],
  measure: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await measure(item));
  return results;
}
