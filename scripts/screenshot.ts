// Remakes docs/playground.png.
import { statSync } from "node:fs";
import { addressOf } from "../playground/address.js";
import { launchChromium, servePlayground } from "../testing/browser.js";

const PATH = "docs/playground.png";
const MOST_BYTES = 150_000;
const options = { inputs: "a:s8,b:s8,c:s8,d:s8", expr: "y = a*b + c*d", stages: "2", name: "dot2" };

const [server, browser] = await Promise.all([servePlayground(), launchChromium()]);
try {
  const page = await browser.newPage({ viewport: { width: 1240, height: 900 }, colorScheme: "light" });
  await page.goto(server.url + addressOf({ unit: "expr", options }));
  await page.getByRole("button", { name: "Verify", exact: true }).click();
  await page.locator(".verdict.good").waitFor();
  await page.getByRole("tab", { name: "Diagram" }).click();
  await page.locator(".box").first().waitFor();
  await page.getByRole("button", { name: "Fit" }).dispatchEvent("click");
  await page.screenshot({ path: PATH });
} finally {
  await browser.close();
  server.stop();
}
const { size } = statSync(PATH);
if (size > MOST_BYTES) throw new Error(`${PATH} has ${size} bytes, and may have ${MOST_BYTES}`);
console.log(`wrote ${PATH}, ${size} bytes`);
