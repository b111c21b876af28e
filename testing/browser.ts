// The playground in a real browser, served by the built command.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { gzipSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { mapValues, total } from "../math/lists.js";

/** Only to catch a hang. */
const PATIENCE_MS = 180_000;
const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const ON_A_MAC = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

export function launchChromium(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? [...onPath, ON_A_MAC].find((path) => existsSync(path));
  if (!executablePath)
    throw new Error("The page's tests need Chromium. Run scripts/setup, or set CHROMIUM to its path.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

export interface Served {
  url: string;
  stop(): void;
}

export async function servePlayground(command = "dist/digitloom.js", cwd = "."): Promise<Served> {
  const child = spawn(process.execPath, [command, "playground", "--port", "0"], {
    cwd,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [said] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  const url = /http:\S+/.exec(String(said))?.[0];
  if (!url) throw new Error(`the playground did not start: ${said}`);
  return { url, stop: () => child.kill() };
}

/** The page, as a user handles it. `problems` gathers what it logs as an error, and every request to another origin. */
export class Visit {
  readonly problems: string[] = [];
  readonly fetched: string[] = [];

  constructor(
    readonly page: Page,
    private readonly url: string,
  ) {
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => this.problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && this.problems.push(message.text()));
    page.context().on("request", (request) => {
      if (request.url().startsWith(url)) this.fetched.push(request.url().slice(url.length));
      else this.problems.push(`asked for ${request.url()}`);
    });
  }

  /** Waits until the request has been built or refused. */
  async go(address: string): Promise<void> {
    await this.page.goto(this.url + address);
    await this.settled();
  }

  async settled(): Promise<void> {
    // By the second frame, the page shows that it has begun.
    await this.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
    await this.page.locator("main[aria-busy=false]").waitFor({ state: "attached" });
  }

  press(name: string): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  show(tab: string): Promise<void> {
    return this.page.getByRole("tab", { name: tab }).click();
  }

  field(name: string): Locator {
    return this.page.getByLabel(name, { exact: true }).filter({ visible: true });
  }

  text(selector: string): Promise<string> {
    return this.page.locator(selector).first().innerText();
  }

  /** The zip's files by name. */
  async download(): Promise<Record<string, string>> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press("Download zip")]);
    return mapValues(unzipSync(readFileSync(await download.path())), (bytes) => strFromU8(bytes));
  }

  /** What has been fetched so far would weigh this much, gzipped. */
  compressedBytes(): number {
    const sizeOf = (name: string): number =>
      gzipSync(readFileSync(join("dist/playground", name || "index.html"))).length;
    return total([...new Set(this.fetched.map((name) => name.replace(/#.*/s, "")))].map(sizeOf));
  }
}
