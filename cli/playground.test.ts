import { readFileSync } from "node:fs";
import { request } from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Served, servePlayground } from "../testing/browser.js";
import { COMMAND, digitloom } from "../testing/programs.js";

let server: Served;
beforeAll(async () => {
  server = await servePlayground();
});
afterAll(() => server.stop());

/** Unlike `fetch`, this sends the path and the headers as they are. */
function ask(path, settings = {}) {
  return new Promise((resolve, reject) => {
    request(server.url, { path, ...settings }, (response) => resolve(response.resume()))
      .on("error", reject)
      .end();
  });
}

test("it serves the page with its policy, and Yosys from the installed package", async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const page = await fetch(server.url);
  expect(await page.text()).toBe(readFileSync("dist/playground/index.html", "utf8"));
  expect(page.headers.get("content-security-policy")).toMatch(/^default-src 'none';.*frame-ancestors 'none'$/);
  const { headers } = await ask("/yosys/yosys.core2.wasm?again");
  expect(headers["content-type"]).toBe("application/wasm");
  expect((await ask("/yosys/yosys.core2.wasm", { headers: { "if-none-match": headers.etag } })).statusCode).toBe(304);
});

test.each([
  "/../digitloom.js",
  "/%2e%2e/digitloom.js",
  "/yosys/../package.json",
  "/..\\digitloom.js",
  "/yosys",
  "//",
  "/%",
])("%s is none of the page's files", async (path) => expect((await ask(path)).statusCode).toBe(404));

test("it answers only to this machine's names, and only hands out", async () => {
  const statusFor = async (host) => (await ask("/", { headers: { host } })).statusCode;
  expect(await Promise.all(["localhost:9", "other.test", "localhost.other.test"].map(statusFor))).toEqual([
    200, 403, 403,
  ]);
  expect((await ask("/", { method: "POST" })).statusCode).toBe(405);
});

test("a port that is taken, or is none, is a wrong call", async () => {
  const { port } = new URL(server.url);
  expect(await digitloom(`playground --port ${port}`)).toMatchObject({
    status: 2,
    stderr: `digitloom: --port: ${port} is in use; choose another, or 0 for any free one.\n`,
  });
  expect((await digitloom("playground --port 70000")).stderr).toContain("from 0 to 65535, got 70000");
});

test("the command holds nothing of the page", () => {
  expect(readFileSync(COMMAND, "utf8")).not.toMatch(
    /^\/\/ (playground\/|node_modules\/(preact|comlink))|^import .*"node:http"/m,
  );
});

test("the page's libraries have their notices beside it", () => {
  const notices = readFileSync("dist/playground/licences.txt", "utf8");
  for (const name of ["preact", "@codemirror/view", "elkjs", "wavedrom", "@observablehq/plot", "zod", "@yowasp/yosys"])
    expect(notices).toMatch(new RegExp(`^${name} \\d`, "m"));
});
