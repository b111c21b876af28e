// A core's LUTs and clock rate after placing, kept on disk, since placing takes far longer than anything else.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { coreModules, spelt } from "../emit/rtl-files.js";
import { reporter } from "../flow/report/index.js";
import type { Core } from "../unit/core.js";

const CACHE = "out/placed";
const SECONDS = 600;

export interface Placed {
  luts: number;
  mhz: number;
  /** What `report` estimates from the mapped cells. */
  estimate: number;
}

export async function placed(core: Core, seeds: number): Promise<Placed> {
  const texts = spelt(coreModules({ ...core, name: "top" }), "verilog");
  const hash = createHash("sha256").update(JSON.stringify([texts, core.common.device, seeds]));
  const path = join(CACHE, `${hash.digest("hex").slice(0, 32)}.json`);
  if (existsSync(path)) return JSON.parse(readFileSync(path, "utf8")) as Placed;
  const report = await reporter({ seeds, timeout: SECONDS }).measure(core);
  if (report.kind !== "fpga" || !report.fmax) throw new Error(`${core.name} was not placed: ${JSON.stringify(report)}`);
  const figures = { luts: report.luts, mhz: report.fmax.mhz, estimate: report.estimate.mhz };
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(path, JSON.stringify(figures));
  return figures;
}
