// The playground in a real browser, served by the built command.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const ON_A_MAC = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

export function launchChromium(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? [...onPath, ON_A_MAC].find((path) => existsSync(path));
  if (!executablePath)
    throw new Error("The page's tests need Chromium. Run scripts/setup, or set CHROMIUM to its path.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

export async function servePlayground(
  command = "dist/digitloom.js",
  cwd = ".",
): Promise<{ url: string; stop(): void }> {
  const child = spawn(process.execPath, [command, "playground", "--port", "0"], {
    cwd,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [said] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  const url = /http:\S+/.exec(String(said))?.[0];
  if (!url) throw new Error(`the playground did not start: ${said}`);
  return { url, stop: () => child.kill() };
}
