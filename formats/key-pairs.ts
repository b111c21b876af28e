// NIST's KeyPair.rsp: under each `[curve]`, private keys `d` with their public points `Qx` and `Qy`, in hexadecimal.

import type { Point } from "../math/binary-curves.js";
import { bitLength } from "../math/bits.js";
import { RowError } from "./csv.js";
import type { Suite, SuiteCase } from "./suite.js";

const CURVE_HEADING = /^\[\s*([PBK]-\d+|toy-\w+)\s*\]$/i;
const FIELDS = ["d", "Qx", "Qy"];

export function keyPairSuite(curve: string, base: Point, width: number): Suite {
  function* read(lines: Iterable<string>): Generator<SuiteCase | { skipped: string }> {
    let [line, heading] = [0, ""];
    let values: bigint[] = [];
    const refuseIfOpen = (): void => {
      if (values.length > 0) throw new RowError(line, `${FIELDS[values.length]} is missing from this key pair`);
    };
    for (const text of lines) {
      line++;
      const content = text.replace(/#.*/, "").trim();
      if (content.startsWith("[")) refuseIfOpen();
      heading = CURVE_HEADING.exec(content)?.[1] ?? heading;
      if (content === "" || content.startsWith("[") || /^N\s*=/.test(content)) continue;
      const [, name = "", digits] = /^(\w+)\s*=\s*([\da-f]+)$/i.exec(content) ?? [];
      if (name.toLowerCase() !== FIELDS[values.length].toLowerCase())
        throw new RowError(line, `expected ${FIELDS[values.length]} = and hexadecimal digits`);
      if (heading === "") throw new RowError(line, `no heading such as [${curve}] says which curve this is for`);
      const isOurs = heading.toLowerCase() === curve.toLowerCase();
      values.push(BigInt(`0x${digits}`));
      if (isOurs && bitLength(values[values.length - 1]) > width)
        throw new RowError(line, `${name} does not fit ${width} bits`);
      if (values.length < FIELDS.length) continue;
      const [k, qx, qy] = values;
      values = [];
      yield isOurs
        ? { line, inputs: { k, px: base.x, py: base.y }, given: { qx, qy, infinity: 0n } }
        : { skipped: "for other curves" };
    }
    refuseIfOpen();
  }
  return {
    recognises: (start) => start.some((text) => CURVE_HEADING.test(text.trim()) || /^\s*Qx\s*=/.test(text)),
    read,
  };
}
