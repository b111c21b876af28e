// The parser that the build makes of grammar.peggy.
export function parse(text: string, options: object): unknown;
