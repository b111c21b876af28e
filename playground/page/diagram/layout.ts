// Places a level's boxes and routes its wires, from the operands at the top to the results at the bottom.

import ELK, { type ElkExtendedEdge, type ElkNode, type ElkPoint } from "elkjs/lib/elk-api.js";
import { wrapWords } from "../../../emit/text.js";
import { largest } from "../../../math/lists.js";
import type { Box, Level, Wire } from "../../engine/diagram/level.js";
import { startWorker } from "../state/workers.js";
import { upwardWires } from "./upward-wires.js";

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface PlacedBox extends Box, Rectangle {
  heading: string;
  /** Under the heading: the purpose, and then the size. */
  lines: string[];
}

export interface PlacedWire extends Wire {
  points: ElkPoint[];
  label?: Rectangle & { text: string };
}

export interface Drawing {
  level: Level;
  width: number;
  height: number;
  boxes: PlacedBox[];
  wires: PlacedWire[];
}

// In pixels, for the fonts of styles/diagram.css.
const LETTER = { heading: 7.9, line: 6.1, label: 6.1 };
export const [HEADING_HEIGHT, LINE_HEIGHT] = [26, 14];
const [PURPOSE_COLUMNS, PURPOSE_LINES] = [34, 3];
const PIN_PITCH = 12;
const MOST_BOXES_WITH_PURPOSES = 16;
const MOST_LABELLED_WIRES = 70;

const OPTIONS = {
  "elk.algorithm": "layered",
  "elk.direction": "DOWN",
  "elk.padding": "[top=16,left=76,bottom=16,right=24]",
  "elk.spacing.nodeNode": "22",
  "elk.spacing.edgeEdge": "9",
  "elk.spacing.edgeLabel": "3",
  "elk.layered.spacing.nodeNodeBetweenLayers": "18",
  "elk.layered.spacing.edgeNodeBetweenLayers": "12",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "7",
  "elk.layered.nodePlacement.strategy": "NETWORK_SIMPLEX",
  "elk.separateConnectedComponents": "false",
};

export const isPort = ({ kind }: Box): boolean => kind === "input" || kind === "output";

export const isControl = ({ from, to }: Wire): boolean => from.startsWith("control ") || to.startsWith("control ");

const isPortId = (id: string): boolean => /^(input|output) /.test(id);
const pinOf = (id: string): string => (isPortId(id) ? `pin of ${id}` : id);

function textOf(box: Box, withPurpose: boolean): Pick<PlacedBox, "heading" | "lines"> {
  if (isPort(box)) return { heading: box.size === "1" ? box.title : `${box.title} /${box.size}`, lines: [] };
  if (box.kind === "rank") return { heading: `${box.title}: ${box.size}`, lines: [] };
  const purpose =
    withPurpose && box.purpose
      ? wrapWords(box.purpose.replace(/^(Stage \d+'s part of \w+\. ?)+/, ""), PURPOSE_COLUMNS)
      : [];
  const lines = purpose.slice(0, PURPOSE_LINES).filter(Boolean);
  if (purpose.length > PURPOSE_LINES) lines[PURPOSE_LINES - 1] += "…";
  return { heading: box.title, lines: [...lines, ...(box.size ? [box.size] : [])] };
}

function labelOf(wire: Wire): string {
  const { names, bits, from, to } = wire;
  if (isPortId(from) || isPortId(to) || isControl(wire)) return "";
  const name = names.length === 1 && /^\w{1,18}$/.test(names[0]) && from.split(" ")[1] !== names[0] ? names[0] : "";
  return bits === 1 ? name : `${name} /${bits}`.trim();
}

/** Ports, stages and ranks each keep to a band of their own. */
function bandOf({ kind, stage = 1 }: Box, lastStage: number): number {
  if (kind === "input") return 0;
  return kind === "output" ? 2 * lastStage + 2 : 2 * stage + Number(kind === "rank");
}

/** Where there is a loop, the wire that runs upward should be one of the control's, or else one into a register. */
const weightOf = (wire: Wire): number => (isControl(wire) ? 0 : wire.to.startsWith("register ") ? 2 : 8);

function priorityOf(wire: Wire): Record<string, string> {
  const priority = weightOf(wire);
  return {
    "elk.layered.priority.direction": `${priority}`,
    "elk.layered.priority.straightness": `${wire.bits > 1 ? priority : 0}`,
  };
}

let elk: InstanceType<typeof ELK> | undefined;
let isBusy = false;

export async function layOut(level: Level): Promise<Drawing> {
  const { boxes, wires } = level;
  const isStaged = boxes.some(({ kind }) => kind === "rank");
  const lastStage = largest(boxes.map(({ stage = 1 }) => stage));
  const texts = boxes.map((box) =>
    textOf(box, boxes.filter(({ purpose }) => purpose).length <= MOST_BOXES_WITH_PURPOSES),
  );
  const children = boxes.map((box, index): ElkNode => {
    const { heading, lines } = texts[index];
    const pins = largest((["from", "to"] as const).map((end) => wires.filter((wire) => wire[end] === box.id).length));
    const widths = [
      LETTER.heading * (heading.length + (box.opens ? 3 : 0)),
      ...lines.map((line) => LETTER.line * line.length),
    ];
    const edge = { input: "FIRST", output: "LAST" }[box.kind as string];
    return {
      id: box.id,
      // Wires that share a pin run together.
      ports: isPort(box) ? [{ id: pinOf(box.id) }] : [],
      width: Math.ceil(20 + largest([...widths, isPort(box) ? 0 : PIN_PITCH * pins])),
      height: HEADING_HEIGHT + (lines.length > 0 ? 4 + LINE_HEIGHT * lines.length : 0),
      layoutOptions: isStaged
        ? { "elk.partitioning.partition": `${bandOf(box, lastStage)}` }
        : edge
          ? { "elk.layered.layering.layerConstraint": `${edge}_SEPARATE` }
          : {},
    };
  });
  const bands = new Map(boxes.map((box) => [box.id, bandOf(box, lastStage)]));
  // Left to break the loops itself, ELK may turn a wire between two bands, and then mixes the stages up or throws.
  const turned = upwardWires(isStaged ? wires : [], (id) => bands.get(id) ?? 0, weightOf);
  const edges = wires.map((wire, index): ElkExtendedEdge => {
    const text = wires.length <= MOST_LABELLED_WIRES ? labelOf(wire) : "";
    const label = {
      text,
      width: LETTER.label * text.length + 4,
      height: 11,
      layoutOptions: { "elk.edgeLabels.inline": "true" },
    };
    return {
      id: `wire ${index}`,
      sources: [pinOf(turned.has(wire) ? wire.to : wire.from)],
      targets: [pinOf(turned.has(wire) ? wire.from : wire.to)],
      layoutOptions: priorityOf(wire),
      labels: text ? [label] : [],
    };
  });
  // A layout that nobody waits for any more would hold up this one.
  if (isBusy) elk?.terminateWorker();
  if (isBusy || !elk) elk = new ELK({ algorithms: ["layered"], workerFactory: () => startWorker("layout.js") });
  isBusy = true;
  const layoutOptions = { ...OPTIONS, "elk.partitioning.activate": `${isStaged}` };
  const graph: ElkNode = await elk.layout({ id: "level", layoutOptions, children, edges });
  isBusy = false;
  return {
    level,
    width: graph.width ?? 0,
    height: graph.height ?? 0,
    boxes: boxes.map((box, index) => {
      const { x = 0, y = 0, width = 0, height = 0 } = graph.children?.[index] ?? {};
      return { ...box, ...texts[index], x, y, width, height };
    }),
    wires: wires.map((wire, index) => {
      const { sections = [], labels = [] } = graph.edges?.[index] ?? {};
      const points = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [
        startPoint,
        ...bendPoints,
        endPoint,
      ]);
      if (turned.has(wire)) points.reverse();
      return { ...wire, points, label: labels[0] as PlacedWire["label"] };
    }),
  };
}
