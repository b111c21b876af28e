// The inverse in a tower field: the conjugate over the norm, whose inverse is found in the field of half the size.

import { linearMap } from "../../blocks/field/polynomial-logic.js";
import type { Tower } from "../../math/tower-field.js";
import { towerOf } from "../../math/tower-field.js";
import { and, block, fromBits, type Signal, xor } from "../../netlist/index.js";
import type { FeedForwardDesign } from "../../unit/unit.js";

/** Karatsuba's three products, in a normal basis. */
function product(tower: Tower, a: Signal, b: Signal): Signal {
  const half = a.width / 2;
  const level = tower.levels.get(half);
  if (!level) return and(a, b);
  const [x, y] = [a, b].map((word) => word.split(half));
  const shared = linearMap(product(tower, xor(...x), xor(...y)), level.scale);
  return fromBits([0, 1].map((part) => xor(product(tower, x[part], y[part]), shared)));
}

/** 0 gives 0. */
function inverse(tower: Tower, a: Signal): Signal {
  const half = a.width / 2;
  const [low, high] = a.split(half);
  const level = tower.levels.get(half);
  // In GF(4), the inverse is the conjugate.
  if (half === 1 || !level) return fromBits([high, low]);
  return block(`inverter${a.width}`, `The inverse in GF(2^${a.width}), as an extension of GF(2^${half}).`, () => {
    const norm = xor(linearMap(xor(low, high), level.squareAndScale), product(tower, low, high)).named(`norm${half}`);
    const scale = inverse(tower, norm);
    return fromBits([high, low].map((part) => product(tower, scale, part))).named(`inverse${a.width}`);
  });
}

export function towerInverter(modulus: bigint): FeedForwardDesign {
  return {
    kind: "feed-forward",
    circuit({ a }) {
      const tower = towerOf(modulus);
      const element = block("to_tower", "Changes from the polynomial basis to the tower's.", () =>
        linearMap(a, tower.toTower).named("element"),
      );
      const inverted = inverse(tower, element);
      return {
        y: block("from_tower", "Changes back to the polynomial basis.", () =>
          linearMap(inverted, tower.fromTower).named("result"),
        ),
      };
    },
  };
}
