import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { BuiltCore, Simulated } from "../../engine/engine.js";
import { builder } from "../state/core.js";
import { findingsOf, run } from "../state/jobs.js";
import { Button } from "../widgets/buttons.js";
import { Field, Line } from "../widgets/field.js";
import { useAnswer } from "../widgets/use-answer.js";
import { errorAt, JobForm, JobOutcome, Start } from "./outcome.js";

function Answer({ result: { outputs, text, clocks, note, fault, given } }: { result: Simulated }): VNode {
  return (
    <section aria-label="Result">
      <h3>Result</h3>
      <p class="hint given">For {given}</p>
      <pre class="answer">{text ?? Object.entries(outputs).map(([name, value]) => `${name} = ${value}\n`)}</pre>
      {clocks > 0 && <p>It took {clocks === 1 ? "1 clock" : `${clocks} clocks`}.</p>}
      {note && <p class="hint">{note}</p>}
      {fault && <p class="verdict bad">FAIL: against the model, {fault}</p>}
    </section>
  );
}

export function Run({ core }: { core: BuiltCore }): VNode {
  const [seed, setSeed] = useState<number>();
  const [typed, setTyped] = useState(new Map<string, string>());
  const { value: fields = [], error } = useAnswer(
    () => builder.ask((engine) => engine.operands(core.request, seed)),
    [core, seed],
  );
  const operands = Object.fromEntries(fields.map(({ name, example }) => [name, typed.get(name) ?? example]));
  const outcome = findingsOf(core).run;
  const draw = (): void => {
    setTyped(new Map());
    setSeed((seed ?? 1) + 1);
  };
  return (
    <div class="sheet">
      <p>Simulates the Verilog on your operands. Write them as on the command line, such as 255, -3, 0xff or 1.5.</p>
      {error && <p class="fault">{error}</p>}
      {fields.length > 0 && (
        <JobForm onStart={() => run(core, operands)}>
          <div class="fields">
            {fields.map(({ name, meaning, format, isFile }) => {
              const onText = (text: string): void => setTyped(new Map(typed).set(name, text));
              return (
                <Field key={name} label={name} aside={format} help={meaning} error={errorAt(name, outcome)}>
                  {(wiring) =>
                    isFile ? (
                      <textarea
                        {...wiring}
                        rows={6}
                        spellcheck={false}
                        value={operands[name]}
                        onInput={({ currentTarget }) => onText(currentTarget.value)}
                      />
                    ) : (
                      <Line {...wiring} value={operands[name]} onText={onText} />
                    )
                  }
                </Field>
              );
            })}
          </div>
          <div class="toolbar">
            <Start>Run these operands</Start>
            {core.runsPorts && <Button onClick={draw}>Draw others</Button>}
          </div>
        </JobForm>
      )}
      <JobOutcome outcome={outcome} fields={Object.keys(operands)}>
        {(result) => <Answer result={result} />}
      </JobOutcome>
    </div>
  );
}
