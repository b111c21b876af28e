// How the steps of a divider are spread over clocks.

export interface Pace {
  /** The most clocks of steps. */
  clocks: number;
  perClock: number;
  /** Leaves out the first clocks where their digits would all be 0. */
  earlyExit: boolean;
}
