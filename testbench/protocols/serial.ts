import type { SerialFormat } from "../../blocks/stream/serial.js";
import { STEP, type Step } from "../../emit/bench-script.js";
import type { Row } from "../../formats/number-format.js";
import { bitField } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import type { Contract, Port, Trial } from "../../unit/unit.js";
import type { Answer, Planner, TraceEvent } from "../plan.js";
import { rowOf } from "../rows.js";

interface Word {
  episode: number;
  trial: Trial;
  firstIn: number;
}

/** Where a slot's lowest bit lies in a word; negative in a last slot that is padded. */
function slotOffset({ order, digit }: SerialFormat, port: Port, slot: number): number {
  return order === "lsb-first" ? slot * digit : port.width - (slot + 1) * digit;
}

/** Feeds words back to back or after idle clocks of zeros, and reads each result on the clocks that the timing promises. */
export function serialPlanner({ inputs, outputs }: Contract, format: SerialFormat, latency: number): Planner {
  const { slots, digit } = format;
  const slotOf = (port: Port, word: bigint, slot: number): bigint =>
    format.held?.includes(port.name) ? word : bitField(word, slotOffset(format, port, slot), digit);
  const wordOf = (port: Port, events: readonly TraceEvent[]): bigint | undefined => {
    const digits = events.flatMap((event) => event.outputs[port.name] ?? []);
    if (digits.length < slots) return undefined;
    return BigInt.asUintN(
      port.width,
      digits.reduce((word, value, slot) => word | (value << BigInt(slotOffset(format, port, slot))), 0n),
    );
  };
  const idle: Step = { flags: STEP.SAMPLE, clocks: 1, data: rowOf(inputs, () => 0n) };

  return (episodes, random) => {
    const steps: Step[] = [];
    // By the clock of `out_first`.
    const due = new Map<number, Word>();
    const wait = (clocks: number): void => {
      for (let count = 0; count < clocks; count++) steps.push(idle);
    };
    episodes.forEach(({ trials, pace }, episode) => {
      const begin = steps.push({ ...idle, flags: STEP.RESET });
      const words = trials.map((trial): Word => {
        if (pace === "rough" && random.chance(0.5)) wait(random.pick([1, 2, random.between(1, slots + 2)]));
        const firstIn = steps.length;
        for (const slot of range(slots)) {
          const data = rowOf(inputs, (port) => slotOf(port, trial.inputs[port.name], slot));
          steps.push({ flags: STEP.SAMPLE | (slot === 0 ? STEP.STROBE : 0), clocks: 1, data });
        }
        return { episode, trial, firstIn };
      });
      wait(latency + 1);
      if (pace === "interrupted") steps.length = random.between(begin + 1, steps.length - 2);
      for (const word of words) if (word.firstIn + latency < steps.length) due.set(word.firstIn + latency, word);
    });

    return {
      steps,
      deliveries() {
        const expected = range(steps.length).map((clock): Partial<Row> => ({ out_first: BigInt(due.has(clock)) }));
        for (const [first, { trial }] of due) {
          for (const port of outputs) {
            const word = trial.expected[port.name];
            // The bits that pad a result are no promise, so a slot with any is not compared.
            const whole = range(Math.floor(port.width / digit));
            if (word !== undefined)
              for (const slot of whole) expected[first + slot][port.name] = slotOf(port, word, slot);
          }
        }
        return expected
          .filter((_, clock) => steps[clock].flags & STEP.SAMPLE)
          .map((row) => ({ inputs: {}, expected: row }));
      },
      read({ events }) {
        const answers = episodes.map((): Answer[] => []);
        for (const [position, { clock, outputs: seen }] of events.entries()) {
          const word = due.get(clock);
          if (seen.out_first !== BigInt(word !== undefined)) {
            const message = `out_first is ${seen.out_first ?? "unknown"}, but it must be 1 just ${latency} clocks after each in_first`;
            return { answers, breach: { message, clock, inputs: word?.trial.inputs } };
          }
          const slotEvents = word ? events.slice(position, position + slots) : [];
          if (word && slotEvents[slots - 1]?.clock === clock + slots - 1) {
            const result = Object.fromEntries(outputs.map((port) => [port.name, wordOf(port, slotEvents)]));
            answers[word.episode].push({ outputs: result, acceptedAt: word.firstIn, deliveredAt: clock });
          }
        }
        return { answers };
      },
    };
  };
}
