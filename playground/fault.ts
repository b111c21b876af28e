import { keyOf } from "./address.js";

/** A refusal. `key` is the option, setting or operand that it blames, beside whose field it is shown. */
export interface Fault {
  key?: string;
  /** Without the key. */
  reason: string;
  message: string;
}

/** Every refusal of the product's begins with what it blames: `--width: ` or `a: `. */
export function faultOf(error: unknown): Fault {
  const message = error instanceof Error ? error.message : String(error);
  const [, name, reason = message] = /^((?:--)?\w[\w-]*): (.*)$/s.exec(message) ?? [];
  return { key: name && keyOf(name), reason, message };
}
