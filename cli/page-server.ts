// Serves the playground's files, and nothing else, to this machine.

import { readdirSync, readFileSync, statSync } from "node:fs";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { dirname, extname, join, sep } from "node:path";
import { gzipSync } from "node:zlib";

export const LOOPBACK = "127.0.0.1";
/** Any other name may be a stranger's, pointed at this machine. The port is free, since a tunnel may change it. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

function filesIn(folder: string, prefix: string): [string, string][] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => [prefix + name.replaceAll(sep, "/"), join(folder, name)]);
}

/** Each file by its address. A request only picks from these, and never becomes a path. */
function pageFiles(): Map<string, string> {
  const { resolve } = createRequire(import.meta.url);
  const index = resolve("#playground");
  // The npm package has no copy of Yosys, since it depends on it.
  const yosys = dirname(resolve("@yowasp/yosys"));
  return new Map([["/", index], ...filesIn(dirname(index), "/"), ...filesIn(yosys, "/yosys/")]);
}

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8", Allow: "GET, HEAD" }).end(`${text}\n`);
}

function send(path: string, { headers }: IncomingMessage, response: ServerResponse): void {
  const { size, mtimeMs } = statSync(path);
  const tag = `W/"${size}-${mtimeMs}"`;
  response.setHeader("ETag", tag).setHeader("Cache-Control", "no-cache");
  if (headers["if-none-match"] === tag) return void response.writeHead(304).end();
  const bytes = readFileSync(path);
  // Worth it through a tunnel. Yosys would take longer to pack than to send.
  const packs = extname(path) !== ".wasm" && /\bgzip\b/.test(headers["accept-encoding"] ?? "");
  if (packs) response.setHeader("Content-Encoding", "gzip");
  response.setHeader("Content-Type", TYPES[extname(path)] ?? "text/plain; charset=utf-8");
  response.end(packs ? gzipSync(bytes) : bytes);
}

export async function pageServer(): Promise<Server> {
  // Loaded here, as no other command should wait for it.
  const { createServer } = await import("node:http");
  const files = pageFiles();
  // As a header, the page's own policy also binds its workers.
  const policy = /Content-Security-Policy"\s+content="([^"]+)"/.exec(readFileSync(files.get("/") ?? "", "utf8"))?.[1];
  return createServer((request, response) => {
    response.setHeader("Content-Security-Policy", `${policy}; frame-ancestors 'none'`);
    response.setHeader("X-Content-Type-Options", "nosniff").setHeader("Cross-Origin-Resource-Policy", "same-origin");
    if (!OWN_HOST.test(request.headers.host ?? ""))
      return refuse(response, 403, `Open this page as ${LOOPBACK} or localhost.`);
    if (request.method !== "GET" && request.method !== "HEAD")
      return refuse(response, 405, "This server only hands out files.");
    const path = files.get(request.url?.split("?")[0] ?? "");
    if (path === undefined) return refuse(response, 404, "The playground has no such file.");
    try {
      return send(path, request, response);
    } catch {
      return refuse(response, 404, "This file is gone; start the playground again.");
    }
  });
}
