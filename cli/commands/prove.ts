import type { Command } from "commander";
import { claimLines } from "../../flow/failure-text.js";
import type { ProveSettings } from "../../flow/prove.js";
import { proveCore } from "../../flow/prove.js";
import { coreFor } from "../../flow/request.js";
import { CLAIMS, DEFAULT_PROOF_SECONDS } from "../../proof/claims.js";
import { EXIT, print, printJson } from "../output.js";
import { takesBundled, takesJsonAndShowsExamples, takesRtl, takesTimeout } from "../shared-flags.js";
import { requestOf, takesUnit } from "../unit-flags.js";

async function prove(flags: ProveSettings & { json?: boolean }, command: Command): Promise<void> {
  const proof = await proveCore(
    coreFor(requestOf(command)),
    flags,
    flags.json ? undefined : (claim) => print(claimLines(claim)),
  );
  if (flags.json) printJson(proof);
  else
    print([`${proof.module}: ${proof.verdict} (${[...new Set(proof.claims.map(({ claim }) => claim))].join(", ")})`]);
  if (proof.verdict !== "proved") process.exitCode = EXIT.checkFailed;
}

export function addProve(program: Command): void {
  const command = takesUnit(
    program.command("prove").description("prove a core's Verilog for all inputs, by algebra and SAT"),
  );
  command.option("--claim <name>", `only this one of ${CLAIMS.join("|")}; by default all that apply`);
  takesJsonAndShowsExamples(takesBundled(takesTimeout(takesRtl(command), DEFAULT_PROOF_SECONDS)), [
    "--unit mul --width 64",
    "--unit fp-fma --width 32",
    "--unit mul --width 32 --stages 4 --claim pipeline",
    "--unit add --width 64 --name adder --rtl synthesised.v",
  ]).action(prove);
}
