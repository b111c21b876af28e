import { parentPort } from "node:worker_threads";
import { runBundledYosys } from "../bundled-yosys.js";
import type { YosysJob } from "../yosys.js";

// The package reports the loading of its WebAssembly on the console.
console.log = (): void => {};

parentPort?.on("message", async (job: YosysJob) => parentPort?.postMessage(await runBundledYosys(job)));
