// Parallel-prefix networks, for any associative operator.

export const PREFIX_NETWORKS = ["ripple", "brent-kung", "sklansky", "kogge-stone", "han-carlson"] as const;
export type PrefixNetwork = (typeof PREFIX_NETWORKS)[number];

/** A ripple through this many positions is about as fast as a network. */
const LONGEST_RIPPLE = 8;

/** Synthesis saves area by turning a network back into a ripple, unless its gates are kept. */
export function isWorthKeeping(network: PrefixNetwork, positions: number): boolean {
  return network !== "ripple" && positions > LONGEST_RIPPLE;
}

/** Joins the group that ends at `top` and starts at `bottom`, from its two parts. */
export type Combine<T> = (high: T, low: T, top: number, bottom: number) => T;

type Join<T> = (high: T, low: T) => T;
type Network = <T>(items: readonly T[], join: Join<T>) => T[];

const ripple: Network = (items, join) => {
  const sums = items.slice(0, 1);
  for (const item of items.slice(1)) sums.push(join(item, sums[sums.length - 1]));
  return sums;
};

const koggeStone: Network = (items, join) => {
  let row = [...items];
  for (let span = 1; span < items.length; span *= 2) {
    row = row.map((item, index, above) => (index < span ? item : join(item, above[index - span])));
  }
  return row;
};

const sklansky: Network = (items, join) => {
  let row = [...items];
  for (let span = 1; span < items.length; span *= 2) {
    row = row.map((item, index, above) => (index & span ? join(item, above[index - (index % span) - 1]) : item));
  }
  return row;
};

/** Runs `core` on pairs, then completes the even positions with one more level. */
function onPairs(core: Network): Network {
  return (items, join) => {
    if (items.length < 2) return [...items];
    const pairs = items.flatMap((item, index) => (index % 2 === 1 ? [join(item, items[index - 1])] : []));
    const odd = core(pairs, join);
    return items.map((item, index) =>
      index === 0 ? item : index % 2 ? odd[index >> 1] : join(item, odd[index / 2 - 1]),
    );
  };
}

const brentKung: Network = (items, join) => onPairs(brentKung)(items, join);

const NETWORKS: Record<PrefixNetwork, Network> = {
  ripple,
  "brent-kung": brentKung,
  sklansky,
  "kogge-stone": koggeStone,
  "han-carlson": onPairs(koggeStone),
};

/** Element i of the result is items i down to 0, combined. */
export function prefixes<T>(network: PrefixNetwork, items: readonly T[], combine: Combine<T>): T[] {
  const groups = items.map((value, index) => ({ value, top: index, bottom: index }));
  return NETWORKS[network](groups, (high, low) => ({
    value: combine(high.value, low.value, high.top, low.bottom),
    top: high.top,
    bottom: low.bottom,
  })).map((group) => group.value);
}
