// A checksum in each file's first lines, which tells whether the file is still as digitloom wrote it.

import { GENERATED_MARK } from "./version.js";

export const NO_CHECKSUM = "00000000";

const MARK = `${GENERATED_MARK}(?: \\d+(?:\\.\\d+)*)?`;
/** After the mark in a comment, or as the key that follows it in a manifest. */
const CHECKSUM = new RegExp(`(?<=${MARK}(?: \\(checksum |",\\s*"checksum": "))[0-9a-f]{8}`);
/** A CSV file has the mark in its first row of data. */
const WITHIN = 4096;

/** FNV-1a, of the text with no checksum in it. */
function checksumOf(text: string, at: number): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    if (index < at || index >= at + NO_CHECKSUM.length) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(16).padStart(NO_CHECKSUM.length, "0");
}

/** The text with its checksum after its mark. One without a mark stays as it is. */
export function sealed(text: string): string {
  const head = text.slice(0, WITHIN);
  const slotted = CHECKSUM.test(head) ? head : head.replace(new RegExp(MARK), `$& (checksum ${NO_CHECKSUM})`);
  const found = CHECKSUM.exec(slotted);
  if (found?.[0] !== NO_CHECKSUM) return text;
  const whole = slotted + text.slice(WITHIN);
  return whole.slice(0, found.index) + checksumOf(whole, found.index) + whole.slice(found.index + NO_CHECKSUM.length);
}

/** Undefined if the text has no checksum. */
export function isIntact(text: string): boolean | undefined {
  const found = CHECKSUM.exec(text.slice(0, 2 * WITHIN));
  return found ? found[0] === checksumOf(text, found.index) : undefined;
}
