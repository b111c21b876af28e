// What can be claimed of a core, and the verdict on each claim.

import { and, equal, HIGH, instantiate, type Signal, type Signals } from "../netlist/index.js";
import { TimeLimitError } from "../tools/process.js";
import type { SynthesisSettings } from "../tools/yosys.js";
import { assumptionsOf } from "../unit/assumptions.js";
import { asksForRanks, configure } from "../unit/configure.js";
import type { Core } from "../unit/core.js";
import { nativeCore } from "../unit/native-core.js";
import { withoutOwn } from "../unit/options.js";
import { checkChoice, refuseOption } from "../unit/usage-error.js";
import type { Outcome } from "./outcome.js";
import { Prover } from "./prover.js";
import { functionOf, hintsOf, modelledFunctionOf } from "./requirement.js";

export const CLAIMS = ["function", "cell", "pipeline", "handshake", "delivery", "reset"] as const;
export type ClaimName = (typeof CLAIMS)[number];
export const DEFAULT_PROOF_SECONDS = 120;

export interface ClaimSettings extends SynthesisSettings {
  /** Only this claim. By default, all that apply to the core. */
  claim?: ClaimName;
}

export interface Claim extends Outcome {
  claim: ClaimName;
  /** Exactly what was asked of the solver. */
  statement: string;
  /** What is taken for granted of the operands. */
  assumptions?: string[];
}

/** The verdict on each claim about a core. */
export interface Proof {
  module: string;
  /** Refuted if any claim is; else undecided, or else partial, if any is; else proved. It says nothing beyond `claims`. */
  verdict: Outcome["verdict"];
  claims: Claim[];
}

interface Task extends Omit<Claim, keyof Outcome> {
  decide(prover: Prover): Promise<Outcome>;
}

function reachOf({ circuit: { protocol } }: Core): string {
  if (protocol.kind === "feed-forward") return protocol.enable ? "under any use of en" : "always";
  return protocol.kind === "stream"
    ? "for every beat after a reset, under any stalls"
    : "in every operation after a reset, within the latency";
}

function functionTasks(core: Core): Task[] {
  const requirement = functionOf(core) ?? modelledFunctionOf(core);
  if (!requirement) return [];
  return [
    {
      claim: "function",
      statement: `the results are right for all legal operands, ${reachOf(core)}`,
      assumptions: assumptionsOf(core.contract),
      decide: (prover) => prover.meets(requirement, hintsOf(core)),
    },
  ];
}

function cellTasks({ name, circuit: { cell } }: Core): Task[] {
  if (!cell) return [];
  const statement = `in any state of the module ${cell.name}, ${cell.statement}; and nothing changes while en is 0`;
  return [{ claim: "cell", statement, decide: (prover) => prover.cellMeets(`${name}__${cell.name}`, cell) }];
}

function pipelineTasks(core: Core): Task[] {
  const { unit, options, circuit } = core;
  const hasHistory = core.design.kind === "feed-forward" && circuit.wordLevel.clocked;
  if (hasHistory || core.contract.rate || core.contract.isOvertaken || !(asksForRanks(core) || circuit.schedule))
    return [];
  const untimed = { targetDelay: undefined, frequency: undefined, fo4: undefined, stages: 0, registerInputs: false };
  const plain = configure(unit, {
    ...options,
    ...withoutOwn(unit.options, { ...untimed, interval: undefined, enable: true }),
  });
  const decide = (prover: Prover): Promise<Outcome> => {
    const twin = nativeCore(plain).module;
    const holds = (given: Signals, results: Signals): Signal =>
      and(
        ...Object.entries(instantiate(twin, given, "unpipelined")).map(([name, wanted]) =>
          equal(results[name], wanted),
        ),
      );
    return prover.meets({ assume: () => HIGH, holds });
  };
  const same: Task = {
    claim: "pipeline",
    statement: `the results are those of the unpipelined core, ${reachOf(core)}`,
    decide,
  };
  const frozen: Task = {
    claim: "pipeline",
    statement: "no register or output changes while en is 0",
    decide: (prover) => prover.freezes(),
  };
  return circuit.protocol.kind === "feed-forward" && circuit.protocol.enable ? [same, frozen] : [same];
}

function streamTasks({ circuit: { protocol }, contract, common }: Core): Task[] {
  if (protocol.kind !== "stream") return [];
  const statement = `for all time after a reset, a stalled result stays, none comes without an input, and the ${contract.rate ? "results that are owed" : "unanswered inputs"} never exceed ${protocol.capacity}`;
  const own = ["sequence" in contract.model ? [] : "result", common.tagWidth > 0 ? "tag" : []].flat().join(" and ");
  const handshake: Task = {
    claim: "handshake",
    statement,
    decide: (prover) => prover.keepsHandshake(protocol.capacity),
  };
  if (contract.isOvertaken) return [handshake];
  return [
    handshake,
    {
      claim: "delivery",
      statement: `for all time after a reset, ${contract.rate ? "every input has as many results as the rate says" : "every beat comes out once"}${own && `, in order, with its own ${own}`}, and the core becomes ready again`,
      assumptions: assumptionsOf(contract),
      decide: (prover) => prover.delivers(),
    },
  ];
}

function resetTasks({ circuit, reset }: Core): Task[] {
  const statement = reset.asynchronous ? "reset needs no clock" : "reset acts only at the clock's edge";
  return circuit.module.resettable ? [{ claim: "reset", statement, decide: (prover) => prover.resets() }] : [];
}

const usualTasks = (core: Core): Task[] =>
  [functionTasks, cellTasks, pipelineTasks, streamTasks].flatMap((tasks) => tasks(core));

/** Those that are proved unless one is asked for. */
export function claimsAbout(core: Core): ClaimName[] {
  return [...new Set(usualTasks(core).map(({ claim }) => claim))];
}

const NEEDS: Record<ClaimName, string> = {
  function: "a unit whose function is stated in plain operators",
  cell: "an array of cells in fixed point, such as matmul's",
  pipeline: "--stages or --interval, on a core that keeps no history",
  handshake: "--interface stream",
  delivery: "--interface stream, on a core that keeps its results in order",
  reset: "a core that has one",
};

/** `top` is the module with the core's plain ports. `foreign` says that the sources are not the generated RTL. Every other claim takes the reset's style on trust, so it is then always proved. */
export async function proveClaims(
  core: Core,
  { sources, top, foreign }: { sources: readonly string[]; top: string; foreign: boolean },
  settings: ClaimSettings,
  onClaim?: (claim: Claim) => void,
): Promise<Proof> {
  const { claim: only, timeout = DEFAULT_PROOF_SECONDS } = settings;
  checkChoice("claim", only, CLAIMS);
  const tasks = usualTasks(core).filter(({ claim }) => claim === (only ?? claim));
  if (only === "reset" || (foreign && tasks.length > 0)) tasks.push(...resetTasks(core));
  if (tasks.length === 0 && only) refuseOption("claim", `${only} needs ${NEEDS[only]}.`);
  if (tasks.length === 0) {
    refuseOption(
      "unit",
      `the function of ${core.unit.name} is too involved to state in plain operators; use verify, or prove its --stages or --interface stream.`,
    );
  }
  const prover = new Prover({ ...core, name: top }, sources, { ...settings, timeout });
  const claims: Claim[] = [];
  for (const { decide, ...task } of tasks) {
    const outcome = await decide(prover).catch((error: unknown): Outcome => {
      if (error instanceof TimeLimitError) return { verdict: "undecided", reason: error.message };
      throw error;
    });
    claims.push({ ...task, ...outcome });
    onClaim?.(claims[claims.length - 1]);
  }
  const verdict =
    (["refuted", "undecided", "partial"] as const).find((kind) => claims.some((claim) => claim.verdict === kind)) ??
    "proved";
  return { module: core.name, verdict, claims };
}
