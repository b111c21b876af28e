// Runs a core's models in C and Python on the beats that the RTL was given, and compares every bit.

import { mkdirSync } from "node:fs";
import templates from "#templates";
import { type CPort, cPorts } from "../emit/models/c.js";
import { MODEL_TITLES, type ModelLanguage } from "../emit/models/index.js";
import type { TextFile } from "../emit/rtl-files.js";
import type { Row } from "../formats/number-format.js";
import { bitField } from "../math/bits.js";
import type { Harness } from "../testbench/harness.js";
import type { Answer, Episode } from "../testbench/plan.js";
import { showRow } from "../testbench/rows.js";
import { requireTool } from "../tools/find.js";
import { ToolError, Workspace } from "../tools/process.js";
import type { Failure } from "./judge.js";

const MODEL_TOOLS = { c: "cc", python: "python3" } as const;
/** Optimising one function takes ever longer for each line of it. */
const LONGEST_OPTIMISED_TEXT = 300_000;

export interface ModelCheck {
  /** `answers` are the RTL's, for each episode. */
  compare(episodes: readonly Episode[], answers: readonly (readonly Answer[])[]): Promise<Failure | undefined>;
  close(): void;
}

export interface Models {
  languages: ModelLanguage[];
  compile(): Promise<ModelCheck>;
}

function beatLine(ports: readonly CPort[], row: Row): string {
  const words = ports.flatMap(({ name, words }) =>
    words.map((_, index) => bitField(row[name], 64 * index, 64).toString(16)),
  );
  return `1 ${words.join(" ")}`;
}

function resultsIn(ports: readonly CPort[], printed: string): Row[][] {
  const rowOf = (line: string): Row => {
    if (!/^[\da-f ]+$/.test(line)) throw new ToolError(`a model printed ${JSON.stringify(line)}`);
    const given = line.trim().split(" ");
    const takeWords = (count: number): bigint =>
      given.splice(0, count).reduceRight((value, word) => (value << 64n) | BigInt(`0x${word}`), 0n);
    return Object.fromEntries(ports.map(({ name, words }) => [name, takeWords(words.length)]));
  };
  const episodes = printed.split(/^reset\r?\n/m).slice(1);
  return episodes.map((text) => text.split(/\r?\n/).filter(Boolean).map(rowOf));
}

function difference(
  { ports }: Harness,
  title: string,
  { trials }: Episode,
  answers: readonly Answer[],
  results: readonly Row[],
): Failure | undefined {
  for (const [index, { outputs, deliveredAt }] of answers.entries()) {
    const port = index < results.length && ports.outputs.find(({ name }) => outputs[name] !== results[index][name]);
    if (!port) continue;
    return {
      message: `the ${title} model's ${port.name} is not the RTL's`,
      clock: deliveredAt,
      inputs: trials.length === answers.length ? showRow(ports.inputs, trials[index].inputs) : undefined,
      expected: showRow(ports.outputs, outputs),
      actual: showRow(ports.outputs, results[index]),
    };
  }
  if (results.length === answers.length) return undefined;
  return { message: `the ${title} model gives ${results.length} results, and the RTL ${answers.length}` };
}

export async function modelCheck(
  harness: Harness,
  languages: readonly ModelLanguage[],
  files: readonly TextFile[],
  seconds?: number,
): Promise<ModelCheck> {
  const { name } = harness.core;
  const [inputs, outputs] = [cPorts(harness.ports.inputs), cPorts(harness.ports.outputs)];
  const programs = languages.map((language) => requireTool(MODEL_TOOLS[language]));
  const workspace = new Workspace(seconds);
  const view = { name, capitals: name.toUpperCase(), inputs, outputs };
  const commands: string[][] = [];
  try {
    // In a folder of their own, the models' files hide no header or module.
    mkdirSync(workspace.path("model"));
    for (const file of files) workspace.write(`model/${file.name}`, file.text);
    for (const [index, language] of languages.entries()) {
      const player = language === "c" ? "model/digitloom-player.c" : "digitloom-player.py";
      workspace.write(player, templates[`model-player-${language}`](view));
      if (language === "python") commands.push([programs[index], "-I", player]);
      else {
        const isLong = files.some((file) => file.name === `${name}.c` && file.text.length > LONGEST_OPTIMISED_TEXT);
        await workspace.run(programs[index], [
          "-std=c99",
          isLong ? "-O0" : "-O1",
          "-o",
          "player",
          player,
          `model/${name}.c`,
        ]);
        commands.push([workspace.path("player")]);
      }
    }
  } catch (error) {
    workspace.close();
    throw error;
  }

  let runs = 0;
  const compare: ModelCheck["compare"] = async (episodes, answers) => {
    const whole = [...episodes.keys()].filter((index) => episodes[index].pace !== "interrupted");
    const lines = whole.flatMap((index) => [
      "0",
      ...episodes[index].trials.map((trial) => beatLine(inputs, trial.inputs)),
    ]);
    const path = `beats${runs++}.txt`;
    workspace.write(path, `${lines.join("\n")}\n`);
    for (const [position, [program, ...args]] of commands.entries()) {
      const results = resultsIn(outputs, await workspace.run(program, [...args, path]));
      const title = MODEL_TITLES[languages[position]];
      for (const [order, index] of whole.entries()) {
        const failure = difference(harness, title, episodes[index], answers[index], results[order] ?? []);
        if (failure) return failure;
      }
    }
    return undefined;
  };
  return { compare, close: () => workspace.close() };
}
