// Long computations say here what they are doing. They never yield, so no timer could ask them.

let listener: ((doing: string) => void) | undefined;

export function listenToProgress(chosen: typeof listener): void {
  listener = chosen;
}

export function noteProgress(doing: string): void {
  listener?.(doing);
}
