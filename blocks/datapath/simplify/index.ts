// The search for a datapath's cheapest form. Every rewrite is an identity of whole numbers, so no result changes.
// The rewrites are those that pay in Coward, Constantinides and Drane, "Automatic Datapath Optimization using E-Graphs".

import { FormatError } from "../../../formats/number-format.js";
import { leastBy, total } from "../../../math/lists.js";
import type { Goal } from "../../../netlist/graph.js";
import type { Target } from "../../../targets/target.js";
import type { Style } from "../circuit.js";
import type { Datapath } from "../datapath.js";
import type { Word } from "../words.js";
import { sizeOf, wordsBehind } from "../words.js";
import { choicesOfOperands } from "./choices.js";
import { complexProducts } from "./complex-products.js";
import type { Cost, Surroundings } from "./cost.js";
import { estimated } from "./cost.js";
import { factorings } from "./factoring.js";
import type { Rewrite } from "./graph.js";
import { rewritten, termCount } from "./graph.js";
import { withCommonParts } from "./sharing.js";
import { narrowed, unwrapped } from "./wraps.js";

export interface Aims extends Style {
  readonly target: Target;
  readonly goal: Goal;
  readonly around?: Surroundings;
}

export interface Simplified {
  /** With their common parts as words of their own. */
  readonly roots: readonly Word[];
  /** The same, each no wider than it is read. */
  readonly narrowRoots: readonly Word[];
  readonly price: number;
  /** Whether a limit ended the search. */
  readonly isCutShort: boolean;
}

/** A larger datapath, in words and their operands, is built as it is. */
export const MOST_TERMS = 4000;

/** The terms that the search may visit: a fixed number, and more for each bit that lowering will have to build. */
const STEPS = { fixed: 12_000, perAdderBit: { gates: 6, operators: 0.5 }, most: 200_000 };

/** The estimates are not exact, so a smaller gain than this is not worth leaving the written form. */
const LEAST_GAIN = 0.015;

const RULES = [factorings, choicesOfOperands, complexProducts];

/** On a device, `balanced` is chiefly a matter of DSP blocks and LUTs. */
export function priceOf({ area, delay }: Cost, { goal, target }: Aims): number {
  const [size, time] = [area + 1, delay + target.delays.gate];
  if (goal === "area") return size;
  if (goal === "delay") return size * time * time * time * time;
  return size * (target.arithmetic === "gates" ? time : Math.sqrt(Math.sqrt(time)));
}

interface Form {
  /** Each sum has all its own terms, which is how rewrites find them. */
  readonly flat: readonly Word[];
  readonly shared: readonly Word[];
  readonly price: number;
}

class Search {
  isCutShort = false;

  constructor(
    private readonly path: Datapath,
    private steps: number,
  ) {}

  formOf(flat: readonly Word[], aims: Aims): Form {
    const { path } = this;
    const inWords = withCommonParts(path, flat, false);
    const hasRows = inWords && aims.target.arithmetic === "gates" && !aims.keepsOperators && aims.goal !== "area";
    const forms = [inWords ?? flat, ...(hasRows ? [withCommonParts(path, flat, true) ?? flat] : [])].map((shared) => ({
      flat,
      shared,
      price: priceOf(estimated(shared, aims.target, aims.around), aims),
    }));
    this.steps -= (inWords ? 2 * forms.length : 1) * termCount(wordsBehind(flat).keys());
    return leastBy(forms, ({ price }) => price);
  }

  /** Takes every rewrite that lowers the price, from the inputs on, until none does. */
  descend(start: readonly Word[], aims: Aims): Form {
    let form = this.formOf(start, aims);
    const tried = new Set<Word>();
    for (let better: Form | undefined = form; better; ) {
      form = better;
      better = undefined;
      const words = [...wordsBehind(form.flat).keys()];
      for (const word of words.filter((each) => !tried.has(each))) {
        tried.add(word);
        better = this.improved(form, aims, word, words);
        if (better || this.isCutShort) break;
      }
    }
    return form;
  }

  private improved(form: Form, aims: Aims, word: Word, words: readonly Word[]): Form | undefined {
    const tryOut = (rewrite: Rewrite): Form[] => {
      const flat = rewritten(this.path, form.flat, rewrite);
      return flat ? [this.formOf(flat, aims)] : [];
    };
    return withinLimits(() => {
      for (const rule of RULES)
        for (const rivals of rule(this.path, word, words)) {
          this.isCutShort ||= this.steps <= 0;
          if (this.isCutShort) return undefined;
          this.steps -= rivals.length * termCount([word]);
          const best: Form | undefined = leastBy(rivals.flatMap(tryOut), ({ price }) => price);
          if (best && best.price < form.price) return best;
        }
      return undefined;
    });
  }
}

/** A form with too wide a value is no candidate. */
export function withinLimits<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

/** `given` has made the words. */
export function simplified(given: Datapath, roots: readonly Word[], aims: Aims): Simplified {
  const words = [...wordsBehind(roots).keys()];
  const asWritten = { roots, narrowRoots: roots, price: Number.POSITIVE_INFINITY, isCutShort: true };
  if (termCount(words) > MOST_TERMS) return asWritten;
  const path = given.withoutSizeLimits();
  const search = new Search(
    path,
    Math.min(STEPS.fixed + STEPS.perAdderBit[aims.target.arithmetic] * total(words.map(sizeOf)), STEPS.most),
  );
  const find = (): Simplified => {
    const written = search.formOf(roots, aims);
    const start = withinLimits(() => unwrapped(path, roots)) ?? roots;
    // Rewrites side by side lengthen the path only once. None of them may pay alone, so area leads the first descent.
    const smallest = search.descend(start, { ...aims, goal: "area" }).flat;
    const isSame = smallest.every((root, index) => root === start[index]);
    const found = (isSame ? [start] : [smallest, start]).map((from) => search.descend(from, aims));
    const best = leastBy(found, ({ price }) => price);
    const { shared, price } = best.price < (1 - LEAST_GAIN) * written.price ? best : written;
    return {
      roots: shared,
      narrowRoots: narrowed(path, shared, aims.target),
      price,
      isCutShort: search.isCutShort,
    };
  };
  return withinLimits(find) ?? asWritten;
}
