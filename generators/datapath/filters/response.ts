// A filter's frequency response, plotted in text for its datasheet.
import { bitLength, magnitude } from "../../../math/bits.js";
import { range } from "../../../math/lists.js";
import { type Rational, ratio } from "../../../math/rational.js";
import type { DatasheetSection } from "../../../unit/unit.js";

const [COLUMNS, ROWS, DB_PER_ROW] = [61, 21, 5];
const TICK_COLUMNS = 12;

/** In dB, at a frequency in cycles a sample. */
export type Gain = (frequency: number) => number;

/** The gain of a polynomial in the delay, such as an FIR filter's. */
export function gainOf(exactTaps: readonly Rational[]): Gain {
  // Scaled to about 1, since a tap may lie beyond the range of a double.
  const sizes = exactTaps.flatMap(({ numerator, denominator }) =>
    numerator === 0n ? [] : bitLength(magnitude(numerator)) - bitLength(denominator),
  );
  const scale = sizes.length > 0 ? Math.max(...sizes) : 0;
  const taps = exactTaps.map((tap) => Number(tap.times(ratio(2).power(-scale)).floor(60)) / 2 ** 60);
  return (frequency) => {
    const [cosine, sine] = [Math.cos(2 * Math.PI * frequency), Math.sin(2 * Math.PI * frequency)];
    // Horner's rule on the unit circle; the taps' order does not change the magnitude.
    let [real, imaginary] = [0, 0];
    for (const tap of taps) {
      const turned = real * cosine - imaginary * sine;
      imaginary = real * sine + imaginary * cosine;
      real = turned + tap;
    }
    return 20 * (Math.log10(Math.hypot(real, imaginary)) + Math.log10(2) * scale);
  };
}

export interface Response {
  built: Gain;
  /** If the coefficients were rounded. */
  given?: Gain;
  /** About twice the number of lobes. */
  detail: number;
  /** The greatest |y| over the greatest |x|, in words. */
  worstGain: string;
  /** What the frequency is a share of. */
  samples?: string;
}

export function responseSection({ built, given, detail, worstGain, samples = "sample" }: Response): DatasheetSection {
  // Enough points in a column to meet the top of every side lobe.
  const points = 2 * Math.ceil((2 * detail) / COLUMNS) + 1;
  const peaksOf = (gain: Gain): number[] =>
    range(COLUMNS).map((column) =>
      Math.max(...range(points).map((point) => gain((column + (point + 0.5) / points - 0.5) / (2 * (COLUMNS - 1))))),
    );
  const [peaks, givenPeaks] = [peaksOf(built), given && peaksOf(given)];
  const peak = Math.max(...peaks, ...(givenPeaks ?? []));
  const top = DB_PER_ROW * Math.round(peak / DB_PER_ROW);
  const rowOf = (value: number): number => Math.round((top - value) / DB_PER_ROW);
  const lines = range(ROWS).map((row) => {
    const marks = peaks.map((value, column) =>
      givenPeaks && rowOf(givenPeaks[column]) === row ? "o" : rowOf(value) <= row ? "#" : " ",
    );
    return `${(row % 2 === 0 ? `${top - row * DB_PER_ROW} dB` : "").padStart(8)} |${marks.join("")}`.trimEnd();
  });
  const ticks = range(6).map((tick) => `${tick / 10}`.padEnd(TICK_COLUMNS));
  const shown = (value: number): string => (value < peak - 250 ? "nil" : `${value.toFixed(2)} dB`);
  const sentences = [
    `The gain against cycles a ${samples}: # for the coefficients as they are built${given ? ", and o for those that were given" : ""}.`,
    `Each column shows the greatest gain in its band. As built, it is ${shown(built(0))} at 0 and ${shown(built(0.5))} at 0.5.`,
    `The worst-case gain, the sum of the magnitudes of the impulse response, is ${worstGain}.`,
  ];
  return {
    title: "Frequency response",
    text: sentences.join(" "),
    lines: [
      ...lines,
      `${" ".repeat(9)}-${"+".padEnd(TICK_COLUMNS, "-").repeat(5)}+`,
      `${" ".repeat(10)}${ticks.join("")}`.trimEnd(),
    ],
  };
}
