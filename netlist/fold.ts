import type { Module } from "./graph.js";
import { rebuild } from "./rebuild.js";

/** Gates fold as they are built, but not through a wire whose driver came later. This removes the wires and folds on. */
export function fold(module: Module): Module {
  return module.nodes.some((node) => node.op.kind === "wire") ? rebuild(module) : module;
}
