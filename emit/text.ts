// Text for the comments of any language.

/** Breaks text at spaces into lines of at most `width` characters, where its words allow. */
export function wrapWords(text: string, width: number): string[] {
  const lines: string[] = [];
  let start = 0;
  while (text.length - start > width) {
    const before = text.lastIndexOf(" ", start + width);
    const end = before > start ? before : text.indexOf(" ", start + width);
    if (end < 0) break;
    lines.push(text.slice(start, end));
    start = end + 1;
  }
  return [...lines, text.slice(start)];
}

/** Any text as the lines of a line comment. Nothing in it can end the comment or start a tool's directive. */
export function commentLines(text: string, width = 116): string[] {
  const printable = /[^ -~]/.test(text) ? text.replace(/[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu, " ") : text;
  return wrapWords(printable, width).map((line) =>
    /^\s*(verilator|synopsys|synthesis|pragma)/i.test(line) ? `. ${line}` : line,
  );
}
