import { ceilLog2 } from "../../math/bits.js";
import { isInWords } from "../../netlist/in-words.js";
import {
  concat,
  gated,
  HIGH,
  isZero,
  not,
  ones,
  or,
  repeat,
  resize,
  reverse,
  type Signal,
  shiftLeft,
  shiftRight,
} from "../../netlist/index.js";

/** A word whose bit j says that value <= first + j. */
export function thermometer(value: Signal, width: number, first = 0): Signal {
  const end = first + width;
  if (isInWords()) return shiftLeft(ones(end), value).slice(end - 1, first);
  const used = Math.min(ceilLog2(end), value.width);
  let code = value.width > used ? isZero(value.slice(value.width - 1, used)) : HIGH;
  const inRange = code;
  for (const bit of value.bits().slice(0, used)) {
    const clear = gated(inRange, not(bit));
    const size = 2 * code.width;
    code = concat(
      or(code, repeat(clear, code.width)).named(`code${size}_upper`),
      gated(clear, code).named(`code${size}_lower`),
    );
  }
  return (code.width < end ? concat(ones(end - code.width), code) : code).slice(end - 1, first);
}

/** The same with its bits counted from the top. */
export function reversedThermometer(value: Signal, width: number, first = 0): Signal {
  if (isInWords()) return resize(shiftRight(ones(first + width), value), width);
  return reverse(thermometer(value, width, first));
}
