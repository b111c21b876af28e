// A timing diagram in text, drawn from a core's protocol and timing without simulating it.
import { largest, range } from "../math/lists.js";
import type { Core } from "../unit/core.js";

/** What each port carries in each column. `.` is nothing in particular. */
export type Waves = Record<string, string[]>;

const GAP = "~";
const NOTHING = ".";

/** Columns for the clocks of interest, with a gap wherever two or more are left out. */
function draw(
  clocks: readonly number[],
  ports: Record<string, (clock: number) => string | boolean | undefined>,
): Waves {
  const shown = [...new Set(clocks)].filter((clock) => clock >= 0).sort((a, b) => a - b);
  const columns = shown.flatMap((clock, index) => {
    const skipped = index === 0 ? 0 : clock - shown[index - 1] - 1;
    return skipped === 0 ? [clock] : [skipped === 1 ? clock - 1 : undefined, clock];
  });
  const cell = (value: string | boolean | undefined): string =>
    typeof value === "boolean" ? `${Number(value)}` : (value ?? NOTHING);
  const rows = Object.entries({ clock: String, ...ports }).map(([name, at]) => [
    name,
    columns.map((clock) => (clock === undefined ? GAP : cell(at(clock)))),
  ]);
  return Object.fromEntries(rows);
}

function wavesOf({ circuit, design }: Core): { waves: Waves; caption: string } {
  const { protocol } = circuit;
  const [latency, interval] = [circuit.latency.max, circuit.interval.max];
  const bound = circuit.latency.min < latency ? " This is the slowest case." : "";
  const operation = (index: number): string | undefined => ["A", "B"][index];
  const result = (index: number): string | undefined => operation(index)?.replace(/./, "f($&)");
  switch (protocol.kind) {
    case "feed-forward": {
      const ports = {
        ...(protocol.enable && { en: () => true }),
        operands: operation,
        results: (clock: number) => result(clock - latency),
      };
      const caption =
        latency === 0 ? "The results follow the operands, with no clock." : "Operands A and B in successive clocks.";
      return { waves: draw([0, 1, latency, latency + 1], ports), caption };
    }
    case "iterative": {
      const waves = draw([0, 1, latency - 1, latency, latency + 1], {
        start: (clock) => clock === 0,
        operands: (clock) => (clock === 0 ? "A" : undefined),
        busy: (clock) => clock > 0 && clock < latency,
        done: (clock) => clock === latency,
        results: (clock) => (clock >= latency ? result(0) : undefined),
      });
      return { waves, caption: `One operation. The next may start in the clock of \`done\`.${bound}` };
    }
    case "serial": {
      const { slots, order } = protocol;
      const slot = (name: string, time: number): string | undefined =>
        time < 0 || time >= slots ? undefined : `${name}[${order === "msb-first" ? slots - 1 - time : time}]`;
      const waves = draw([0, 1, slots - 1, slots, latency, latency + 1, latency + slots - 1], {
        in_first: (clock) => clock === 0,
        operands: (clock) => slot("A", clock) ?? "0",
        out_first: (clock) => clock === latency,
        results: (clock) => slot("Y", clock - latency),
      });
      return { waves, caption: `One word, by its slots. The next may begin in clock ${slots}; idle inputs must be 0.` };
    }
    case "stream": {
      const waves = draw([0, 1, latency, latency + 1, latency + 2], {
        in_valid: (clock) => clock === 0,
        in_ready: (clock) => (clock === 0 ? true : undefined),
        operands: (clock) => (clock === 0 ? "A" : undefined),
        out_valid: (clock) => clock === latency || clock === latency + 1,
        out_ready: (clock) => (clock < latency ? undefined : clock > latency),
        results: (clock) => (clock === latency || clock === latency + 1 ? result(0) : undefined),
      });
      return {
        waves,
        caption: `One beat, whose result is stalled for a clock. Unstalled, beats are at most ${interval} clock${interval === 1 ? "" : "s"} apart.${bound}`,
      };
    }
    case "custom": {
      const rows = Object.entries(design.kind === "custom" ? (design.diagram ?? {}) : {});
      return {
        waves: Object.fromEntries(rows.map(([port, cells]) => [port, cells.trim().split(/ +/)])),
        caption: protocol.description,
      };
    }
  }
}

export function timingDiagram(core: Core): { waves: Waves; lines: string[]; caption: string } {
  const { waves, caption } = wavesOf(core);
  const rows = Object.entries(waves).map(([name, cells]) => [name, ...cells]);
  const widths = range(largest(rows.map((row) => row.length))).map((column) =>
    largest(rows.map((row) => row[column]?.length ?? 0)),
  );
  return {
    waves,
    lines: rows.map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] + 2))
        .join("")
        .trimEnd(),
    ),
    caption,
  };
}
