import type { ComponentType, FunctionComponent } from "preact";
import { useAnswer } from "./use-answer.js";

/** A component whose code, with the library that it needs, is loaded when it is first shown. */
export function lazy<Props extends object>(load: () => Promise<ComponentType<Props>>): FunctionComponent<Props> {
  let Loaded: ComponentType<Props> | undefined;
  return (props) => {
    const { error } = useAnswer(async () => {
      Loaded = await load();
    });
    if (Loaded) return <Loaded {...props} />;
    return error ? <p class="fault">This part could not be loaded; reload the page.</p> : <p class="hint">Loading…</p>;
  };
}
