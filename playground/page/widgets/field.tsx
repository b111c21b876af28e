import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";

/** What ties a control to its label, its help and its error. */
export interface Wiring {
  id: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

interface Props {
  label: string;
  /** Beside the label, such as a range. */
  aside?: string;
  help?: string;
  error?: string;
  isCheckbox?: boolean;
  children(wiring: Wiring): ComponentChildren;
}

export function Field({ label, aside, help, error, isCheckbox, children }: Props): VNode {
  const id = useId();
  const control = children({ id, "aria-describedby": `${id}-error ${id}-help`, "aria-invalid": error !== undefined });
  const [reason, ...excerpt] = error?.split("\n") ?? [];
  return (
    <div class={isCheckbox ? "field checkbox" : "field"}>
      {isCheckbox && control}
      <label for={id}>{label}</label>
      {aside && <span class="aside">{aside}</span>}
      {!isCheckbox && control}
      {error !== undefined && (
        <div id={`${id}-error`} class="fault" role="alert">
          {reason}
          {excerpt.length > 0 && <pre>{excerpt.join("\n")}</pre>}
        </div>
      )}
      {help && (
        <p id={`${id}-help`} class="hint">
          {help}
        </p>
      )}
    </div>
  );
}

interface LineProps extends Wiring {
  value: string;
  placeholder?: string;
  /** Makes it a field for whole numbers, which the arrow keys step through. */
  range?: [least: number, most: number];
  onText(text: string): void;
}

export function Line({ range, onText, ...rest }: LineProps): VNode {
  const step = (event: KeyboardEvent): void => {
    const next = Number(rest.value || rest.placeholder || 0) + ({ ArrowUp: 1, ArrowDown: -1 }[event.key] ?? Number.NaN);
    if (!range || !Number.isInteger(next)) return;
    event.preventDefault();
    onText(`${Math.min(Math.max(next, range[0]), range[1])}`);
  };
  return (
    <input
      type="text"
      inputMode={range && range[0] >= 0 ? "numeric" : "text"}
      autocomplete="off"
      autocapitalize="off"
      spellcheck={false}
      onInput={({ currentTarget }) => onText(currentTarget.value)}
      onKeyDown={step}
      {...rest}
    />
  );
}
