// Runs a job in the WebAssembly Yosys. It blocks its thread, so it is for a worker: Node's or a browser's.
import { Exit, runYosys, type Tree } from "@yowasp/yosys";
import { SCRIPT_FILE, type YosysJob, type YosysResult } from "./yosys.js";

export async function runBundledYosys(
  { script, files, outputs }: YosysJob,
  onLog?: (text: string) => void,
): Promise<YosysResult> {
  const decoder = new TextDecoder();
  let log = "";
  const collect = (bytes: Uint8Array | null): void => {
    if (!bytes) return;
    const text = decoder.decode(bytes, { stream: true });
    log += text;
    onLog?.(text);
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
    return content === undefined ? [] : [[name, content instanceof Uint8Array ? decoder.decode(content) : content]];
  });
  return { succeeded: tree !== undefined, log, files: Object.fromEntries(texts) };
}
