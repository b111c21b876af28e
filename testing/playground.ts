// One server and one browser for a file of tests.
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium, type Served, servePlayground, Visit } from "./browser.js";

/** Returns what opens the page in a fresh profile. A visit that logs an error or leaves its origin fails its test. */
export function withPlayground() {
  let server: Served;
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
    server = await servePlayground();
  });
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });
  return async (address, { url = server.url, ...settings } = {}) => {
    const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...settings });
    const visit = new Visit(await context.newPage(), url);
    onTestFinished(async () => {
      await context.close();
      expect(visit.problems).toEqual([]);
    });
    await visit.go(address);
    return visit;
  };
}
