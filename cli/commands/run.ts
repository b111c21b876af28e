import type { Command } from "commander";
import { coreFor } from "../../flow/request.js";
import { type RunSettings, runCore } from "../../flow/run.js";
import { quoted, UsageError } from "../../generators/usage-error.js";
import { EXIT, print, printJson } from "../output.js";
import { takesJsonAndShowsExamples, takesRtl, takesSimulator } from "../shared-flags.js";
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

async function run(flags: RunSettings & { json?: boolean }, command: Command): Promise<void> {
  const unit = unitOf(command);
  const { options, others } = readUnitFlags(unit, command);
  const operands = operandsFrom(others);
  const result = await runCore(coreFor({ ...options, unit }), operands, flags);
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
  takesJsonAndShowsExamples(takesRtl(takesSimulator(takesUnit(command))), [
    "--unit bcd-add --width 16 a=0x1999 b=1",
    "--unit gf-mul --width 8 --arch systolic a=0x53 b=0xca",
  ]).action(run);
}
