import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { BuiltCore } from "../../engine/engine.js";
import { builder } from "../state/core.js";
import { Button } from "../widgets/buttons.js";
import { Scroller } from "../widgets/scroller.js";
import { useAnswer } from "../widgets/use-answer.js";
import { DrawingShape } from "./drawing.js";
import { layOut, type PlacedBox } from "./layout.js";

/** Any smaller is hard to read, so a level opens no smaller, and scrolls. */
const LEAST_FIRST_SCALE = 0.6;
const ZOOM_STEP = 1.25;
const MOST_SCALE = 3;

export function Diagram({ core }: { core: BuiltCore }): VNode {
  const [path, setPath] = useState<string[]>([]);
  const [marked, mark] = useState<PlacedBox>();
  const [scale, setScale] = useState(1);
  const [isFullScreen, setFullScreen] = useState(false);
  const canvas = useRef<HTMLElement>(null);
  const takesFocus = useRef(false);
  const {
    value: drawing,
    error,
    isPending,
  } = useAnswer(async () => layOut(await builder.ask((engine) => engine.diagram(core.request, path))), [core, path]);
  const fitting = (side: "width" | "height"): number => {
    const room = side === "width" ? canvas.current?.clientWidth : canvas.current?.clientHeight;
    return drawing && room ? Math.min(isFullScreen ? MOST_SCALE : 1, (room - 2) / drawing[side]) : 1;
  };
  const whole = (): number => Math.min(fitting("width"), fitting("height"));
  useLayoutEffect(() => {
    const follow = (): void => setFullScreen(document.fullscreenElement !== null);
    document.addEventListener("fullscreenchange", follow);
    return () => document.removeEventListener("fullscreenchange", follow);
  }, []);
  useLayoutEffect(() => {
    const fitToCanvas = (): void => {
      setScale(Math.max(whole() >= LEAST_FIRST_SCALE ? whole() : Math.min(fitting("width"), 1), LEAST_FIRST_SCALE));
      requestAnimationFrame(() =>
        canvas.current?.scrollTo((canvas.current.scrollWidth - canvas.current.clientWidth) / 2, 0),
      );
    };
    fitToCanvas();
    if (!isFullScreen) return;
    // A window may grow to the screen's size well after it has become full-screen, and a phone may be turned.
    addEventListener("resize", fitToCanvas);
    return () => removeEventListener("resize", fitToCanvas);
  }, [drawing, isFullScreen]);
  useLayoutEffect(() => {
    mark(undefined);
    // The box that had the focus is gone.
    if (takesFocus.current) canvas.current?.focus({ preventScroll: true });
    takesFocus.current = false;
  }, [drawing]);
  if (error) return <p class="fault">{error}</p>;
  if (!drawing) return <p class="hint">Drawing…</p>;

  const { trail } = drawing.level;
  const go = (depth: number, ...deeper: string[]): void => {
    takesFocus.current = true;
    setPath([...trail.slice(1, depth + 1).map(({ id }) => id), ...deeper]);
  };
  const goUp = ({ key }: KeyboardEvent): void => {
    if ((key === "Escape" || key === "Backspace") && trail.length > 1) go(trail.length - 2);
  };
  const zoom = (factor: number): void => setScale(Math.min(Math.max(scale * factor, 0.05), MOST_SCALE));
  const toggleScreen = (): unknown =>
    isFullScreen ? document.exitFullscreen() : canvas.current?.parentElement?.requestFullscreen();
  const subject = marked?.purpose ? marked : { ...drawing.level, title: trail[trail.length - 1].title };
  return (
    <figure class="filling diagram" aria-busy={isPending} onKeyDown={goUp}>
      <div class="toolbar">
        <nav class="trail" aria-label="Levels">
          {trail.map(({ title }, depth) => (
            <button type="button" class="quiet" aria-current={depth === trail.length - 1} onClick={() => go(depth)}>
              {title}
            </button>
          ))}
        </nav>
        <span class="spacer" />
        <div class="toolbar">
          <Button label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)}>
            −
          </Button>
          <Button label="Zoom in" onClick={() => zoom(ZOOM_STEP)}>
            +
          </Button>
          <Button onClick={() => setScale(whole())}>Fit</Button>
          {document.fullscreenEnabled && (
            <Button onClick={toggleScreen}>{isFullScreen ? "Close" : "Full screen"}</Button>
          )}
        </div>
      </div>
      <Scroller label="Block diagram" class="canvas" element={canvas}>
        <DrawingShape
          drawing={drawing}
          scale={scale}
          marked={marked}
          onMark={mark}
          onOpen={({ id }) => go(trail.length - 1, id)}
        />
      </Scroller>
      <figcaption class="hint">
        <code>{subject.title}</code> ({subject.size || "wires only"}). {subject.purpose}
        {subject !== marked && drawing.boxes.some(({ opens }) => opens) && " A box with a + opens."}
      </figcaption>
    </figure>
  );
}
