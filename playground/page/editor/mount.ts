// What the two editors share: their place in the page, and their colours, which are the page's.

import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const control = {
  color: "var(--text)",
  border: "1px solid var(--edge)",
  borderRadius: "4px",
  background: "var(--surface)",
};

export const appearance = [
  EditorView.theme({
    "&": { height: "100%", maxHeight: "inherit", fontSize: "inherit" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
    ".cm-content": { caretColor: "var(--text)" },
    ".cm-gutters": { background: "var(--surface)", color: "var(--muted)", border: "none", padding: "0 4px 0 8px" },
    ".cm-panels": {
      background: "var(--ground)",
      color: "var(--text)",
      borderColor: "var(--line)",
      fontFamily: "var(--sans)",
    },
    ".cm-button, .cm-textfield": { ...control, fontSize: "13px" },
    ".cm-panel.cm-search [name=close]": { color: "var(--text)", fontSize: "20px" },
    ".cm-searchMatch": { background: "var(--register)" },
    ".cm-searchMatch-selected": { outline: "2px solid var(--register-edge)" },
    ".blamed": { textDecoration: "underline wavy var(--bad)", background: "var(--bad-ground)" },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.keyword, tags.meta], color: "var(--keyword)" },
      { tag: [tags.number, tags.string], color: "var(--number)" },
      { tag: tags.typeName, color: "var(--good)" },
      { tag: tags.comment, color: "var(--muted)" },
    ]),
  ),
];

/** In a shadow root, CodeMirror's styles need no `<style>`, which the page's policy forbids. */
export function useEditor(): { host: RefObject<HTMLDivElement | null>; editor: () => EditorView } {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | undefined>(undefined);
  useLayoutEffect(() => {
    const root = host.current?.attachShadow({ mode: "open" });
    view.current = new EditorView({ parent: root, root });
    return () => view.current?.destroy();
  }, []);
  return { host, editor: () => view.current as EditorView };
}
