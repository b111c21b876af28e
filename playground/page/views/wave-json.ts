// A datasheet's timing diagram in WaveDrom's notation.

import type { Waves } from "../../../emit/timing-diagram.js";
import { largest, range } from "../../../math/lists.js";

export interface Lane {
  name: string;
  wave: string;
  data?: string[];
  period?: number;
}

const [GAP, NOTHING] = ["~", "."];
const BUS_COLOURS = "5364";

/** Two characters for each column, so that a gap can have a value of its own. */
function laneOf(name: string, cells: readonly string[], colours = BUS_COLOURS): Lane {
  const isBit = cells.every((cell) => ["0", "1", GAP, NOTHING].includes(cell));
  const data: string[] = [];
  let previous: string | undefined;
  const wave = cells.map((cell, column) => {
    const holds = cell === GAP ? isBit || previous === NOTHING || previous === cells[column + 1] : cell === previous;
    if (holds) return cell === GAP ? ".|" : "..";
    previous = cell;
    if (cell === NOTHING) return "x.";
    if (isBit) return `${cell}.`;
    data.push(cell === GAP ? "" : cell);
    return cell === GAP ? "=|" : `${colours[(data.length - 1) % colours.length]}.`;
  });
  return { name, wave: wave.join(""), data };
}

export function waveJson({ clock, ...ports }: Waves, isClocked: boolean): { signal: Lane[] } {
  const rows = Object.values(ports);
  const ticks = range(largest(rows.map((row) => row.length))).map((column) => (column === 0 ? "p" : "."));
  const clocks = [...(clock ? [laneOf("clock", clock, "=")] : []), { name: "clk", wave: ticks.join(""), period: 2 }];
  return {
    signal: [...(isClocked ? clocks : []), ...Object.entries(ports).map(([name, cells]) => laneOf(name, cells))],
  };
}
