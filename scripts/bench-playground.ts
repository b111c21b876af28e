// The playground's first download, and how promptly it draws while it verifies.
import { launchChromium, servePlayground, Visit } from "../testing/browser.js";

const WATCH_FRAMES = `{
  let last = performance.now();
  globalThis.longestGap = 0;
  const onFrame = (now) => {
    longestGap = Math.max(longestGap, now - last);
    last = now;
    requestAnimationFrame(onFrame);
  };
  requestAnimationFrame(onFrame);
}`;

export async function benchPlayground(): Promise<void> {
  const [server, browser] = await Promise.all([servePlayground(), launchChromium()]);
  try {
    const visit = new Visit(await browser.newPage(), server.url);
    const { page } = visit;
    await visit.go("");
    await page.locator(".cm-line").first().waitFor();
    console.log(`playground, first core: ${Math.round(visit.compressedBytes() / 1000)} kB gzipped (goal 1500)`);

    await visit.go("#unit=mul&width=64");
    await visit.show("Verify");
    await page.evaluate(WATCH_FRAMES);
    const start = performance.now();
    await visit.press("Verify");
    const verdict = await visit.text(".verdict");
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    const gap = Math.round(Number(await page.evaluate("longestGap")));
    console.log(`playground, 64-bit mul: ${verdict} in ${seconds} s, at most ${gap} ms between frames (goal 100)`);
  } finally {
    await browser.close();
    server.stop();
  }
}
