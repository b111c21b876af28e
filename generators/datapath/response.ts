// A filter's frequency response, plotted in text for its datasheet.

import { bitLength, magnitude } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import { type Rational, ratio } from "../../math/rational.js";
import type { DatasheetSection } from "../../unit/unit.js";

const [COLUMNS, ROWS, DB_PER_ROW] = [61, 21, 5];
const TICK_COLUMNS = 12;

/** In dB, at a frequency in cycles a sample. */
function gainAt(taps: readonly number[], frequency: number): number {
  const [cosine, sine] = [Math.cos(2 * Math.PI * frequency), Math.sin(2 * Math.PI * frequency)];
  // Horner's rule on the unit circle; the taps' order does not change the magnitude.
  let [real, imaginary] = [0, 0];
  for (const tap of taps) {
    const turned = real * cosine - imaginary * sine;
    imaginary = real * sine + imaginary * cosine;
    real = turned + tap;
  }
  return 20 * Math.log10(Math.hypot(real, imaginary));
}

export function responseSection(exactTaps: readonly Rational[]): DatasheetSection {
  // Scaled to about 1, since a tap may lie beyond the range of a double.
  const scale = Math.max(
    ...exactTaps
      .filter(({ numerator }) => numerator !== 0n)
      .map(({ numerator, denominator }) => bitLength(magnitude(numerator)) - bitLength(denominator)),
  );
  const taps = exactTaps.map((tap) => Number(tap.times(ratio(2).power(-scale)).floor(60)) / 2 ** 60);
  const gain = (frequency: number): number => gainAt(taps, frequency) + 20 * Math.log10(2) * scale;
  // Enough points in a column to meet the top of every side lobe.
  const points = 2 * Math.ceil((2 * taps.length) / COLUMNS) + 1;
  const peaks = range(COLUMNS).map((column) =>
    Math.max(...range(points).map((point) => gain((column + (point + 0.5) / points - 0.5) / (2 * (COLUMNS - 1))))),
  );
  const peak = Math.max(...peaks);
  const top = DB_PER_ROW * Math.round(peak / DB_PER_ROW);
  const lines = range(ROWS).map((row) => {
    const level = top - row * DB_PER_ROW;
    const bars = peaks.map((value) => (value >= level - DB_PER_ROW / 2 ? "#" : " ")).join("");
    return `${(row % 2 === 0 ? `${level} dB` : "").padStart(8)} |${bars}`.trimEnd();
  });
  const ticks = range(6).map((tick) => `${tick / 10}`.padEnd(TICK_COLUMNS));
  const shown = (value: number): string => (value < peak - 250 ? "nil" : `${value.toFixed(2)} dB`);
  return {
    title: "Frequency response",
    text: `The gain of the taps as they are built, against cycles a sample. Each column shows the greatest gain in its band. It is ${shown(gain(0))} at 0 and ${shown(gain(0.5))} at 0.5.`,
    lines: [
      ...lines,
      `${" ".repeat(9)}-${"+".padEnd(TICK_COLUMNS, "-").repeat(5)}+`,
      `${" ".repeat(10)}${ticks.join("")}`.trimEnd(),
    ],
  };
}
