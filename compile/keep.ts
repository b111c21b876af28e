import type { Module } from "../netlist/graph.js";
export const withoutUnusedKeeps = (m: Module): Module => m;
