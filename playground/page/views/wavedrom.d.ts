declare module "wavedrom" {
  /** An element: its tag, perhaps its attributes, and its children. */
  export type Markup = [string, ...(Record<string, unknown> | Markup | string)[]];
  export function renderAny(index: number, source: object, skin: unknown): Markup;
  export const waveSkin: unknown;
}
