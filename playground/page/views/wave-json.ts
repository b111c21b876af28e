// A datasheet's timing diagram in WaveDrom's notation.

import type { Waves } from "../../../emit/timing-diagram.js";
import { largest, range } from "../../../math/lists.js";

export interface Lane {
  name: string;
  wave: string;
  data: string[];
}

const [GAP, NOTHING] = ["~", "."];
const BUS_COLOURS = "5364";

function laneOf(name: string, cells: readonly string[]): Lane {
  const isBit = cells.every((cell) => ["0", "1", GAP, NOTHING].includes(cell));
  const data: string[] = [];
  let previous: string | undefined;
  const wave = cells.map((cell) => {
    if (cell === GAP) return "|";
    if (cell === previous) return ".";
    previous = cell;
    if (cell === NOTHING) return "x";
    return isBit ? cell : BUS_COLOURS[(data.push(cell) - 1) % BUS_COLOURS.length];
  });
  return { name, wave: wave.join(""), data };
}

export function waveJson(
  { clock, ...ports }: Waves,
  isClocked: boolean,
): { signal: Lane[]; config: { hscale: number } } {
  const rows = Object.values(ports);
  const ticks = range(largest(rows.map((row) => row.length))).map((column) =>
    column === 0 ? "p" : rows.some((row) => row[column] === GAP) ? "|" : ".",
  );
  const numbers = clock && {
    name: "clock",
    wave: clock.map(() => "=").join(""),
    data: clock.map((cell) => (cell === GAP ? "…" : cell)),
  };
  const clocks = isClocked ? [...(numbers ? [numbers] : []), { name: "clk", wave: ticks.join(""), data: [] }] : [];
  return {
    signal: [...clocks, ...Object.entries(ports).map(([name, cells]) => laneOf(name, cells))],
    config: { hscale: 2 },
  };
}
