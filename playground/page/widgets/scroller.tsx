import type { ComponentChildren, Ref, VNode } from "preact";

interface Props {
  label: string;
  class?: string;
  element?: Ref<HTMLElement>;
  children: ComponentChildren;
}

/** For what may be wider than the page. */
export function Scroller({ label, class: own = "", element, children }: Props): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll only what has the focus
    <section class={`scroller ${own}`} aria-label={label} tabIndex={0} ref={element}>
      {children}
    </section>
  );
}
