/** Tells of each new step at once, so that none is shown after it has ended, and of progress within a step now and then. */
export function throttled(tell: (doing: string) => void, everyMs: number): (doing: string) => void {
  let latest = { step: "", at: 0 };
  return (doing) => {
    const step = doing.startsWith("Yosys") ? doing : doing.split(" ")[0];
    if (step === latest.step && performance.now() - latest.at < everyMs) return;
    latest = { step, at: performance.now() };
    tell(doing);
  };
}
