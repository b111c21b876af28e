// A pipeline's registers: what each rank holds, under what names, and when it loads.

import { groupBy } from "../../math/lists.js";
import { type Bus, busesOf, isNumbered, mergeBuses } from "../../netlist/buses.js";
import { currentDraft, withScope } from "../../netlist/draft.js";
import type { Label, Module, Scope, Signal } from "../../netlist/graph.js";
import { and } from "../../netlist/logic.js";
import { nameHints } from "../../netlist/name-hints.js";
import { fromBits, HIGH } from "../../netlist/signal.js";
import { registered } from "../../netlist/state.js";

/** All ranks are in the top block, so a name that two blocks use gets the second block's name in front. */
function distinctLabels(module: Module): (node: Signal) => Label {
  const hints = nameHints(module);
  const owners = new Map<string, Scope[]>();
  return (node) => {
    const { base, ...label } = node.label ?? hints(node);
    const { scope = module.top } = node;
    const users = owners.get(base) ?? [];
    if (!users.includes(scope)) owners.set(base, [...users, scope]);
    const place = owners.get(base)?.indexOf(scope) ?? 0;
    const isTwin = users.slice(0, place).some(({ name }) => name === scope.name);
    return { ...label, base: place === 0 ? base : `${scope.name}${isTwin ? place + 1 : ""}_${base}` };
  };
}

function leftoverName(bus: Bus): string | undefined {
  return isNumbered(bus) ? `${bus.signals[0].scope?.name}_bits` : undefined;
}

export interface RankControls {
  /** 0 freezes every rank. */
  enable?: Signal;
  /** Marks the inputs that count. A rank then loads only when one of them enters it. */
  valid?: Signal;
  /** 0 for a rank on the inputs, else 1. */
  first: number;
}

/** Builds the ranks of a pipeline of `source`, in the current module. Rank n follows stage n. */
export class Ranks {
  private readonly top = currentDraft().top;
  private readonly labelOf: (node: Signal) => Label;
  private readonly valids: Signal[];

  constructor(
    source: Module,
    private readonly controls: RankControls,
  ) {
    this.labelOf = distinctLabels(source);
    this.valids = [controls.valid ?? HIGH];
  }

  /** Whether a stage holds an input, and not a gap or what its registers held at reset. */
  validIn(stage: number): Signal {
    const { valids, controls } = this;
    for (let rank = controls.first + valids.length - 1; rank < stage; rank++) {
      const settings = { enable: controls.enable, reset: 0, rank };
      valids.push(withScope(this.top, () => registered(`valid_r${rank}`, valids[valids.length - 1], settings)));
    }
    return valids[stage - controls.first];
  }

  /** Whether an input leaves a stage in this clock. */
  advances(stage: number): Signal {
    return withScope(this.top, () => and(this.controls.enable ?? HIGH, this.validIn(stage)).named(`advance_s${stage}`));
  }

  hold(name: string, value: Signal, rank: number): Signal {
    const enable = this.controls.valid ? this.advances(rank) : this.controls.enable;
    return withScope(this.top, () => registered(`${name}_r${rank}`, value, { enable, rank }));
  }

  /** Replaces each node's copy by the same a rank later. Single bits are held as words, put together in their own block. */
  holdAll(copies: Signal[], nodes: readonly Signal[], rank: number): void {
    const rules = { labelOf: this.labelOf, widest: Number.MAX_SAFE_INTEGER };
    const homeOf = ({ id }: Signal): Scope => (copies[id].op.kind !== "slice" && copies[id].scope) || this.top;
    const variable = nodes.filter(({ id }) => copies[id].owner);
    for (const node of variable) if (homeOf(node) !== this.top) copies[node.id].labelled(this.labelOf(node));
    for (const ofBlock of groupBy(variable, ({ scope }) => scope).values()) {
      for (const [home, alike] of groupBy(ofBlock, homeOf)) {
        for (const { name, signals, first } of mergeBuses(busesOf(alike, rules), leftoverName, rules)) {
          const word = withScope(home, () => fromBits(signals.map(({ id }) => copies[id])));
          if (home !== this.top)
            word.label ??= first && signals.length > 1 ? { base: name, index: first } : { base: name };
          const register = this.hold(name, word, rank);
          if (first) register.label = { base: `${name}_r${rank}`, index: first };
          const parts = signals.length > 1 ? withScope(this.top, () => register.bits()) : [register];
          for (const [index, { id }] of signals.entries()) copies[id] = parts[index];
        }
      }
    }
  }
}
