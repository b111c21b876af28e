// `--frequency` and `--target-delay` as a period in the target's delays, and back.
import type { Deadline } from "../compile/request.js";
import { targetFor } from "../targets/index.js";
import type { CommonOptions } from "./options.js";
import { refuseOption } from "./usage-error.js";

/** Mapped stages have come out up to this much slower than modelled. */
const PROCESS_MARGIN = 0.08;

function delayDeadline(targetDelay: number): Deadline {
  return {
    period: targetDelay,
    refuse: (least, advice = "") =>
      refuseOption(
        "targetDelay",
        `no pipeline of this core meets ${targetDelay} FO4; the least possible is ${Math.ceil(10 * least) / 10}.${advice && ` ${advice}`}`,
      ),
  };
}

/** What is left for logic of the clock that the options ask for, if they ask for one. */
export function clockOf(options: CommonOptions, isPipeline = false): Deadline | undefined {
  const { frequency, fo4, device, targetDelay } = options;
  if (targetDelay !== undefined) return delayDeadline(targetDelay);
  if (frequency === undefined) return undefined;
  const { delays, fabric } = targetFor(options);
  // In a process, a rank's enable is a multiplexer in front of each flip-flop.
  const register = delays.register + (!fabric && isPipeline && options.enable ? delays.mux : 0);
  const nanoseconds = fabric ? 1 + fabric.margin : ((1 + PROCESS_MARGIN) * (fo4 ?? 0)) / 1000;
  const where = device ? `on ${device}` : `with an FO4 of ${fo4} ps`;
  return {
    period: 1000 / frequency / nanoseconds - register,
    refuse(leastPeriod, advice = "") {
      const most = 1000 / ((leastPeriod + register) * nanoseconds);
      const rounded = most < 10 ? Math.floor(100 * most) / 100 : Math.floor(most);
      return refuseOption(
        "frequency",
        `this core cannot reach ${frequency} MHz ${where}; the most is ${rounded} MHz.${advice && ` ${advice}`}`,
      );
    },
  };
}
