// Cuts a feed-forward module into the stages that were planned for it.

import { groupBy } from "../../math/lists.js";
import { currentDraft, NetlistError, newScope, withScope } from "../../netlist/draft.js";
import { isWiring } from "../../netlist/expansion.js";
import { fold } from "../../netlist/fold.js";
import type { Module, Scope, Signal, Signals } from "../../netlist/graph.js";
import { isInWords } from "../../netlist/in-words.js";
import { isFeedForward, isHistory } from "../../netlist/module.js";
import { copyNode, redefine } from "../../netlist/rebuild.js";
import { SignalNode } from "../../netlist/signal.js";
import { advancing, historyRegister } from "./loops.js";
import { Ranks } from "./ranks.js";
import { StagePlanner } from "./stages.js";

export interface PipelineOptions {
  /** Register ranks, the last of them on the outputs. */
  stages: number;
  /** One more rank, in front. */
  registerInputs?: boolean;
  /** False leaves out the last rank, for a caller that has logic of its own in the last stage. */
  registerOutputs?: boolean;
  /** Adds the input `en`, which freezes every rank while it is 0. */
  enable?: boolean;
  /** Adds `in_valid` and `out_valid`. Ranks and histories then take in only the inputs that are marked valid. */
  tracksValid?: boolean;
  /** Adds `in_tag`, which passes the ranks beside the operands, and `out_tag`. */
  tagWidth?: number;
  /** A period that `stages` is known to meet, and that saving flip-flops may not exceed. */
  longestPeriod?: number;
}

/** Gives the block of the current module that a node's copy belongs in. A block that is cut comes once for each stage. */
function stageBlocks(module: Module, stageOf: Int32Array): (node: Signal) => Scope {
  const stagesIn = new Map<Scope, Set<number>>();
  for (const node of module.nodes.filter((each) => !isWiring(each))) {
    for (let scope = node.scope; scope; scope = scope.parent)
      stagesIn.set(scope, (stagesIn.get(scope) ?? new Set<number>()).add(stageOf[node.id]));
  }
  const { top } = currentDraft();
  const scopes = new Map<Scope, Scope[]>();
  const scopeFor = (old: Scope | undefined, stage: number): Scope => {
    if (!old?.parent) return top;
    const stages = stagesIn.get(old);
    // Wiring alone needs no block of its own.
    if (!stages?.has(stage)) return scopeFor(old.parent, stage);
    const copies = scopes.get(old) ?? [];
    if (!copies[stage]) {
      const purpose = `Stage ${stage}'s part of ${old.name}. ${old.purpose ?? ""}`.trim();
      const part = stages.size > 1 ? { ...old, name: `${old.name}_s${stage}`, purpose } : old;
      copies[stage] = newScope(part, scopeFor(old.parent, stage));
      scopes.set(old, copies);
    }
    return copies[stage];
  };
  return (node) => scopeFor(node.scope, stageOf[node.id]);
}

function stagesOf(module: Module, stageOf: Int32Array, options: PipelineOptions, inputs: Signals): Signals {
  const { stages, registerInputs, registerOutputs = true, enable, tracksValid, tagWidth } = options;
  const [first, last] = [registerInputs ? 0 : 1, registerOutputs ? stages + 1 : Math.max(stages, 1)];
  const ranks = new Ranks(module, {
    first,
    enable: enable ? inputs.en : undefined,
    valid: tracksValid ? inputs.in_valid : undefined,
  });
  const blockOf = stageBlocks(module, stageOf);
  const lastRead = new Int32Array(module.nodeCount);
  for (const { id, args } of module.nodes)
    for (const arg of args) lastRead[arg.id] = Math.max(lastRead[arg.id], stageOf[id]);
  for (const { signal } of module.outputs) lastRead[signal.id] = last;

  // By each node's id: its value as the stage under construction sees it.
  const copies = new Array<Signal>(module.nodeCount);
  const copyOf = (node: Signal): Signal => (node.owner ? copies[node.id] : node);
  const build = (node: Signal, stage: number): Signal => {
    if (node.op.kind === "input") return inputs[node.name ?? ""];
    const args = node.args.map(copyOf);
    if (isHistory(node)) return historyRegister(node, args, ranks.advances(stage));
    if (node.op.kind !== "instance" || !node.op.module.clocked) return copyNode(node, args);
    const op = { ...node.op, module: advancing(node.op.module) };
    return new SignalNode(op, 1, [ranks.advances(stage), ...args]).named(node.name ?? op.module.name);
  };
  const nodesIn = groupBy(module.nodes, ({ op, id }) => (op.kind === "input" ? first : stageOf[id]));
  let [crossing, tag]: [Signal[], Signal] = [[], inputs.in_tag];
  for (let stage = first; stage <= last; stage++) {
    const nodes = nodesIn.get(stage) ?? [];
    for (const node of nodes) copies[node.id] = withScope(blockOf(node), () => build(node, stage));
    if (stage === last) break;
    crossing = [...crossing, ...nodes].filter(({ id }) => lastRead[id] > stage);
    ranks.holdAll(copies, crossing, stage);
    if (tagWidth) tag = ranks.hold("tag", tag, stage);
  }
  return {
    ...(tracksValid && { out_valid: ranks.validIn(last) }),
    ...Object.fromEntries(module.outputs.map(({ name, signal }) => [name, copyOf(signal)])),
    ...(tagWidth && { out_tag: tag }),
  };
}

/** Cuts a feed-forward module into balanced stages. The ranks are data registers, in the top block. */
export function pipeline(source: Module, options: PipelineOptions, planner?: StagePlanner): Module {
  const { stages, registerInputs, enable, tracksValid, tagWidth, longestPeriod } = options;
  if (stages === 0 && !registerInputs && !source.clocked && !enable && !tracksValid) return source;
  if (!isFeedForward(source)) throw new NetlistError(`${source.name} is already clocked, so it cannot be pipelined`);
  const module = planner?.module === source ? source : fold(source);
  const stageOf =
    stages > 1 && !isInWords()
      ? (planner?.module === module ? planner : new StagePlanner(module)).assign(stages, longestPeriod)
      : new Int32Array(module.nodeCount).fill(1);
  const controls = {
    ...(enable && { en: 1 }),
    ...(tracksValid && { in_valid: 1 }),
    ...(tagWidth && { in_tag: tagWidth }),
  };
  return {
    ...redefine(module, (inputs) => stagesOf(module, stageOf, options, inputs), controls as Record<string, number>),
    uncut: module,
  };
}
