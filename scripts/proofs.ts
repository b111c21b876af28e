// Runs the proofs that the manual lists, and records what came of them. Given units' names, it runs only theirs.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import type { Proof } from "../proof/claims.js";
import { LARGEST_PROVED, PROOF_RECORD, recordedProofs } from "./proved-cores.js";

const chosen = process.argv.slice(2);
const unknown = chosen.filter((unit) => !Object.hasOwn(LARGEST_PROVED, unit));
if (unknown.length > 0) {
  console.error(`no proof is listed for: ${unknown.join(", ")}`);
  process.exit(2);
}

const record = recordedProofs();
for (const [unit, cores] of Object.entries(LARGEST_PROVED)) {
  if (chosen.length > 0 && !chosen.includes(unit)) continue;
  const verdicts = cores.map((options) => {
    const command = `dist/digitloom.js prove --json --claim function --timeout 600 --unit ${unit} ${options}`;
    const start = performance.now();
    const { stdout, stderr } = spawnSync(process.execPath, command.split(" "), { encoding: "utf8" });
    if (!stdout) throw new Error(`${command}: ${stderr}`);
    const { verdict } = JSON.parse(stdout) as Proof;
    console.log(`${unit} ${options}: ${verdict}, in ${Math.round((performance.now() - start) / 1000)} s`);
    return [options, verdict];
  });
  record[unit] = Object.fromEntries(verdicts);
  writeFileSync(PROOF_RECORD, `${JSON.stringify(record, null, 2)}\n`);
}
