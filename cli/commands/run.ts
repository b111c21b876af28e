import type { Command } from "commander";
import { coreFor } from "../../flow/request.js";
import { type RunSettings, runCore, runTable, type TableResult } from "../../flow/run.js";
import { writeTable } from "../../formats/csv.js";
import { quoted, refuseOption, UsageError } from "../../unit/usage-error.js";
import { EXIT, print, printJson } from "../output.js";
import { takesJsonAndShowsExamples, takesRtl, takesSimulator, takesVectorFile } from "../shared-flags.js";
import { readUnitFlags, takesUnit, unitOf } from "../unit-flags.js";

function operandsFrom(words: readonly string[]): Record<string, string> {
  const operands = new Map<string, string>();
  for (const word of words) {
    const [, name, value] = /^(\w+)=(.*)$/s.exec(word) ?? [];
    if (name === undefined) throw new UsageError(`${quoted(word)} is no operand; write each like a=5.`);
    if (operands.has(name)) throw new UsageError(`${name}: this input is given twice.`);
    operands.set(name, value);
  }
  return Object.fromEntries(operands);
}

type Flags = RunSettings & { from?: string; json?: boolean };

function printTable(result: TableResult, json?: boolean): void {
  if (json) printJson(result);
  else {
    process.stdout.write(writeTable([Object.keys(result.rows[0]), ...result.rows.map(Object.values)]));
    print([...(result.note ? [result.note] : []), ...result.faults.map((fault) => `FAIL: ${fault}`)], process.stderr);
  }
  if (result.faults.length > 0) process.exitCode = EXIT.checkFailed;
}

async function run(flags: Flags, command: Command): Promise<void> {
  const unit = unitOf(command);
  const { options, others } = readUnitFlags(unit, command);
  const operands = operandsFrom(others);
  if (flags.from !== undefined && others.length > 0) refuseOption("from", "give either it or operands like a=5.");
  const core = coreFor({ ...options, unit });
  if (flags.from !== undefined) return printTable(await runTable(core, flags.from, flags), flags.json);
  const result = await runCore(core, operands, flags);
  if (result.fault) process.exitCode = EXIT.checkFailed;
  if (flags.json) return printJson(result);
  const remarks = [result.note, result.fault && `FAIL: against the model, ${result.fault}`].flatMap(
    (line) => line || [],
  );
  const clocks = result.clocks > 0 ? [`(${result.clocks} clocks)`] : [];
  if (result.text === undefined)
    print([...Object.entries(result.outputs).map(([name, value]) => `${name} = ${value}`), ...clocks]);
  else process.stdout.write(result.text);
  return print([...(result.text === undefined ? [] : clocks), ...remarks], process.stderr);
}

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .usage("[options] INPUT=VALUE...")
    .description("simulate a core's Verilog on your own operands");
  takesJsonAndShowsExamples(takesRtl(takesSimulator(takesVectorFile(takesUnit(command)))), [
    "--unit bcd-add --width 16 a=0x1999 b=1",
    "--unit gf-mul --width 8 --arch systolic a=0x53 b=0xca",
    "--unit mul --width 16 --from operands.csv",
  ]).action(run);
}
