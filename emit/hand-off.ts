// What goes with a core into a flow: its datasheet, file list, timing constraints, Yosys script and FuseSoC description.

import templates from "#templates";
import type { Module, Signal } from "../netlist/index.js";
import type { Core } from "../unit/core.js";
import type { DatasheetSection } from "../unit/unit.js";
import { clockPortOf } from "./axis.js";
import { type Manifest, type ManifestPort, timingText } from "./manifest.js";
import type { TextFile } from "./rtl-files.js";
import { scheduleSections } from "./schedule-chart.js";
import { sealed } from "./seal.js";
import { timingDiagram } from "./timing-diagram.js";
import { GENERATED_MARK, VERSION } from "./version.js";
import { componentLines } from "./vhdl/component.js";
import { GHDL_RUN_FLAGS } from "./vhdl/testbench.js";
import { yosysScript } from "./yosys-script.js";

export const HAND_OFF_ENDINGS = ["md", "f", "sdc", "core", "xdc", "ys"] as const;
const DEFAULT_PERIOD_NS = "10.0";

/** Text for Markdown: on one line, with no tag, emphasis, link or end of a cell. Code between backticks stays. */
export function markdownText(text: string): string {
  const escaped = (part: string, index: number): string =>
    part.replace(index % 2 === 1 ? /\|/g : /[|*\\]|<(?=[a-z/!?])|\](?=\()/gi, "\\$&");
  return text
    .replace(/\s+/g, " ")
    .split(/(`[^`]*`)/)
    .map(escaped)
    .join("");
}

/** The inputs that go straight into a synchroniser, and so belong to no clock. */
function asynchronousInputs(module: Module): string[] {
  const synchronised = module.nodes.flatMap(({ op, args }): Signal[] => {
    if (op.kind === "register" && op.synchronizer) return args;
    if (op.kind !== "instance" || !args.some((arg) => arg.op.kind === "input")) return [];
    const inner = asynchronousInputs(op.module);
    return args.filter((_, index) => inner.includes(op.module.inputs[index].name));
  });
  return module.inputs.filter(({ signal }) => synchronised.includes(signal)).map(({ name }) => name);
}

function formatsOf({ circuit, contract }: Core): { name: string; text: string }[] {
  const ports = [...contract.inputs, ...contract.outputs, ...circuit.inputs, ...circuit.outputs];
  const formats = ports.flatMap(({ format }) => {
    const details = Object.entries(format?.details ?? {}).map(
      ([key, value]) => ` ${key}: \`${JSON.stringify(value)}\`.`,
    );
    return format ? [[format.name, markdownText((format.meaning ?? "") + details.join(""))] as const] : [];
  });
  return [...new Map(formats)]
    .filter(([name, text]) => text !== "" && name !== "unsigned")
    .map(([name, text]) => ({ name, text: text.trim() }));
}

function sectionView({ title, text, lines, table }: DatasheetSection): object {
  const [headings, ...rows] = table?.map((row) => row.map(markdownText)) ?? [];
  return {
    title: markdownText(title),
    text: text && markdownText(text),
    lines,
    rows: headings && [headings, headings.map(() => "---"), ...rows].map((row) => row.join(" | ")),
  };
}

function datasheet(core: Core, manifest: Manifest, mark: string): string {
  const { lines, caption } = timingDiagram(core);
  const bitsOf = ({ width, wordWidth }: ManifestPort): string =>
    wordWidth ? `${width} (a word of ${wordWidth})` : `${width}`;
  return templates.datasheet({
    ...manifest,
    mark,
    description: markdownText(manifest.description),
    ports: manifest.ports.map((port) => ({ ...port, bits: bitsOf(port), meaning: markdownText(port.meaning) })),
    fields: manifest.fields?.map((field) => ({
      ...field,
      bus: field.direction === "input" ? "s_axis_tdata" : "m_axis_tdata",
      top: field.offset + field.width - 1,
      meaning: markdownText(field.meaning),
    })),
    component: componentLines(manifest.module, manifest.ports),
    ghdlFlags: GHDL_RUN_FLAGS.join(" "),
    hasC: core.common.model?.includes("c"),
    hasPython: core.common.model?.includes("python"),
    hasAssertions: core.common.assertions,
    rules: [...(manifest.warnings ?? []), ...(core.contract.rules ?? [])].map(markdownText),
    sections: [...(core.contract.sections?.() ?? []), ...scheduleSections(core)].map(sectionView),
    hasFlush: core.circuit.protocol.kind === "stream" && core.circuit.protocol.flush,
    formats: formatsOf(core),
    timing: timingText(manifest),
    diagram: lines,
    caption: markdownText(caption),
    passesValidThrough: core.circuit.protocol.kind === "stream" && core.circuit.latency.min === 0,
    timescale: core.common.timescale,
    hasReset: core.circuit.module.resettable,
    options: Object.entries(manifest.options).map(([key, value]) => `\`${key}\` ${markdownText(String(value))}`),
    papers: manifest.papers.map(({ authors, title }) => markdownText(`${authors}, "${title}"`)),
    departures: core.design.departures?.map(markdownText),
  });
}

export function handOffFiles(core: Core, manifest: Manifest): TextFile[] {
  const mark = `${GENERATED_MARK} ${VERSION}`;
  const { module } = core.circuit;
  const asynchronous = asynchronousInputs(module);
  const clock = clockPortOf(core);
  const inRtl = (port: string): string => manifest.vhdl?.ports[port] ?? port;
  const patterns = (direction: string): string =>
    manifest.ports
      .filter((port) => port.direction === direction && port.name !== clock && !asynchronous.includes(port.name))
      .map(({ name, width }) => (width > 1 ? `${inRtl(name)}[*]` : inRtl(name)))
      .join(" ");
  const { frequency } = core.common;
  const constraints = {
    period: frequency === undefined ? DEFAULT_PERIOD_NS : (1000 / frequency).toFixed(3),
    mark,
    module: core.name,
    clocked: module.clocked,
    inputs: patterns("input"),
    outputs: patterns("output"),
    clock,
    asynchronous: asynchronous.map(inRtl),
  };
  const texts = {
    md: datasheet(core, manifest, mark),
    f: manifest.rtl.map((name) => `${name}\n`).join(""),
    sdc: templates.sdc(constraints),
    xdc: templates.xdc(constraints),
    ys: yosysScript(core, manifest, mark),
    // A JSON string is also a YAML one.
    core: templates.fusesoc({
      ...manifest,
      mark,
      description: JSON.stringify(manifest.description),
      ghdlFlags: GHDL_RUN_FLAGS.join(", "),
      hasAssertions: core.common.assertions,
      hasC: core.common.model?.includes("c"),
    }),
  };
  return HAND_OFF_ENDINGS.map((ending) => ({ name: `${core.name}.${ending}`, text: sealed(texts[ending]) }));
}
