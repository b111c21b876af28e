import { createECDH, getCurves } from "node:crypto";
import { binaryCurve } from "../math/binary-curves.js";
import { CurveGroup } from "../models/binary-curve.js";

/** k times a curve's base point, for 0 < k < its order: from Node's `crypto` where that has the curve, else from the model. */
export function referenceMultiple(name, k) {
  const curve = binaryCurve(name);
  const secName = name === "B-163" ? "sect163r2" : `sect${curve.degree}${name.startsWith("K") ? "k1" : "r1"}`;
  if (!getCurves().includes(secName)) return new CurveGroup(curve).multiple(k, curve.base);
  const digits = 2 * Math.ceil(curve.degree / 8);
  const keys = createECDH(secName);
  keys.setPrivateKey(k.toString(16).padStart(digits, "0"), "hex");
  const point = keys.getPublicKey("hex");
  return { x: BigInt(`0x${point.slice(2, 2 + digits)}`), y: BigInt(`0x${point.slice(2 + digits)}`) };
}
