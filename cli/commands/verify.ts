import type { Command } from "commander";
import { configureRequest } from "../../flow/request.js";
import { checkSettings, type VerifySettings, verifyCore } from "../../flow/verify.js";
import { elaborate } from "../../unit/core.js";
import { EXIT, print, printJson, verdictLines, withProgress } from "../output.js";
import { takesForce, takesJsonAndShowsExamples, takesRtl, takesStimuli, takesVectorFile } from "../shared-flags.js";
import { operandsFrom, readUnitFlags, refuseStrayWords, takesUnit, unitOf } from "../unit-flags.js";

async function verify(flags: VerifySettings & { json?: boolean }, command: Command): Promise<void> {
  const unit = unitOf(command);
  const { options, others } = readUnitFlags(unit, command);
  if (flags.from === undefined) refuseStrayWords(others);
  const operands = operandsFrom(others);
  checkSettings(flags);
  const configuration = configureRequest({ ...options, unit });
  const verdict = await withProgress((onProgress) =>
    verifyCore(elaborate(configuration), { ...flags, operands, onProgress }),
  );
  if (flags.json) printJson(verdict);
  else print(verdictLines(verdict).map((line, index) => (index === 0 ? `${verdict.module}: ${line}` : line)));
  if (!verdict.passed) process.exitCode = EXIT.checkFailed;
}

export function addVerify(program: Command): void {
  const command = takesUnit(
    program.command("verify").description("simulate a core's Verilog against its golden model"),
  );
  takesRtl(takesVectorFile(takesStimuli(command)))
    .option("--vcd <file>", "write a waveform: of the failure, if there is one")
    .option("--coverage", "also measure the share of stuck-at faults that the vectors expose");
  takesJsonAndShowsExamples(takesForce(command), [
    "--unit bcd-add --width 8 --exhaustive",
    "--unit fp-add --width 32 --coverage",
    "--unit mul --width 16 --from vectors.csv",
    "--unit fp-add --width 32 --from testfloat.txt --columns a,b,y,flags --hex rm=RUP",
    "--unit gf-mul --width 233 --arch ca --sim verilator --vectors 100000",
    "--unit add --width 32 --name adder --rtl synthesised.v --vcd wave.vcd",
  ]).action(verify);
}
