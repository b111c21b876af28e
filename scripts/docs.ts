// Rewrites the generated tables in the documents.
import { readFileSync, writeFileSync } from "node:fs";
import { documentPaths, refreshed } from "./doc-tables.js";

const documents = new Map(documentPaths().map((path) => [path, readFileSync(path, "utf8")]));
for (const [path, text] of refreshed(documents)) {
  if (text === documents.get(path)) continue;
  writeFileSync(path, text);
  console.log(`updated ${path}`);
}
