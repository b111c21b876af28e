import type { Command } from "commander";
import { coreFor } from "../../flow/request.js";
import type { TableBatch } from "../../flow/run.js";
import { type RunSettings, runCore, runTable } from "../../flow/run.js";
import type { TableSettings } from "../../flow/vectors/suite-reader.js";
import { checkSettings } from "../../flow/verify.js";
import { writeTable } from "../../formats/csv.js";
import type { Core } from "../../unit/core.js";
import { EXIT, print, printJson } from "../output.js";
import { takesJsonAndShowsExamples, takesRtl, takesSimulator, takesVectorFile } from "../shared-flags.js";
import { operandsFrom, readUnitFlags, takesUnit, unitOf } from "../unit-flags.js";

type Flags = RunSettings & TableSettings & { from?: string; json?: boolean };

/** As CSV, the rows are printed as they come. */
async function printTable(core: Core, flags: Flags & { from: string }): Promise<void> {
  const batches: TableBatch[] = [];
  let isHeaded = false;
  const { simulator, note } = await runTable(core, flags, ({ rows, faults }) => {
    if (faults.length > 0) process.exitCode = EXIT.checkFailed;
    if (flags.json) return void batches.push({ rows, faults });
    process.stdout.write(writeTable([...(isHeaded ? [] : [Object.keys(rows[0])]), ...rows.map(Object.values)]));
    isHeaded = true;
    return print(
      faults.map((fault) => `FAIL: ${fault}`),
      process.stderr,
    );
  });
  const [rows, faults] = [batches.flatMap((batch) => batch.rows), batches.flatMap((batch) => batch.faults)];
  if (flags.json) printJson({ rows, faults, note, simulator });
  else if (note) print([note], process.stderr);
}

async function run(flags: Flags, command: Command): Promise<void> {
  const unit = unitOf(command);
  const { options, others } = readUnitFlags(unit, command);
  const operands = operandsFrom(others);
  checkSettings(flags);
  const core = coreFor({ ...options, unit });
  if (flags.from !== undefined) return printTable(core, { ...flags, from: flags.from, operands });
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
