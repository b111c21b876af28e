import { type BenchShape, STEP, type Step } from "../../emit/bench-script.js";
import type { Answer, Planner } from "../plan.js";
import { garbage, sameOutputs } from "../rows.js";

interface Occupant {
  episode: number;
  index: number;
  acceptedAt: number;
}

/** Follows each operation through the ranks, so that it is read on exactly the clocks when it must be at the outputs. */
export function feedForwardPlanner(shape: BenchShape, ranks: number): Planner {
  return (episodes, random) => {
    const steps: Step[] = [];
    const samples: Occupant[] = [];
    const pipe = new Array<Occupant | undefined>(ranks).fill(undefined);
    const clock = (enabled: boolean, entering?: Occupant): void => {
      const leaving = ranks === 0 ? entering : pipe[0];
      if (leaving) samples.push(leaving);
      steps.push({
        flags: (enabled ? STEP.STROBE : 0) | (leaving ? STEP.SAMPLE : 0) | (entering ? 0 : STEP.UNKNOWN),
        clocks: 1,
        data: entering ? episodes[entering.episode].trials[entering.index].inputs : garbage(shape.inputs, random),
      });
      if (!enabled || ranks === 0) return;
      pipe.shift();
      pipe.push(entering);
    };
    // A core with a reset has histories. They take in every clock that is enabled, and each episode starts them anew.
    const hasHistory = shape.reset !== undefined;
    const mayPause = hasHistory ? shape.strobe !== undefined : ranks > 0;
    const restart = (): void => {
      while (pipe.some(Boolean)) clock(true);
      // Without `en`, a reset must last to the clock's edge, which an asynchronous one does only in an odd step.
      do steps.push({ flags: STEP.RESET, clocks: 1, data: garbage(shape.inputs, random) });
      while (!shape.strobe && steps.length % 2 === 1);
    };
    episodes.forEach(({ trials, pace }, episode) => {
      if (hasHistory && pace !== "interrupted") restart();
      for (let index = 0; index < trials.length && pace !== "interrupted"; index++) {
        while (pace === "rough" && mayPause && random.chance(0.25))
          clock(!hasHistory && (!shape.strobe || random.chance(0.3)));
        clock(true, { episode, index, acceptedAt: steps.length });
      }
    });
    while (pipe.some(Boolean)) clock(true);

    return {
      steps,
      deliveries: () => samples.map(({ episode, index }) => episodes[episode].trials[index]),
      read({ events }) {
        const answers = episodes.map((): Answer[] => []);
        for (let position = 0; position < events.length; position++) {
          const { outputs, clock } = events[position];
          const { episode, index, acceptedAt } = samples[position];
          const earlier = answers[episode][index];
          if (!earlier) answers[episode].push({ outputs, acceptedAt, deliveredAt: clock });
          else if (!sameOutputs(earlier.outputs, outputs)) {
            return {
              answers,
              breach: {
                message: "a result changed while en was 0",
                clock,
                inputs: episodes[episode].trials[index].inputs,
              },
            };
          }
        }
        return { answers };
      },
    };
  };
}
