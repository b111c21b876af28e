import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, StreamLanguage } from "@codemirror/language";
import { Compartment, EditorState, type Extension, type Text, Transaction } from "@codemirror/state";
import { Decoration, EditorView, keymap } from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { appearance, useEditor } from "./mount.js";

/** Only for colours; the engine has the grammar. */
const TOKENS: [RegExp, string | null][] = [
  [/^#.*/, "comment"],
  [/^:\s*([su]\d+(\.\d+)?|b?f\d+|e\d+m\d+)\b/, "typeName"],
  [/^[a-z_]\w*(?=\s*\()/i, "keyword"],
  [/^[a-z_]\w*/i, null],
  [/^(0x[\da-f]+|0b[01]+|[\d.]+(e[+-]?\d+)?)/i, "number"],
  [/^./, null],
];

const language = StreamLanguage.define({
  token: (stream) => TOKENS.find(([pattern]) => stream.match(pattern))?.[1] ?? null,
});
/** Left to itself, Chromium styles the text that replaces a selection, and the page's policy refuses the style. */
const typingOverSelection = EditorView.domEventHandlers({
  beforeinput(event, view): boolean {
    // The editor's own selection may lag behind the browser's.
    const selection = (view.root as Partial<Document>).getSelection?.();
    const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
    if (event.inputType !== "insertText" || event.data === null || !range || range.collapsed) return false;
    const from = view.posAtDOM(range.startContainer, range.startOffset);
    view.dispatch({
      changes: { from, to: view.posAtDOM(range.endContainer, range.endOffset), insert: event.data },
      selection: { anchor: from + event.data.length },
      userEvent: "input.type",
    });
    return true;
  },
});

const blame = new Compartment();

/** Underlines the word at the place that an error names. */
function underline(text: Text, error = ""): Extension {
  const [, row, column] = /^line (\d+), column (\d+)/.exec(error)?.map(Number) ?? [];
  if (!(row <= text.lines)) return [];
  const line = text.line(row);
  const start = Math.min(column, line.length) - 1;
  const word = start < 0 ? undefined : /^([\w.]+|.)/.exec(line.text.slice(start))?.[0];
  if (!word) return [];
  const mark = Decoration.mark({ class: "blamed" }).range(line.from + start, line.from + start + word.length);
  return EditorView.decorations.of(Decoration.set(mark));
}

interface Props {
  label: string;
  value: string;
  error?: string;
  onText(text: string): void;
}

export function FormulaEditor({ label, value, error, onText }: Props): VNode {
  const { host, editor } = useEditor();
  const listener = useRef(onText);
  listener.current = onText;
  useLayoutEffect(() => {
    const extensions = [
      appearance,
      language,
      typingOverSelection,
      bracketMatching(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ transactions, state }) => {
        if (transactions.some((each) => each.docChanged && !each.annotation(Transaction.remote)))
          listener.current(state.doc.toString());
      }),
      blame.of([]),
    ];
    editor().setState(EditorState.create({ doc: value, extensions }));
  }, [label]);
  useLayoutEffect(() => {
    const { doc } = editor().state;
    if (doc.toString() !== value)
      editor().dispatch({
        changes: { from: 0, to: doc.length, insert: value },
        annotations: Transaction.remote.of(true),
      });
    const validity = EditorView.contentAttributes.of({ "aria-invalid": `${error !== undefined}` });
    editor().dispatch({ effects: blame.reconfigure([underline(editor().state.doc, error), validity]) });
  }, [value, error]);
  return <div class={error === undefined ? "formula" : "formula invalid"} ref={host} />;
}
