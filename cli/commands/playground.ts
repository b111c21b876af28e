import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Command } from "commander";
import { checkNumberSettings } from "../../flow/settings.js";
import { reasonOf } from "../../tools/system-error.js";
import { numberFrom } from "../../unit/options.js";
import { refuseOption } from "../../unit/usage-error.js";
import { print, printJson } from "../output.js";
import { LOOPBACK, pageServer } from "../page-server.js";
import { takesJsonAndShowsExamples } from "../shared-flags.js";

const USUAL_PORT = 8754;
const ANY_PORT = 0;

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
  } catch (error) {
    if (port === undefined) return listen(server, ANY_PORT);
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    const cause = isTaken ? `${port} is in use` : `cannot listen on ${port}: ${reasonOf(error)}`;
    refuseOption("port", `${cause}; choose another, or 0 for any free one.`);
  }
}

async function playground({ port, json }: { port?: number; json?: boolean }): Promise<void> {
  checkNumberSettings({ port });
  const server = await pageServer();
  await listen(server, port);
  const bound = server.address() as AddressInfo;
  const url = `http://${bound.address}:${bound.port}/`;
  if (json) printJson({ url });
  else print([`The playground is at ${url}`, "Press Ctrl-C to stop it."]);
}

export function addPlayground(program: Command): void {
  const command = program
    .command("playground")
    .description("serve a page that generates, verifies and measures cores in the browser")
    .option(
      "--port <number>",
      `on ${LOOPBACK}; 0 for any (default ${USUAL_PORT}, or any if that is in use)`,
      numberFrom,
    );
  takesJsonAndShowsExamples(command, ["", "--port 8080"]).action(playground);
}
