import { parentPort } from "node:worker_threads";
import { Exit, runYosys, type Tree } from "@yowasp/yosys";
import { SCRIPT_FILE, type YosysJob, type YosysResult } from "../tools/yosys.js";

// The package reports the loading of its WebAssembly on the console.
console.log = (): void => {};

async function run({ script, files, outputs }: YosysJob): Promise<YosysResult> {
  const printed: Buffer[] = [];
  const collect = (bytes: Uint8Array | null): void => {
    if (bytes) printed.push(Buffer.from(bytes));
  };
  let tree: Tree | undefined;
  try {
    tree = await runYosys(
      ["-s", SCRIPT_FILE],
      { ...files, [SCRIPT_FILE]: script },
      { stdout: collect, stderr: collect },
    );
  } catch (error) {
    if (!(error instanceof Exit)) throw error;
  }
  const texts = outputs.flatMap((name) => {
    const content = tree?.[name];
    return content === undefined
      ? []
      : [[name, content instanceof Uint8Array ? Buffer.from(content).toString() : content]];
  });
  return { succeeded: tree !== undefined, log: Buffer.concat(printed).toString(), files: Object.fromEntries(texts) };
}

parentPort?.on("message", async (job: YosysJob) => parentPort?.postMessage(await run(job)));
