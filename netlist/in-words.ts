// Building a design for a software model. Blocks then state their function in word operators instead of gates, and
// nothing is lowered. Every such form gives the very bits of the gates, for all inputs.

/** Of a build in words. */
export interface WordBuild {
  /** `refuse` is called as soon as a module has more nodes. */
  mostNodes: number;
  refuse(): never;
}

let current: WordBuild | undefined;

export function isInWords(): boolean {
  return current !== undefined;
}

/** Without `settings`, `build` makes hardware again. */
export function inWords<T>(settings: WordBuild | undefined, build: () => T): T {
  const outer = current;
  current = settings;
  try {
    return build();
  } finally {
    current = outer;
  }
}

export function checkNodeCount(count: number): void {
  if (current && count > current.mostNodes) current.refuse();
}
