const DECLARED = /\b(?:wire|reg|localparam) (?:\[\d+:\d+\] )?(\w+)| (u_\w+) \(/g;
/** A comment, white space, or a word that is neither a pin of an instance nor the digits of a literal. */
const TOKEN = /\/\/.*|\s+|(?<![\w.'$])[a-z_]\w*/gi;

/** A module's body without its comments, and with its own names replaced by their numbers: equal for equal circuits. */
export function shapeOf(body: string): string {
  const names = [...body.replace(/\/\/.*/g, "").matchAll(DECLARED)].map(([, net, instance]) => net ?? instance);
  const numbers = new Map(names.map((name, index) => [name, `#${index}`]));
  return body.replace(TOKEN, (token) => numbers.get(token) ?? (/^\w/.test(token) ? token : " "));
}
