import type { Module } from "../../netlist/graph.js";
export const inGenericGates = (m: Module): Module => m;
