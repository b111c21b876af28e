import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

// Three quarters of a small Verilator build is its run-time library, which is the same every time.
const hasCcache = spawnSync("ccache", ["--version"]).status === 0;
const env = hasCcache ? { OBJCACHE: "ccache", CCACHE_DIR: resolve("node_modules/.cache/ccache") } : {};
// Tests wait for simulators, so the limit only has to catch a hang.
const shared = { testTimeout: 1_800_000, hookTimeout: 600_000, isolate: false, env };
const elsewhere = ["node_modules/**", "dist/**", "out/**"];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { ...shared, name: "quick", include: ["**/*.test.ts"], exclude: [...elsewhere, "**/*.full.test.ts"] } },
      // After the quick ones, which find most faults.
      {
        test: {
          ...shared,
          name: "full",
          include: ["**/*.full.test.ts"],
          exclude: elsewhere,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
