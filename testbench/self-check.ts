// The test bench that is handed over with a core.

import { rtlModules } from "../emit/rtl/index.js";
import { spelt, type TextFile, verilogFile, vhdlFile } from "../emit/rtl-files.js";
import { selfCheckingBench } from "../emit/testbench.js";
import { entityName } from "../emit/vhdl/names.js";
import { GHDL_RUN_FLAGS, selfCheckingVhdlBench } from "../emit/vhdl/testbench.js";
import type { Row } from "../formats/number-format.js";
import { total } from "../math/lists.js";
import { Random } from "../math/random.js";
import type { Signals } from "../netlist/index.js";
import { and, constant, defineModule, equal, HIGH, or, type Signal } from "../netlist/index.js";
import { widthsOf } from "../unit/circuit.js";
import type { OptionValues } from "../unit/options.js";
import type { Port, Relation } from "../unit/unit.js";
import { relationOf } from "../unit/unit.js";
import { UsageError } from "../unit/usage-error.js";
import { episodeSource } from "./episodes.js";
import type { Harness } from "./harness.js";
import { deliveriesOf, type Script } from "./plan.js";
import type { TrialList } from "./trials.js";

const WORK_BUDGET = 2e6;
const [FEWEST_VECTORS, MOST_VECTORS] = [4, 64];

/** Whether the outputs are among those that the relation accepts for one of these rows. */
function isListed({ accepted }: Relation, rows: readonly Row[], ports: Signals): Signal {
  if (!accepted) throw new UsageError("a relation needs `circuit` or `accepted`, for the test bench.");
  const is = (name: string, value: bigint): Signal => equal(ports[name], constant(ports[name].width, value));
  const matches = rows.map((row) =>
    and(
      ...Object.entries(row).map(([name, value]) => is(name, value)),
      ...Object.entries(accepted(row)).map(([name, words]) =>
        words ? or(...words.map((word) => is(name, word))) : HIGH,
      ),
    ),
  );
  return or(...matches);
}

/** The results of a bench are known beforehand, so they keep their order, and no reset cuts an operation off. */
export function benchScript(harness: Harness, stimuli?: number | TrialList): Script {
  const random = new Random(1);
  const affordable = Math.max(FEWEST_VECTORS, Math.min(MOST_VECTORS, Math.round(WORK_BUDGET / harness.workPerBeat)));
  const source = episodeSource(harness, stimuli ?? affordable, random, true);
  const episodes = source.next(source.beats).filter((episode) => episode.pace !== "interrupted");
  return { episodes, plan: harness.plan(episodes, random) };
}

export const vectorsIn = ({ episodes }: Script): number => total(episodes.map(({ trials }) => trials.length));

/** `flags` are those of `generate` that gave the script. */
export function selfCheckFile(harness: Harness, script = benchScript(harness), flags: OptionValues = {}): TextFile {
  const { core, shape, fixture } = harness;
  const { episodes, plan } = script;
  const name = `${core.name}_tb`;
  const relation = core.circuit.protocol.kind === "serial" ? undefined : relationOf(core.contract);
  const rows = episodes.flatMap(({ trials }) => trials.map(({ inputs }) => inputs));
  const judge =
    relation &&
    defineModule("judge", widthsOf([...shape.inputs, ...shape.outputs]), (ports) => ({
      holds: relation.circuit?.(ports, ports) ?? isListed(relation, rows, ports),
    }));
  const judgeModules = judge ? rtlModules(judge, { name: `${core.name}__tb_judge`, reset: core.reset }) : [];
  const isCompared = ({ name, conditional }: Port): boolean =>
    episodes.some((episode) =>
      deliveriesOf(episode).some(({ expected }) => conditional || expected[name] !== undefined),
    );
  const hasRelation = relationOf(core.contract) !== undefined || episodes.some(({ verdict }) => verdict);
  const unchecked = core.contract.outputs.filter((port) => !isCompared(port)).map(({ name }) => name);
  const checksEnough = hasRelation
    ? judge !== undefined || unchecked.length < core.contract.outputs.length
    : unchecked.length === 0;
  const check = {
    core: core.name,
    steps: plan.steps,
    results: plan.deliveries(),
    vectors: vectorsIn(script),
    judge: judgeModules[0]?.name,
    unchecked: checksEnough ? undefined : unchecked.join(", "),
  };
  const about = `${name}: a self-checking test bench of ${core.name}, with its vectors. It prints PASS, or fails with a non-zero exit status.`;
  const helpers = spelt([...fixture, ...judgeModules], core.common.language);
  if (core.common.language === "vhdl") {
    const command = `ghdl -c --std=08 ${core.name}.vhd ${name}.vhd -r ${entityName(name)} ${GHDL_RUN_FLAGS.join(" ")}`;
    const entities = [...helpers, selfCheckingVhdlBench(name, shape, check)];
    return { name: `${name}.vhd`, text: vhdlFile(core, [about, `Run it with: ${command}`], entities, flags) };
  }
  const command = `iverilog -o bench ${name}.v ${core.name}.v && vvp bench`;
  const modules = [selfCheckingBench(name, shape, check), ...helpers];
  return { name: `${name}.v`, text: verilogFile(core, [about, `Run it with: ${command}`], modules, flags) };
}
