// Parts of a module's graph: its feedback loops, and any set of nodes as a module of its own.
import { groupBy } from "../math/lists.js";
import type { Module, Signal } from "./graph.js";
import { defineModule } from "./module.js";
import { nameHints } from "./name-hints.js";
import { replay } from "./rebuild.js";
import { labelText } from "./signal.js";

/** A loop with all of its nodes, or one node that is on none. */
export interface Component {
  readonly nodes: readonly Signal[];
  readonly isLoop: boolean;
}

/** The strongly connected components, by Tarjan's search. Each follows those that it reads, through registers too. */
export function componentsOf({ nodes, nodeCount }: Module): Component[] {
  const [reached, lowest, number] = [0, 1, 2].map(() => new Int32Array(nodeCount));
  const open: Signal[] = [];
  let [visits, count] = [0, 0];
  for (const root of nodes) {
    const path = reached[root.id] ? [] : [{ node: root, next: 0 }];
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const { id, args } = step.node;
      if (!reached[id]) {
        reached[id] = lowest[id] = ++visits;
        open.push(step.node);
      }
      const arg = args[step.next];
      if (arg?.owner && !reached[arg.id]) path.push({ node: arg, next: 0 });
      else if (arg) {
        if (arg.owner && !number[arg.id]) lowest[id] = Math.min(lowest[id], lowest[arg.id]);
        step.next++;
      } else {
        path.pop();
        if (lowest[id] < reached[id]) continue;
        count++;
        for (const member of open.splice(open.lastIndexOf(step.node))) number[member.id] = count;
      }
    }
  }
  // A cell's outputs stay with the cell.
  const groups = groupBy(nodes, ({ op, args, id }) => number[op.kind === "tap" ? args[0].id : id]);
  return [...groups]
    .sort(([a], [b]) => a - b)
    .map(([own, members]) => ({
      nodes: members,
      isLoop: members.some(({ op, args }) => op.kind === "register" && args.some(({ id }) => number[id] === own)),
    }));
}

/** Some nodes as a module, with the signals of the whole that its ports stand for, in the ports' order. */
export interface Part {
  readonly module: Module;
  readonly reads: readonly Signal[];
  readonly gives: readonly Signal[];
}

export function readersIn({ nodes }: Module): Map<Signal, Signal[]> {
  const readers = new Map(nodes.map((node): [Signal, Signal[]] => [node, []]));
  for (const node of nodes) for (const arg of node.args) readers.get(arg)?.push(node);
  return readers;
}

/** Takes parts out of one module. */
export class Parts {
  readonly readers: Map<Signal, Signal[]>;
  private readonly hints: ReturnType<typeof nameHints>;
  private readonly outputs: Set<Signal>;

  constructor(private readonly whole: Module) {
    this.hints = nameHints(whole);
    this.outputs = new Set(whole.outputs.map(({ signal }) => signal));
    this.readers = readersIn(whole);
  }

  nameOf(node: Signal): string {
    return node.name ?? labelText(this.hints(node), node.width);
  }

  /** Those of the nodes that an output or another node reads. */
  readOutside(members: readonly Signal[]): Signal[] {
    const within = new Set(members);
    return members.filter(
      (node) => this.outputs.has(node) || this.readers.get(node)?.some((reader) => !within.has(reader)),
    );
  }

  /** `members` are in the module's order, and `gives` are among them. */
  take(name: string, purpose: string, members: readonly Signal[], gives: readonly Signal[]): Part {
    const within = new Set(members);
    const reads = [...new Set(members.flatMap(({ args }) => args.filter((arg) => arg.owner && !within.has(arg))))];
    const taken = new Set(["en", "advance", "in_valid", "out_valid"]);
    const port = (signal: Signal): [Signal, string] => {
      let free = this.nameOf(signal);
      for (let count = 2; taken.has(free); count++) free = `${this.nameOf(signal)}_${count}`;
      taken.add(free);
      return [signal, free];
    };
    const [inputs, outputs] = [new Map(reads.map(port)), gives.map(port).map(([signal, name]) => ({ name, signal }))];
    const outline = { ...this.whole, nodes: [...reads, ...members], outputs, hints: [] };
    const module = defineModule(
      name,
      Object.fromEntries([...inputs].map(([{ width }, input]) => [input, width])),
      (given) =>
        replay(outline, {}, { standIn: (node) => (inputs.has(node) ? given[`${inputs.get(node)}`] : undefined) }),
      purpose,
    );
    return { module, reads, gives };
  }
}
