// The test bench's step player, for up to 32 scripts at once, one in each bit of the nets.

import { DICE_SEED, GLITCH_PERIOD, STEP } from "../../emit/bench-script.js";
import { Random } from "../../math/random.js";
import type { ResetStyle } from "../../unit/reset.js";
import { FALSE_NET, type GateNetlist, settle, TRUE_NET } from "./gates.js";
import { Memories } from "./memories.js";
import { Unknowns } from "./unknowns.js";

/** A packed step is its flags and clocks, then its data; an event is its clock, step and status, then the outputs. */
export const [STEP_HEADER, EVENT_HEADER] = [2, 3];
export const STATUS = { CAN_ACCEPT: 1, HAS_RESULT: 2, READY: 4, UNKNOWN_HANDSHAKE: 8 } as const;

export interface PlayRequest {
  netlist: GateNetlist;
  handshake: "none" | "iterative" | "stream";
  reset?: ResetStyle;
  strobe?: string;
  flush?: boolean;
  patience: number;
  stall: number;
  /** The nets behind each 32-bit word of a step's data, and of an event's outputs. */
  inputWords: number[][];
  outputWords: number[][];
  scripts: Uint32Array[];
  /** Nets of lane 0 to record in every clock. */
  probes?: number[];
}

export interface PlayReply {
  /** `unknown` has the event and the output word of each X. */
  traces: { events: Uint32Array; unknown: [event: number, word: number][]; timedOut: boolean }[];
  probed: string[];
}

function drive(nets: Int32Array, net: number | undefined, lane: number, value: number): void {
  if (net !== undefined) nets[net] = (nets[net] & ~(1 << lane)) | ((value & 1) << lane);
}

const raisesReset = (flags: number): boolean => (flags & (STEP.RESET | STEP.FLUSH)) === STEP.RESET;

class Lane {
  readonly events: number[] = [];
  readonly unknown: [event: number, word: number][] = [];
  timedOut = false;
  private readonly stride: number;
  private stepCount: number;
  private step = 0;
  private age = 0;
  private waited = 0;
  private unanswered = 0;
  private dice = DICE_SEED;
  private ready = true;
  private status = -1;

  constructor(
    private readonly request: PlayRequest,
    private readonly nets: Int32Array,
    private readonly lane: number,
    private readonly unknowns?: Unknowns,
  ) {
    this.stride = STEP_HEADER + request.inputWords.length;
    this.stepCount = request.scripts[lane].length / this.stride;
  }

  get isActive(): boolean {
    return this.step < this.stepCount;
  }

  private field(index: number): number {
    return this.request.scripts[this.lane][this.step * this.stride + index];
  }

  /** Whether the reset is pulsed before this clock's edge. */
  isPulsed(clock: number): boolean {
    const isReset = raisesReset(this.field(0));
    return this.request.reset?.asynchronous ? isReset && this.step % 2 === 0 : !isReset && clock % GLITCH_PERIOD === 1;
  }

  applyInputs(): void {
    const { request, nets, lane } = this;
    const { inputs } = request.netlist;
    const flags = this.field(0);
    if (this.age === 0) {
      for (let word = 0; word < request.inputWords.length; word++) {
        const [bits, value] = [request.inputWords[word], this.field(STEP_HEADER + word)];
        for (let bit = 0; bit < bits.length; bit++) drive(nets, bits[bit], lane, value >>> bit);
      }
      if (request.reset) {
        const isHeld = raisesReset(flags) && !this.isPulsed(0);
        drive(nets, inputs[request.reset.port][0], lane, Number(isHeld !== request.reset.activeLow));
      }
      if (request.flush) drive(nets, inputs.flush[0], lane, Number(Boolean(flags & STEP.FLUSH)));
      if (request.strobe) drive(nets, inputs[request.strobe][0], lane, Number(Boolean(flags & STEP.STROBE)));
    }
    if (request.handshake !== "stream") return;
    this.dice ^= this.dice << 13;
    this.dice ^= this.dice >>> 17;
    this.dice ^= this.dice << 5;
    const sink = flags & STEP.SINK_NEVER;
    this.ready =
      sink === 0 ||
      (sink === STEP.SINK_RANDOM
        ? (this.dice & 0x300) !== 0
        : sink === STEP.SINK_BLOCKED && this.waited >= request.stall);
    drive(nets, inputs.out_ready[0], lane, Number(this.ready));
  }

  /** The three words have a bit for each lane. */
  observe(clock: number, canAccepts: number, hasResults: number, outputsChanged: number): void {
    const { handshake, patience } = this.request;
    const flags = this.field(0);
    const [canAccept, hasResult] = [(canAccepts >>> this.lane) & 1, (hasResults >>> this.lane) & 1];
    const isReset = Boolean(flags & STEP.RESET);
    const accept = !isReset && Boolean(flags & STEP.STROBE && canAccept);
    const deliver = handshake === "none" ? Boolean(flags & STEP.SAMPLE) : !isReset && Boolean(hasResult) && this.ready;
    const status =
      canAccept * STATUS.CAN_ACCEPT +
      hasResult * STATUS.HAS_RESULT +
      Number(this.ready) * STATUS.READY +
      Number(this.isHandshakeUnknown()) * STATUS.UNKNOWN_HANDSHAKE;
    const watchedChanged = (outputsChanged >>> this.lane) & (handshake === "stream" ? hasResult : canAccept);
    if (deliver || (handshake !== "none" && (accept || this.age === 0 || status !== this.status || watchedChanged)))
      this.log(clock, status);

    const until = flags & STEP.UNTIL_OFFERED;
    const owed = !accept ? 0 : until === STEP.UNTIL_ACCEPTED ? this.field(1) : 1;
    if (handshake !== "none") this.unanswered = isReset ? 0 : this.unanswered + owed - Number(deliver);
    this.waited = deliver || until === 0 ? 0 : this.waited + 1;
    this.age++;
    const isDrained = this.unanswered === 0 || (until === STEP.UNTIL_OFFERED && Boolean(hasResult));
    this.timedOut = this.waited > patience;
    if (this.timedOut || this.unanswered < 0) this.stepCount = 0;
    else if (until === 0 ? this.age >= this.field(1) : until === STEP.UNTIL_ACCEPTED ? accept : isDrained) {
      this.step++;
      this.age = 0;
      this.waited = 0;
    }
  }

  private isUnknown(nets: readonly number[]): boolean {
    return Boolean(((this.unknowns?.among(nets) ?? 0) >>> this.lane) & 1);
  }

  private isHandshakeUnknown(): boolean {
    const { handshake, netlist } = this.request;
    if (!this.unknowns || handshake === "none") return false;
    const ports = handshake === "stream" ? ["in_ready", "out_valid"] : ["busy", "done"];
    return ports.some((name) => this.isUnknown(netlist.outputs[name]));
  }

  private log(clock: number, status: number): void {
    const { outputWords } = this.request;
    const event = this.events.length / (EVENT_HEADER + outputWords.length);
    if (this.unknowns)
      for (const [word, nets] of outputWords.entries()) if (this.isUnknown(nets)) this.unknown.push([event, word]);
    this.status = status;
    this.events.push(clock, this.step, status);
    for (const bits of this.request.outputWords) {
      let word = 0;
      for (let bit = 0; bit < bits.length; bit++) word |= ((this.nets[bits[bit]] >>> this.lane) & 1) << bit;
      this.events.push(word);
    }
  }
}

export function play(request: PlayRequest): PlayReply {
  const { netlist, handshake, probes } = request;
  const { gates, flipFlops, asynchronous, outputs } = netlist;
  // Whatever reset leaves alone starts at random, not as X.
  const random = new Random(1);
  const nets = Int32Array.from({ length: netlist.netCount }, () => random.uint32());
  [nets[FALSE_NET], nets[TRUE_NET]] = [0, -1];
  const unknowns = Unknowns.of(netlist);
  const lanes = request.scripts.map((_, lane) => new Lane(request, nets, lane, unknowns));
  const memories = new Memories(netlist.memories, nets, lanes.length, random);
  const read = (memory: number, port: number): void => memories.read(memory, port);
  const watched = handshake === "none" ? [] : request.outputWords.flat();
  const before = new Int32Array(watched.length);
  const nextState = new Int32Array(flipFlops.length / 2);
  const probed: string[] = [];
  const pulseReset = (pulsed: number): void => {
    if (!request.reset || pulsed === 0) return;
    const [pin] = netlist.inputs[request.reset.port];
    nets[pin] ^= pulsed;
    settle(gates, nets, read);
    for (let at = 0; at < asynchronous.length; at += 2) nets[asynchronous[at]] = nets[asynchronous[at + 1]];
    nets[pin] ^= pulsed;
  };

  for (let clock = 0; lanes.some((lane) => lane.isActive); clock++) {
    for (const lane of lanes) if (lane.isActive) lane.applyInputs();
    if (asynchronous.length > 0)
      pulseReset(
        lanes.reduce((bits, lane, index) => bits | (Number(lane.isActive && lane.isPulsed(clock)) << index), 0),
      );
    settle(gates, nets, read);
    unknowns?.settle(nets);
    let changed = unknowns?.among(watched) ?? 0;
    for (let index = 0; index < watched.length; index++) {
      changed |= before[index] ^ nets[watched[index]];
      before[index] = nets[watched[index]];
    }
    const canAccept =
      handshake === "none" ? 0 : handshake === "stream" ? nets[outputs.in_ready[0]] : ~nets[outputs.busy[0]];
    const hasResult = handshake === "none" ? 0 : nets[(handshake === "stream" ? outputs.out_valid : outputs.done)[0]];
    for (const lane of lanes) if (lane.isActive) lane.observe(clock, canAccept, hasResult, changed);
    if (probes) probed.push(probes.map((net) => nets[net] & 1).join(""));
    memories.write();
    unknowns?.clock(nets);
    for (let index = 0; index < nextState.length; index++) nextState[index] = nets[flipFlops[2 * index]];
    for (let index = 0; index < nextState.length; index++) nets[flipFlops[2 * index + 1]] = nextState[index];
  }
  return {
    traces: lanes.map(({ events, unknown, timedOut }) => ({ events: Uint32Array.from(events), unknown, timedOut })),
    probed,
  };
}
