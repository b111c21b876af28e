import { currentDraft, NetlistError, newScope, type Scope, withScope } from "../../netlist/draft.js";
import { fold } from "../../netlist/fold.js";
import { and } from "../../netlist/logic.js";
import { isFeedForward, isHistory, type Module } from "../../netlist/module.js";
import { nameHints } from "../../netlist/name-hints.js";
import { copyNode, redefine } from "../../netlist/rebuild.js";
import type { Label, Signal } from "../../netlist/signal.js";
import { HIGH } from "../../netlist/signal.js";
import { registered } from "../../netlist/state.js";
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
  /** Adds the input `in_valid`. Histories then take in only the inputs that it marks. */
  skipsIdleInputs?: boolean;
  /** A period that `stages` is known to meet, and that saving flip-flops may not exceed. */
  longestPeriod?: number;
}

/** The blocks that a cut passes through. */
function cutBlocks(module: Module, stageOf: Int32Array): Set<Scope> {
  const firstStage = new Map<Scope, number>();
  const cut = new Set<Scope>();
  for (const node of module.nodes) {
    if (node.op.kind === "slice") continue;
    for (let scope = node.scope; scope; scope = scope.parent) {
      if (!firstStage.has(scope)) firstStage.set(scope, stageOf[node.id]);
      else if (firstStage.get(scope) !== stageOf[node.id]) cut.add(scope);
    }
  }
  return cut;
}

/** All ranks are in the top block, so a name that two blocks use gets the second block's name in front. */
function registerLabels(module: Module): (node: Signal) => Label {
  const hints = nameHints(module);
  const owners = new Map<string, Scope[]>();
  return (node) => {
    const { base, index } = node.label ?? hints(node);
    const { scope = module.top } = node;
    const users = owners.get(base) ?? [];
    if (!users.includes(scope)) owners.set(base, [...users, scope]);
    const place = owners.get(base)?.indexOf(scope) ?? 0;
    const isTwin = users.slice(0, place).some(({ name }) => name === scope.name);
    return { base: place === 0 ? base : `${scope.name}${isTwin ? place + 1 : ""}_${base}`, index };
  };
}

/** Cuts a feed-forward module into balanced stages. The ranks are data registers, in the top block. */
export function pipeline(source: Module, options: PipelineOptions, planner?: StagePlanner): Module {
  const { stages, registerInputs = false, registerOutputs = true, enable = false, longestPeriod } = options;
  if (stages === 0 && !registerInputs && !source.clocked) return source;
  if (!isFeedForward(source)) throw new NetlistError(`${source.name} is already clocked, so it cannot be pipelined`);
  const module = fold(source);
  const stageOf = (planner?.module === module ? planner : new StagePlanner(module)).assign(
    Math.max(stages, 1),
    longestPeriod,
  );
  const cut = cutBlocks(module, stageOf);
  const registerLabel = registerLabels(module);

  const controls = { ...(enable && { en: 1 }), ...(options.skipsIdleInputs && module.clocked && { in_valid: 1 }) };
  const pipelined = redefine(
    module,
    (inputs) => {
      const { top } = currentDraft();
      const en = enable ? inputs.en : undefined;
      const scopes = new Map<Scope, Scope[]>();
      const scopeFor = (old: Scope | undefined, stage: number): Scope => {
        if (!old?.parent) return top;
        const copies = scopes.get(old) ?? [];
        scopes.set(old, copies);
        copies[stage] ??= cut.has(old)
          ? newScope(
              `${old.name}_s${stage}`,
              scopeFor(old.parent, stage),
              `Stage ${stage}'s part of ${old.name}. ${old.purpose ?? ""}`.trim(),
            )
          : newScope(old.name, scopeFor(old.parent, stage), old.purpose);
        return copies[stage];
      };
      const rank = (node: Signal, value: Signal, number: number): Signal => {
        if (!value.owner) return value;
        const { base, index } = registerLabel(node);
        value.labelled({ base, index });
        const register = withScope(top, () => registered(`${base}_r${number}`, value, { enable: en, rank: number }));
        register.label = { base: `${base}_r${number}`, index };
        return register;
      };
      // Whether each stage holds an input, so that what the ranks held at reset stays out of the histories.
      const occupied = [controls.in_valid ? inputs.in_valid : HIGH];
      const history = (node: Signal, value: Signal, stage: number): Signal => {
        const ranksBefore = stage - 1 + Number(registerInputs);
        for (let next = occupied.length; next <= ranksBefore; next++) {
          const number = next - Number(registerInputs);
          occupied.push(registered(`occupied_r${number}`, occupied[next - 1], { enable: en, reset: 0, rank: number }));
        }
        const advances = and(en ?? HIGH, occupied[ranksBefore]).named(`advance_s${stage}`);
        return withScope(scopeFor(node.scope, stage), () =>
          registered(node.name ?? "history", value, { enable: advances, reset: 0 }),
        );
      };
      // For each node: its copy, then that copy one rank later, and so on.
      const delayed = new Array<Signal[]>(module.nodeCount);
      const seenFrom = (node: Signal, stage: number): Signal => {
        if (!node.owner) return node;
        const [chain, own] = [delayed[node.id], stageOf[node.id]];
        while (chain.length <= stage - own) chain.push(rank(node, chain[chain.length - 1], own + chain.length - 1));
        return chain[stage - own];
      };
      for (const node of module.nodes) {
        const stage = stageOf[node.id];
        if (node.op.kind === "input") {
          const port = inputs[node.name ?? ""];
          delayed[node.id] = [registerInputs ? rank(node, port, 0) : port];
        } else if (isHistory(node)) delayed[node.id] = [history(node, seenFrom(node.args[0], stage), stage)];
        else {
          const args = node.args.map((arg) => seenFrom(arg, stage));
          // A slice is only wiring, and needs no block of its own in a later stage.
          const isStranded =
            node.op.kind === "slice" && stage !== stageOf[node.args[0].id] && !cut.has(node.scope ?? top);
          delayed[node.id] = [withScope(isStranded ? top : scopeFor(node.scope, stage), () => copyNode(node, args))];
        }
      }
      const last = registerOutputs ? stages + 1 : Math.max(stages, 1);
      return Object.fromEntries(module.outputs.map(({ name, signal }) => [name, seenFrom(signal, last)]));
    },
    controls as Record<string, number>,
  );
  return { ...pipelined, uncut: module };
}
