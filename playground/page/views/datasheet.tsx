// The datasheet that the command writes. Its Markdown becomes elements token by token, so none of it is read as HTML.

import { Lexer, type MarkedToken, type Token } from "marked";
import { type ComponentChild, h, type VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { BuiltCore } from "../../engine/engine.js";
import { Scroller } from "../widgets/scroller.js";
import { Waveform } from "./waveform.js";

const elementsOf = (tokens: readonly Token[] = []): ComponentChild[] => (tokens as MarkedToken[]).map(elementOf);

function elementOf(token: MarkedToken): ComponentChild {
  switch (token.type) {
    case "space":
      return null;
    case "heading":
      return h(`h${token.depth + 1}`, {}, elementsOf(token.tokens));
    case "paragraph":
      return <p>{elementsOf(token.tokens)}</p>;
    case "strong":
      return <strong>{elementsOf(token.tokens)}</strong>;
    case "codespan":
      return <code>{token.text}</code>;
    case "escape":
      return token.text;
    case "text":
      return token.tokens ? elementsOf(token.tokens) : token.text;
    case "code":
      return <pre>{token.text}</pre>;
    case "list":
      return (
        <ul>
          {token.items.map((item) => (
            <li>{elementsOf(item.tokens)}</li>
          ))}
        </ul>
      );
    case "table":
      return (
        <Scroller label={`Table by ${token.header[0].text}`}>
          <table>
            <thead>
              <tr>
                {token.header.map((cell) => (
                  <th scope="col">{elementsOf(cell.tokens)}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {token.rows.map((row) => (
                <tr>
                  {row.map((cell) => (
                    <td>{elementsOf(cell.tokens)}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </Scroller>
      );
    default:
      return token.raw;
  }
}

export function Datasheet({ core }: { core: BuiltCore }): VNode {
  return useMemo(() => {
    const { files, manifest, timingDiagram } = core;
    const text = files.find(({ name }) => name === `${manifest.module}.md`)?.text ?? "";
    // The name and the sentence that it opens with are above the tabs already.
    const tokens = Lexer.lex(text.slice(text.indexOf("\n## "))).filter(({ type }) => type !== "space");
    const at = tokens.findIndex((token) => token.type === "code" && token.text === timingDiagram.lines.join("\n"));
    if (at < 0) return <article class="datasheet">{elementsOf(tokens)}</article>;
    return (
      <article class="datasheet">
        {elementsOf(tokens.slice(0, at))}
        <Waveform waves={timingDiagram.waves} isClocked={manifest.ports.some(({ name }) => name === "clk")} />
        <details>
          <summary>The diagram as text</summary>
          {elementsOf(tokens.slice(at, at + 2))}
        </details>
        {elementsOf(tokens.slice(at + 2))}
      </article>
    );
  }, [core]);
}
