import { type ComponentChild, h, type VNode } from "preact";
import { type Markup, renderAny, waveSkin } from "wavedrom";
import type { Waves } from "../../../emit/timing-diagram.js";
import { Scroller } from "../widgets/scroller.js";
import { waveJson } from "./wave-json.js";

const ESCAPES: Record<string, string> = { amp: "&", quot: '"', lt: "<", gt: ">" };

/** WaveDrom's tree as elements, without going through HTML. Its colours give way to those of styles/waveform.css. */
function elementOf(node: Markup[number]): ComponentChild {
  if (typeof node === "string") return node.replace(/&(amp|quot|lt|gt);/g, (_, name: string) => ESCAPES[name]);
  if (!Array.isArray(node) || node[0] === "style") return null;
  const [tag, first] = node;
  const given = typeof first === "object" && !Array.isArray(first) ? first : {};
  const { "xlink:href": href, "xmlns:xlink": _, "xml:space": __, ...attributes } = given as Record<string, unknown>;
  if (tag === "rect" && attributes.style) return null;
  return h(tag, { ...attributes, href } as object, ...node.slice(1).map(elementOf));
}

export function Waveform({ waves, isClocked }: { waves: Waves; isClocked: boolean }): VNode {
  return (
    <Scroller label="Timing diagram" class="waveform">
      <div aria-hidden="true">{elementOf(renderAny(0, waveJson(waves, isClocked), waveSkin))}</div>
    </Scroller>
  );
}
