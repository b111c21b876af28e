import { keyOf } from "./address.js";

/** A refusal. `key` is the option, setting or operand that it blames, beside whose field it is shown. */
export interface Fault {
  key?: string;
  /** Without the key. */
  reason: string;
  message: string;
}

/** A field has its flag's name, without the dashes. Quoted text and the lines that show a formula are the user's own. */
function withFieldNames(message: string): string {
  const [first, ...shown] = message.split("\n");
  return [first.replace(/("(?:\\.|[^"\\])*")|(?<![\w-])--(?=[a-z])/g, "$1"), ...shown].join("\n");
}

/** Every refusal of the product's begins with what it blames: `--width: ` or `a: `. */
export function faultOf(error: unknown): Fault {
  const message = withFieldNames(error instanceof Error ? error.message : String(error));
  const [, name, reason = message] = /^(\w[\w-]*): (.*)$/s.exec(message) ?? [];
  return { key: name && keyOf(name), reason, message };
}
