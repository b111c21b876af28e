// The bit-serial array L1. A token programs one cell a clock, and each cell then does one step on the streams.
// Pipeline registers cut the cells into segments, which form a ring: one that the operands have passed is used again.
// Bit s of every word here belongs to segment s.
import { countdown } from "../../blocks/control/iteration.js";
import { phases } from "../../blocks/control/phases.js";
import { widthFor } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  add,
  and,
  anySet,
  block,
  dataRegister,
  equal,
  gated,
  isZero,
  mux,
  not,
  or,
  registered,
  type Signal,
  type Signals,
  shiftUp,
  when,
  wire,
  xor,
} from "../../netlist/index.js";
import type { CustomDesign } from "../../unit/unit.js";
import { flagPort } from "../../unit/unit.js";
import { bitGcdAdapter } from "./gcd-adapters.js";
import { serialTiming } from "./gcd-ports.js";
import { OVERFLOW, THESIS } from "./thesis.js";

const SEGMENT_CELLS = 8;
/** The token also spends a clock in the segment's pipeline register. */
const SEGMENT_CLOCKS = SEGMENT_CELLS + 1;

/** A segment can be used again once the signs, `width` clocks behind the token, have entered the next. */
function ringSegments(width: number): number {
  return Math.ceil(width / SEGMENT_CLOCKS) + 1;
}

/** The streams at one place in each segment, and whether the token is there. */
interface Place {
  a: Signal;
  b: Signal;
  token: Signal;
}

interface Broadcast {
  clear: Signal;
  advance: Signal;
  aIsLonger: Signal;
}

function bitwiseMux(select: Signal, ifOne: Signal, ifZero: Signal): Signal {
  return or(and(select, ifOne), and(not(select), ifZero));
}

function toNextSegment(word: Signal): Signal {
  return shiftUp(word, word.msb);
}

function tokenRegister(arriving: Signal, atStart: number, { clear, advance }: Broadcast): Signal {
  const token = dataRegister("token", arriving.width);
  when(advance, () => token.set(arriving));
  when(clear, () => token.set(atStart));
  return token;
}

/** Idle, a cell delays A, which halves B. Programmed, it gives B - A; or A + B, and B then takes A's place. */
function cell(index: number, { a, b, token }: Place, kept: Signal, broadcast: Broadcast): Place {
  return block(
    `cell${index}`,
    "One step on the two streams: halves B while idle, and adds or subtracts once programmed.",
    () => {
      const [active, exchanges] = [dataRegister("active", a.width), dataRegister("exchanges", a.width)];
      const programmed = and(token, b).named("programmed");
      active.set(and(kept, or(active, programmed)));
      exchanges.set(and(kept, or(exchanges, gated(broadcast.aIsLonger, programmed))));

      // Both lowest bits are 1, so either operation starts with a carry.
      const carry = dataRegister("carry", a.width);
      const addend = xor(a, not(exchanges)).named("addend");
      const differ = xor(addend, carry).named("differ");
      carry.set(or(not(active), bitwiseMux(differ, b, carry)));
      return {
        a: registered("a_delayed", bitwiseMux(exchanges, b, a)),
        b: xor(b, and(active, differ)).named("b_out"),
        token: tokenRegister(token, 0, broadcast),
      };
    },
  );
}

/**
 * The pipeline registers. The one at the tail token holds the signs, and so stands for all the dead cells before it.
 * `recycled` marks the segment that the head token is about to enter.
 */
function restoringCells(inputs: Signals, ends: Place, recycled: Signal, broadcast: Broadcast): Place {
  return block(
    "restoring_cells",
    "The pipeline registers between the segments; the one at the tail repeats the signs.",
    () => {
      const { clear } = broadcast;
      const [tail, hasWrapped] = [dataRegister("tail_token", recycled.width), dataRegister("has_wrapped", 1)];
      when(anySet(recycled), () => tail.set(toNextSegment(recycled)));
      when(clear, () => tail.set(0b10));
      const isClosed = and(not(clear), or(hasWrapped, recycled.bit(0))).named("ring_is_closed");
      hasWrapped.set(isClosed);
      const holds = gated(not(clear), and(tail, not(recycled))).named("holds");
      const piped = (stream: "a" | "b"): Signal => {
        const register = dataRegister(`${stream}_piped`, recycled.width);
        const arriving = shiftUp(ends[stream], mux(isClosed, ends[stream].msb, inputs[stream]));
        register.set(bitwiseMux(holds, register, arriving));
        return register;
      };
      return { a: piped("a"), b: piped("b"), token: tokenRegister(toNextSegment(ends.token), 1, broadcast) };
    },
  );
}

function circuit(width: number, mostClocks: number, inputs: Signals): Signals {
  const segments = ringSegments(width);
  const [zeroRun, stopping] = [dataRegister("zero_run", widthFor(width)), wire("stopping", 1)];
  const { busy, during, finishing } = phases(inputs.start, {
    enter: { clocks: 1 },
    program: { until: stopping },
    give_gcd: { clocks: width + 1 },
  });
  // A's length less B's, as far as the steps tell, in two's complement. It moves by at most one a cell.
  const excess = dataRegister("a_excess", widthFor(mostClocks) + 1);
  const aIsLonger = and(not(excess.msb), not(isZero(excess))).named("a_is_longer");
  const broadcast = { clear: during.enter, advance: during.program, aIsLonger };

  const ends = { a: wire("a_end", segments), b: wire("b_end", segments), token: wire("token_end", segments) };
  const recycled = gated(during.program, toNextSegment(ends.token)).named("recycled");
  const kept = gated(not(during.enter), not(recycled)).named("keeps_program");
  const places = [restoringCells(inputs, ends, recycled, broadcast)];
  for (const index of range(SEGMENT_CELLS)) places.push(cell(index, places[index], kept, broadcast));
  for (const stream of ["a", "b", "token"] as const) ends[stream].drive(places[SEGMENT_CELLS][stream]);
  const atToken = (stream: "a" | "b"): Signal =>
    anySet(or(...places.map((place) => and(place.token, place[stream])))).named(`${stream}_at_token`);

  // The token spends a clock in each pipeline register, where there is nothing to decide.
  const deciding = not(anySet(ends.token)).named("deciding");
  const odd = atToken("b");
  when(and(deciding, busy), () => {
    const exchange = and(odd, aIsLonger);
    excess.set(add(mux(exchange, not(excess), excess), 1));
    zeroRun.set(gated(not(odd), add(zeroRun, 1)));
  });
  when(during.enter, () => {
    excess.set(0);
    zeroRun.set(0);
  });
  const exhausted = countdown("allowance", during.enter, mostClocks).last.named("exhausted");
  stopping.drive(or(exhausted, and(deciding, not(odd), equal(zeroRun, width))));
  const overflow = registered("ran_out", exhausted, { enable: during.program });
  return { busy, done: finishing, g_valid: during.give_gcd, g: atToken("a"), overflow };
}

/** Up to this width, a test tries every pair. */
export const WIDEST_TRIED = 12;

/**
 * Narrow operands need at most 6 * width + 2 steps. Wide ones may need more, and have this bound.
 *
 * Let d be the excess at an exchange, and d' at the next, d + d' + 1 steps later. Then A' = B, and B' is
 * (A + cB) / 2^(d + d' + 1) for some |c| <= 2^(d + 2) - 3. So 2^((d - 1)/2) * (|B| + |A| / (3 * 2^d)) halves at least every
 * 9 steps. It starts below 2^width, and is at least 1 while B is odd. B is thus 0 within 9 * width - 2 steps, and
 * width + 1 more show that.
 */
export function mostSerialSteps(width: number): number {
  return width <= WIDEST_TRIED ? 6 * width + 2 : 10 * width;
}

/** `steps` is rounded up to whole segments. */
export function serialGcd(width: number, steps: number = mostSerialSteps(width)): CustomDesign {
  const positions = Math.ceil(steps / SEGMENT_CELLS) * SEGMENT_CLOCKS;
  const latency = { min: Math.min(width + 1, positions) + width + 2, max: positions + width + 2 };
  return {
    kind: "custom",
    inputs: [
      flagPort("start", "the operands follow, unless busy"),
      flagPort("a", "a bit of the first operand, which must be odd"),
      flagPort("b", "a bit of the second operand"),
    ],
    outputs: [
      flagPort("busy", "an operation is under way"),
      flagPort("done", "marks the last bit of the result, its sign"),
      flagPort("g_valid", "g carries a bit"),
      flagPort("g", "a bit of the GCD or of its negative"),
      OVERFLOW,
    ],
    protocol:
      `Raise start while busy is 0. From the next clock give the ${width} bits of a (odd) and b, lowest first, and then zeros until done. ` +
      `The GCD or its negative comes on g while g_valid is 1, in ${width + 1} bits of two's complement, lowest first. The last bit comes with done.`,
    diagram: {
      start: "1 0 ~ 0 0 ~ 0 ~ 0",
      a: ". units ~ top 0 ~ 0 ~ 0",
      b: ". units ~ top 0 ~ 0 ~ 0",
      busy: "0 1 ~ 1 1 ~ 1 ~ 1",
      g_valid: "0 0 ~ 0 0 ~ 1 ~ 1",
      g: ". . ~ . . ~ units ~ sign",
      done: "0 0 ~ 0 0 ~ 0 ~ 1",
    },
    ...serialTiming(latency),
    papers: [THESIS],
    departures: [
      "The serial array stops when B is zero, since both printed rules stop too early, and it allows 10N steps (6N + 2 up to 12 bits), not 4N.",
      "Its tail token moves on when the head token enters a segment, which is when that segment is recycled. The thesis's follows the operands' last bit.",
    ],
    circuit: (inputs) => circuit(width, positions, inputs),
    adapter: (core) => bitGcdAdapter(core, width, latency),
  };
}
