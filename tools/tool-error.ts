/** A program failed or ran out of time. */
export class ToolError extends Error {
  override readonly name = "ToolError";
}

/** The temporary folder cannot be used, which is the caller's to mend. */
export class ScratchFolderError extends Error {}

export class TimeLimitError extends ToolError {
  constructor(program: string, seconds: number) {
    super(`${program} did not finish within ${seconds} s; --timeout raises the limit`);
  }
}

/** The first lines that say what a tool disliked. */
export function complaintsIn(output: string): string {
  const lines = output.split("\n").filter((line) => line.trim() !== "");
  const complaints = lines.filter((line) => /error|warning|sorry|not found|no such file|no space/i.test(line));
  return (complaints.length > 0 ? complaints.slice(0, 6) : lines.slice(-6)).join("\n") || "it printed nothing";
}
