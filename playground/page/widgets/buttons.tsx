import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";

const CONFIRMATION_MS = 1500;

interface ButtonProps {
  onClick(): unknown;
  /** It stays in the order of the Tab key, so that the focus is not lost when a job starts. */
  isOff?: boolean;
  kind?: "primary" | "quiet";
  label?: string;
  title?: string;
  children: ComponentChildren;
}

export function Button({ onClick, isOff, kind, label, title, children }: ButtonProps): VNode {
  return (
    <button
      type="button"
      class={kind}
      aria-disabled={isOff}
      aria-label={label}
      title={title}
      onClick={() => isOff || onClick()}
    >
      {children}
    </button>
  );
}

/** A page that came over plain HTTP has no clipboard but the old command's. */
async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill, { once: true });
  if (!document.execCommand("copy")) throw new Error("the browser refused to copy");
}

export function CopyButton({ what, text, isOff }: { what: string; text(): string; isOff?: boolean }): VNode {
  const [said, say] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => say(undefined), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [said]);
  const onClick = (): Promise<void> =>
    copy(text()).then(
      () => say("Copied"),
      () => say("Not copied"),
    );
  return (
    <Button onClick={onClick} isOff={isOff} label={`Copy ${what}`}>
      <span class="swap">
        <span class={said && "unseen"}>Copy {what}</span>
        <span role="status">{said}</span>
      </span>
    </Button>
  );
}

export function CommandLine({ command: bare, isOff }: { command: string; isOff?: boolean }): VNode {
  const command = `npx ${bare}`;
  return (
    <div class="command">
      <code>
        {command
          .split(/(?<= )(--[a-z\d-]+)/)
          .map((part, index) => (index % 2 === 1 ? <span class="flag">{part}</span> : part))}
      </code>
      <CopyButton what="command" text={() => command} isOff={isOff} />
    </div>
  );
}
