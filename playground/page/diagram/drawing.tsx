import type { VNode } from "preact";
import {
  type Drawing,
  HEADING_HEIGHT,
  isControl,
  isPort,
  LINE_HEIGHT,
  type PlacedBox,
  type PlacedWire,
} from "./layout.js";

interface Props {
  drawing: Drawing;
  scale: number;
  /** The box whose wires stand out. */
  marked?: PlacedBox;
  onMark(box?: PlacedBox): void;
  onOpen(box: PlacedBox): void;
}

/** Far enough to reach the sides of the canvas. */
const OVERHANG = 10_000;

/** A band behind each stage, from the rank before it to its own. */
function Stages({ drawing: { boxes, width, height } }: Pick<Props, "drawing">): VNode[] {
  const middles = new Map(
    boxes.filter(({ kind }) => kind === "rank").map((rank) => [rank.stage ?? 0, rank.y + rank.height / 2]),
  );
  const stages = new Set(boxes.flatMap(({ stage }) => stage || []));
  return [...stages].map((stage) => {
    const [top, bottom] = [middles.get(stage - 1) ?? 0, middles.get(stage) ?? height];
    return (
      <g class={`stage ${stage % 2 === 1 ? "odd" : ""}`}>
        <rect x={-OVERHANG} y={top} width={width + 2 * OVERHANG} height={Math.max(bottom - top, 0)} />
        <text x={10} y={top + 22}>
          Stage {stage}
        </text>
        {middles.has(stage) && <line x1={-OVERHANG} x2={width + OVERHANG} y1={bottom} y2={bottom} />}
      </g>
    );
  });
}

function WireShape({ wire, isMarked }: { wire: PlacedWire; isMarked: boolean }): VNode {
  const { points, label, bits, names } = wire;
  return (
    <g class={`wire ${isControl(wire) ? "faint" : bits > 1 ? "bus" : ""} ${isMarked ? "marked" : ""}`}>
      <title>{`${bits} bit${bits === 1 ? "" : "s"}${names.length > 0 ? `: ${names.slice(0, 12).join(", ")}` : ""}`}</title>
      <polyline points={points.map(({ x, y }) => `${x},${y}`).join(" ")} marker-end="url(#arrow)" />
      {label && (
        <>
          <rect x={label.x} y={label.y} width={label.width} height={label.height} rx={3} />
          <text x={label.x + label.width / 2} y={label.y + 9}>
            {label.text}
          </text>
        </>
      )}
    </g>
  );
}

function BoxShape({ box, onMark, onOpen }: { box: PlacedBox } & Pick<Props, "onMark" | "onOpen">): VNode {
  const { x, y, width, height, kind, heading, lines, opens } = box;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    onOpen(box);
  };
  const behaviour = {
    onPointerEnter: () => onMark(box),
    onPointerLeave: () => onMark(),
    ...(opens && {
      role: "button" as const,
      tabindex: 0,
      "aria-label": `Open ${box.title}`,
      onClick: () => onOpen(box),
      onKeyDown,
      onFocus: () => onMark(box),
      onBlur: () => onMark(),
    }),
  };
  return (
    <g class={`box ${kind}`} transform={`translate(${x} ${y})`} {...behaviour}>
      {kind === "array" && <rect x={4} y={4} width={width} height={height} rx={5} />}
      <rect
        width={width}
        height={height}
        rx={isPort(box) ? height / 2 : kind === "rank" || kind === "register" ? 1 : 5}
      />
      {(kind === "rank" || kind === "register") && <path d="M0 8l7 5-7 5" />}
      {opens && <path d={`M${width - 16} 12h8m-4-4v8`} />}
      <text class="heading" x={width / 2} y={17.5}>
        {heading}
      </text>
      {lines.map((line, index) => (
        <text
          class={index === lines.length - 1 ? "size" : ""}
          x={width / 2}
          y={HEADING_HEIGHT + 8 + LINE_HEIGHT * index}
        >
          {line}
        </text>
      ))}
    </g>
  );
}

export function DrawingShape({ drawing, scale, marked, onMark, onOpen }: Props): VNode {
  const { width, height, boxes, wires, level } = drawing;
  return (
    <svg
      width={width * scale}
      height={height * scale}
      viewBox={`0 0 ${width} ${height}`}
      aria-label={`Inside ${level.trail.at(-1)?.title}`}
    >
      <marker
        id="arrow"
        viewBox="0 0 8 8"
        refX={7}
        refY={4}
        markerWidth={7}
        markerHeight={7}
        markerUnits="userSpaceOnUse"
        orient="auto"
      >
        <path d="M0 0l8 4-8 4z" />
      </marker>
      <Stages drawing={drawing} />
      {wires.map((wire) => (
        <WireShape wire={wire} isMarked={wire.from === marked?.id || wire.to === marked?.id} />
      ))}
      {boxes
        .toSorted((a, b) => a.y - b.y || a.x - b.x)
        .map((box) => (
          <BoxShape key={box.id} box={box} onMark={onMark} onOpen={onOpen} />
        ))}
    </svg>
  );
}
