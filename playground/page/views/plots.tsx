import * as Plot from "@observablehq/plot";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Figures } from "../../../flow/explore/exploration.js";
import type { Measurement } from "../../engine/engine.js";

const ROW_HEIGHT = 20;
const MOST_CELL_TYPES = 12;
const ACCENT = "var(--accent)";

/** Drawn again when `data` or the room for it changes. */
function Chart({ title, data, options }: { title: string; data: unknown; options: Plot.PlotOptions }): VNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = host.current as HTMLDivElement;
    let drawnWidth = 0;
    const draw = (): void => {
      if (element.clientWidth === drawnWidth || element.clientWidth === 0) return;
      drawnWidth = element.clientWidth;
      const chart = Plot.plot({ ...options, width: drawnWidth, marginBottom: 40, style: { fontSize: "12px" } });
      // The page's policy forbids it, and styles/views.css does its work.
      chart.querySelector("style")?.remove();
      element.replaceChildren(chart);
    };
    const observer = new ResizeObserver(() => requestAnimationFrame(draw));
    observer.observe(element);
    draw();
    return () => observer.disconnect();
  }, [data]);
  return (
    <figure class="chart">
      <figcaption>{title}</figcaption>
      <div ref={host} role="img" aria-label={title} />
    </figure>
  );
}

export function ReportCharts({ measurement: { report } }: { measurement: Measurement }): VNode {
  const cells = Object.entries(report.cells)
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_CELL_TYPES);
  const path = report.criticalPath.map((step, index, all) => ({ ...step, index, start: all[index - 1]?.arrival ?? 0 }));
  const rows = (count: number): Plot.PlotOptions => ({
    height: 50 + ROW_HEIGHT * count,
    marginTop: 10,
    marginLeft: 120,
    marginRight: 44,
  });
  const short = (name: string): string => (name.length > 17 ? `…${name.slice(-16)}` : name);
  return (
    <div class="charts">
      {path.length > 0 && (
        <Chart
          title="The critical path"
          data={report}
          options={{
            ...rows(path.length),
            x: { label: `arrival (${report.kind === "asic" ? "FO4" : "ns"})`, grid: true, tickSpacing: 60 },
            y: { label: null, tickSize: 0, tickFormat: (index: number) => short(path[index].signal) },
            marks: [
              Plot.barX(path, { x1: "start", x2: "arrival", y: "index", fill: ACCENT }),
              Plot.tickX(path, { x: "arrival", y: "index" }),
            ],
          }}
        />
      )}
      {cells.length > 0 && (
        <Chart
          title="The commonest cells"
          data={report}
          options={{
            ...rows(cells.length),
            x: { label: "cells", grid: true, tickSpacing: 60 },
            y: { label: null, tickSize: 0, tickFormat: short, domain: cells.map(([type]) => type) },
            marks: [
              Plot.barX(cells, { x: "1", y: "0", fill: ACCENT }),
              Plot.text(cells, { x: "1", y: "0", text: "1", textAnchor: "start", dx: 4 }),
            ],
          }}
        />
      )}
    </div>
  );
}

/** Only figures of one library can share axes. */
export function TradeOffCharts({ points }: { points: { letter: string; measurement: Measurement }[] }): VNode {
  const { areaUnit, timeUnit, report } = points[0].measurement;
  const dots = points.map(({ letter, measurement }) => ({ letter, ...measurement.figures }));
  const spanOf = (key: keyof Figures): number[] => {
    const values = dots.map((dot) => dot[key]);
    return [0.9 * Math.min(...values), 1.1 * Math.max(...values, 1)];
  };
  const chart = (x: "timePerResult" | "latency", what: string): VNode => (
    <Chart
      title={`Area against ${what}, on ${report.library}`}
      data={JSON.stringify(dots)}
      options={{
        height: 280,
        marginLeft: 56,
        marginTop: 30,

        x: { label: `${what} (${timeUnit})`, domain: spanOf(x), nice: true, grid: true, tickSpacing: 60 },
        y: { label: `area (${areaUnit})`, domain: spanOf("area"), nice: true, grid: true, tickSpacing: 60 },
        marks: [
          Plot.dot(dots, { x, y: "area", r: 10, fill: ACCENT, stroke: "var(--surface)" }),
          Plot.text(dots, { x, y: "area", text: "letter", fill: "var(--on-accent)", fontWeight: "bold" }),
        ],
      }}
    />
  );
  return (
    <div class="charts">
      {chart("timePerResult", "time per result")}
      {dots.some(({ latency, timePerResult }) => latency !== timePerResult) && chart("latency", "latency")}
    </div>
  );
}
