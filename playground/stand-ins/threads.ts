// Stands in for tools/threads.ts. The engine is a worker already, which the page ends to cancel, so all runs in it.

import { noteProgress } from "../../math/progress.js";
import { type PlayRequest, play } from "../../sim/builtin/player.js";
import type * as threads from "../../tools/threads.js";
import { ToolError } from "../../tools/tool-error.js";
import type { YosysJob, YosysResult } from "../../tools/yosys.js";
import { loadYosys } from "./yosys.js";

/** Each run and verification of one core begins by reading the same Verilog. */
let latest: { key: string; result: YosysResult } | undefined;

function notePass(log: string): void {
  const pass = /^\d[\d.]* Executing ([\w-]+)/m.exec(log)?.[1];
  if (pass) noteProgress(`Yosys: ${pass === "Verilog-2005" ? "reading the Verilog" : pass.toLowerCase()}`);
}

async function askYosys(job: YosysJob): Promise<YosysResult> {
  const key = JSON.stringify(job);
  if (latest?.key !== key) latest = { key, result: await (await loadYosys())(job, notePass) };
  noteProgress("reading the netlist");
  return latest.result;
}

export const askWorker: typeof threads.askWorker = async <Request, Reply>(name: string, request: Request) => {
  if (name === "yosys") return (await askYosys(request as YosysJob)) as Reply;
  if (name === "evaluator") return play(request as PlayRequest) as Reply;
  throw new ToolError(`the page has no ${name}`);
};

export const onEveryCore: typeof threads.onEveryCore = async (next) => {
  for (let job = next(); job; job = next()) await job;
};
