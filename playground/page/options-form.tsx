// A unit's options, as a form that is made from their schema.

import { signal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { groupBy } from "../../math/lists.js";
import { addressOf } from "../address.js";
import type { Field as Option, UnitEntry } from "../engine/catalogue.js";
import { core, faults, open, request, setOption } from "./state/core.js";
import { Field, Line } from "./widgets/field.js";
import { lazy } from "./widgets/lazy.js";

const FormulaEditor = lazy(async () => (await import("./editor/formula-editor.js")).FormulaEditor);

/** The options of every unit, by topic. */
const TOPICS = {
  Pipeline: ["stages", "targetDelay", "frequency", "fo4", "registerInputs", "enable"],
  Interface: ["interface", "tagWidth", "tlast", "flush", "isolateOperands", "reset"],
  Target: ["target", "device", "keep", "gates"],
  "Language and models": ["language", "model", "assertions"],
};
const OTHER_TOPIC = "Name and file";

// On a narrow screen, as styles/layout.css has it, the form starts folded, so that the core is in sight.
const narrow = matchMedia("(max-width: 860px)");
const isWide = signal(!narrow.matches);
narrow.addEventListener("change", () => {
  isWide.value = !narrow.matches;
});

const errorOf = ({ key }: Option): string | undefined => faults.value.find((fault) => fault.key === key)?.reason;

function OptionField({ option, isCommon = false }: { option: Option; isCommon?: boolean }): VNode {
  const { key, flag, type, help, choices, least, most, required, isFormula } = option;
  const typed: string | undefined = request.value.options[key];
  const error = errorOf(option);
  // A unit may preset a common option, or work out a default of its own.
  const settled = typed === undefined ? core.value?.manifest.options[key] : undefined;
  const usual = `${(isCommon ? (settled ?? option.default) : (option.default ?? settled)) ?? ""}`;
  const onText = (text: string): void => setOption(key, text);
  const onChoice = (text: string): void =>
    setOption(key, typed !== undefined && text === `${option.default}` ? undefined : text);
  const isRange = type === "integer" && !choices && least !== undefined && most !== undefined;
  return (
    <Field
      label={flag}
      aside={isRange ? `${least} to ${most}` : undefined}
      help={help}
      error={error}
      isCheckbox={type === "boolean"}
    >
      {(wiring) => {
        if (isFormula) return <FormulaEditor label={flag} value={typed ?? ""} error={error} onText={onText} />;
        if (type === "boolean") {
          const isTrue = ["true", "1"].includes(typed ?? usual);
          return (
            <input
              {...wiring}
              type="checkbox"
              checked={isTrue !== (option.default === true)}
              onChange={() => onChoice(`${!isTrue}`)}
            />
          );
        }
        if (!choices)
          return (
            <Line
              {...wiring}
              value={typed ?? ""}
              placeholder={usual}
              range={isRange ? [least, most] : undefined}
              onText={onText}
            />
          );
        const mayBeEmpty = !required && option.default === undefined;
        const value = typed ?? (mayBeEmpty ? "" : usual);
        return (
          <select {...wiring} value={value} onChange={({ currentTarget }) => onChoice(currentTarget.value)}>
            {[...new Set([...(mayBeEmpty ? [""] : []), ...choices.map(String), value])].map((choice) => (
              <option key={choice} value={choice}>
                {choice || (usual ? `(${usual})` : "(not set)")}
              </option>
            ))}
          </select>
        );
      }}
    </Field>
  );
}

interface FoldProps {
  title: string;
  options: Option[];
  isOpen?: boolean;
  class: string;
  children: ComponentChildren;
}

/** It tells what is set inside it, and opens by itself to show an error. */
function Fold({ title, options, isOpen = false, class: kind, children }: FoldProps): VNode {
  const details = useRef<HTMLDetailsElement>(null);
  useLayoutEffect(() => {
    if (details.current) details.current.open ||= isOpen || options.some((option) => errorOf(option) !== undefined);
  }, [isOpen, faults.value]);
  const given = options.flatMap(({ key, flag, type }) => {
    const text = request.value.options[key];
    return text === undefined ? [] : type === "boolean" ? flag : `${flag} ${text}`;
  });
  return (
    <details ref={details} class={kind}>
      <summary>
        {title} <span class="hint">{given.join(", ")}</span>
      </summary>
      {children}
    </details>
  );
}

function Examples({ unit: { name, examples } }: { unit: UnitEntry }): VNode {
  const requests = examples.map(({ options }) => ({ unit: name, options }));
  const current = requests.findIndex((example) => addressOf(example) === addressOf(request.value));
  return (
    <select
      aria-label="Examples"
      value={current}
      onChange={({ currentTarget }) => open(requests[Number(currentTarget.value)])}
    >
      <option value={-1} disabled>
        Start from an example…
      </option>
      {examples.map(({ title }, index) => (
        <option value={index}>{title}</option>
      ))}
    </select>
  );
}

export function OptionsForm({ unit }: { unit: UnitEntry }): VNode {
  const topicOf = ({ key }: Option): string =>
    Object.entries(TOPICS).find(([, keys]) => keys.includes(key))?.[0] ?? OTHER_TOPIC;
  const topics = groupBy(unit.common, topicOf);
  return (
    <Fold title="Options" class="fold whole" options={[...unit.own, ...unit.common]} isOpen={isWide.value}>
      <form class="options" aria-label="Options" onSubmit={(event) => event.preventDefault()}>
        <Examples unit={unit} />
        {unit.own.map((option) => (
          <OptionField key={option.key} option={option} />
        ))}
        <div>
          {[...Object.keys(TOPICS), OTHER_TOPIC].map((title) => (
            <Fold key={title} title={title} class="fold" options={topics.get(title) ?? []}>
              {topics.get(title)?.map((option) => (
                <OptionField key={option.key} option={option} isCommon />
              ))}
            </Fold>
          ))}
        </div>
      </form>
    </Fold>
  );
}
