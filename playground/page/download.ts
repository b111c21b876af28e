import { strToU8, zipSync } from "fflate";
import type { BuiltCore } from "../engine/engine.js";

const KEEP_ADDRESS_MS = 60_000;

/** The files that `generate` writes, as one zip. */
export function download({ manifest, files }: BuiltCore): void {
  const zip = zipSync(Object.fromEntries(files.map(({ name, text }) => [name, strToU8(text)])), { level: 3 });
  const href = URL.createObjectURL(new Blob([zip], { type: "application/zip" }));
  Object.assign(document.createElement("a"), { href, download: `${manifest.module}.zip` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_ADDRESS_MS);
}
