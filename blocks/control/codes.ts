// Opcodes and modes, which come out as `localparam`s. A name's code is its position in a list.

import { isOneOf, namedConstant, type Signal } from "../../netlist/index.js";

/** `fcvt.w.f` with the prefix `op` is OP_FCVT_W_F. */
export function namedCode<Name extends string>(
  width: number,
  prefix: string,
  known: readonly Name[],
  name: Name,
): Signal {
  return namedConstant(`${prefix}_${name}`.replace(/\W/g, "_").toUpperCase(), width, known.indexOf(name));
}

/** Whether `word` is the code of one of `names`. Those that are not `known` never occur. */
export function isNamedCode<Name extends string>(
  word: Signal,
  prefix: string,
  known: readonly Name[],
  names: readonly Name[],
): Signal {
  const possible = names.filter((name) => known.includes(name));
  return isOneOf(
    word,
    possible.map((name) => namedCode(word.width, prefix, known, name)),
  );
}
