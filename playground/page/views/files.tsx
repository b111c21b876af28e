import { StreamLanguage } from "@codemirror/language";
import { c } from "@codemirror/legacy-modes/mode/clike";
import { python } from "@codemirror/legacy-modes/mode/python";
import { verilog } from "@codemirror/legacy-modes/mode/verilog";
import { vhdl } from "@codemirror/legacy-modes/mode/vhdl";
import { openSearchPanel, search, searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { BuiltCore } from "../../engine/engine.js";
import { appearance, useEditor } from "../editor/mount.js";
import { Button, CopyButton } from "../widgets/buttons.js";

/** A longer one would push the endings, which tell the files apart, out of sight. */
const LONGEST_NAME = 28;
const MODES: Record<string, typeof verilog | undefined> = { v: verilog, sv: verilog, vhd: vhdl, c, h: c, py: python };

/** Each module's name within its core, and where the comment above it begins. */
function modulesIn(text: string, top: string): { name: string; at: number }[] {
  return [...text.matchAll(/^(?:module|entity) (\w+)/gm)].map(({ 1: name, index }) => ({
    name: name.replace(`${top}__`, "").replace(`${top}_part_`, ""),
    at: text.lastIndexOf("\n\n", index) + 2,
  }));
}

export function Files({ core: { files, manifest } }: { core: BuiltCore }): VNode {
  const [chosen, choose] = useState(0);
  const { name, text } = files[chosen] ?? files[0];
  const { host, editor } = useEditor();
  const mode = MODES[name.slice(name.lastIndexOf(".") + 1)];
  const modules = useMemo(() => (mode ? modulesIn(text, manifest.module) : []), [text]);
  useLayoutEffect(() => {
    const extensions = [
      appearance,
      mode ? StreamLanguage.define(mode) : [],
      lineNumbers(),
      search({ top: true }),
      keymap.of(searchKeymap),
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": `Text of ${name}`, inputmode: "none" }),
    ];
    editor().setState(EditorState.create({ doc: text, extensions }));
  }, [text]);
  const goTo = (at: number): void =>
    editor().dispatch({ selection: { anchor: at }, effects: EditorView.scrollIntoView(at, { y: "start" }) });
  return (
    <div class="filling">
      <div class="toolbar">
        <select aria-label="File" value={chosen} onChange={({ currentTarget }) => choose(Number(currentTarget.value))}>
          {files.map((file, index) => (
            <option value={index}>
              {manifest.module.length > LONGEST_NAME ? file.name.replace(manifest.module, "…") : file.name}
            </option>
          ))}
        </select>
        {modules.length > 1 && (
          <select
            key={`${manifest.command} ${name}`}
            aria-label="Go to module"
            onChange={({ currentTarget }) => goTo(Number(currentTarget.value))}
          >
            <option value={0}>{modules.length} modules</option>
            {modules.map((module) => (
              <option value={module.at}>{module.name}</option>
            ))}
          </select>
        )}
        <span class="spacer" />
        <Button onClick={() => openSearchPanel(editor())}>Find</Button>
        <CopyButton what="file" text={() => text} />
      </div>
      <div class="source" ref={host} />
    </div>
  );
}
