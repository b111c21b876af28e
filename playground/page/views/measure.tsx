import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { FpgaFamily } from "../../../flow/report/fpga.js";
import type { BuiltCore } from "../../engine/engine.js";
import { findingsOf, measure, technology } from "../state/jobs.js";
import { CommandLine } from "../widgets/buttons.js";
import { Field } from "../widgets/field.js";
import { lazy } from "../widgets/lazy.js";
import { errorAt, Figures, JobForm, JobOutcome, Start } from "./outcome.js";

const ReportCharts = lazy(async () => (await import("./plots.js")).ReportCharts);

const FPGAS: Record<FpgaFamily, string> = { ice40: "Lattice iCE40", ecp5: "Lattice ECP5", xilinx: "Xilinx 7-series" };

function TechnologyFields({ error }: { error?: string }): VNode {
  const { fpga, liberty } = technology.value;
  const [choice, setChoice] = useState<string>(fpga ?? (liberty ? "liberty" : ""));
  const choose = (chosen: string): void => {
    setChoice(chosen);
    technology.value = chosen in FPGAS ? { fpga: chosen as FpgaFamily } : {};
  };
  const read = async (file?: File): Promise<void> => {
    technology.value = file ? { liberty: { name: file.name, text: await file.text() } } : {};
  };
  return (
    <div class="fields">
      <Field label="technology" help="what the core is mapped to">
        {(wiring) => (
          <select {...wiring} value={choice} onChange={({ currentTarget }) => choose(currentTarget.value)}>
            <option value="">Neutral standard cells</option>
            {Object.entries(FPGAS).map(([family, title]) => (
              <option value={family}>{title}</option>
            ))}
            <option value="liberty">Your own Liberty file</option>
          </select>
        )}
      </Field>
      {choice === "liberty" && (
        <Field label="liberty" aside={liberty?.name} help="it is read in this page, and sent nowhere" error={error}>
          {(wiring) => (
            <input
              {...wiring}
              type="file"
              required={!liberty}
              onChange={({ currentTarget }) => read(currentTarget.files?.[0])}
            />
          )}
        </Field>
      )}
    </div>
  );
}

export function Measure({ core }: { core: BuiltCore }): VNode {
  const outcome = findingsOf(core).measurement;
  const { device } = core.manifest.options;
  return (
    <div class="sheet">
      <p>Yosys and ABC map the Verilog to cells. The figures are those before placement, without wires.</p>
      <JobForm onStart={() => measure(core)}>
        {device ? (
          <p>This core is built for the {device}, and is measured on it.</p>
        ) : (
          <TechnologyFields error={errorAt("liberty", outcome)} />
        )}
        <Start>Measure area and delay</Start>
      </JobForm>
      <JobOutcome outcome={outcome} fields={technology.value.liberty ? ["liberty"] : []}>
        {(measurement) => (
          <section aria-label="Report">
            <Figures rows={measurement.rows} />
            <p class="hint">
              Measured with {measurement.report.tool}, on {measurement.report.library}.
            </p>
            <ReportCharts measurement={measurement} />
            <CommandLine command={measurement.command} />
          </section>
        )}
      </JobOutcome>
    </div>
  );
}
