import { effect, type Signal, signal } from "@preact/signals";
import { VERSION } from "../../../emit/version.js";

/** A signal that the browser remembers, or `part` of it; where storage is forbidden or full, a plain one. */
export function stored<T>(storage: () => Storage, name: string, initial: T, part = (value: T): T => value): Signal<T> {
  const key = `digitloom ${VERSION} ${name}`;
  const attempt = <Result>(use: () => Result): Result | undefined => {
    try {
      return use();
    } catch {
      return undefined;
    }
  };
  const state = signal<T>(attempt(() => JSON.parse(storage().getItem(key) ?? "null")) ?? initial);
  effect(() => {
    const text = JSON.stringify(part(state.value));
    attempt(() => storage().setItem(key, text));
  });
  return state;
}
