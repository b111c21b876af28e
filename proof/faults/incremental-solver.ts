// A SAT solver for thousands of small questions about one circuit, after Een and Sorensson, "An Extensible SAT-solver".
// Unlike a run of ABC, it keeps what it has learnt from one question to the next, and stops by a count and not by the clock.

import { VariableOrder } from "./variable-order.js";

/** A literal is twice its variable's number, plus 1 if it is negated. Variable 0 is false. */
export const [NEVER, ALWAYS] = [0, 1];

/** A clause is its length, its glue (the levels that it spanned when learnt, or 0 if it was given), and its literals. */
const HEADER = 2;
const NO_CLAUSE = -1;
const [UNSET, HOLDS, FAILS] = [0, 1, -1];
const LASTING_GLUE = 3;
const CONFLICTS_PER_RESTART = 100;
const CONFLICTS_PER_CLEANING = 4000;
const DEEPEST_MINIMISING = 30;

export class IncrementalSolver {
  /** How many literals have been propagated: a measure of time that is the same on every machine. */
  effort = 0;
  private store = new Int32Array(1 << 16);
  private used = 0;
  /** For each literal, pairs of a clause that watches it and another literal of that clause. */
  private readonly watches: number[][] = [];
  private readonly values: number[] = [];
  private readonly levels: number[] = [];
  private readonly reasons: number[] = [];
  private readonly phases: number[] = [];
  private readonly seen: number[] = [];
  private readonly order = new VariableOrder();
  private trail: number[] = [];
  private readonly levelStarts: number[] = [];
  private propagated = 0;
  private sinceCleaning = 0;
  private isContradictory = false;

  constructor() {
    this.require([this.variable() ^ 1]);
  }

  /** A new variable's literal. */
  variable(): number {
    this.watches.push([], []);
    this.values.push(UNSET, UNSET);
    for (const list of [this.reasons, this.phases, this.seen]) list.push(0);
    this.order.add();
    return 2 * (this.levels.push(0) - 1);
  }

  /** The literal, or the constant that it is known to be. */
  settled(literal: number): number {
    if (this.values[literal] === UNSET) return literal;
    return this.values[literal] === HOLDS ? ALWAYS : NEVER;
  }

  /** Adds the clause that one of the literals holds. */
  require(literals: readonly number[]): void {
    const open: number[] = [];
    for (const literal of literals) {
      if (this.values[literal] === HOLDS || open.includes(literal ^ 1)) return;
      if (this.values[literal] === UNSET && !open.includes(literal)) open.push(literal);
    }
    if (open.length > 1) this.attach(open, 0);
    else if (open.length === 1) this.assign(open[0], NO_CLAUSE);
    else this.isContradictory = true;
  }

  /**
   * Forgets the variables that `work` makes, with every clause on them. What is learnt of the older ones stays, so its
   * clauses must rule out none of their values.
   */
  temporarily<T>(work: () => T): T {
    const count = this.levels.length;
    const result = work();
    this.trail = this.trail.filter((literal) => literal < 2 * count);
    for (const list of [this.levels, this.reasons, this.phases, this.seen]) list.length = count;
    for (const list of [this.watches, this.values]) list.length = 2 * count;
    this.order.truncate(count);
    this.keepClauses(Number.POSITIVE_INFINITY);
    return result;
  }

  /** Whether the goal can hold; if so, with the values of `wanted`. */
  solve(goal: number, wanted: readonly number[], mostConflicts: number): boolean[] | "never" | "unknown" {
    const answer = this.search(goal, mostConflicts);
    const result = answer === "possible" ? wanted.map((literal) => this.values[literal] === HOLDS) : answer;
    this.backtrack(0);
    return result;
  }

  private search(goal: number, mostConflicts: number): "possible" | "never" | "unknown" {
    for (let conflicts = 0; !this.isContradictory; ) {
      const conflict = this.propagate();
      if (conflict === NO_CLAUSE) {
        if (this.values[goal] === FAILS) return "never";
        const literal = this.values[goal] === UNSET ? goal : this.nextDecision();
        if (literal === undefined) return "possible";
        this.levelStarts.push(this.trail.length);
        this.assign(literal, NO_CLAUSE);
      } else if (this.levelStarts.length === 0) this.isContradictory = true;
      else {
        this.learn(conflict);
        this.sinceCleaning++;
        if (++conflicts >= mostConflicts) return "unknown";
        if (conflicts % CONFLICTS_PER_RESTART === 0) this.restart();
      }
    }
    return "never";
  }

  private nextDecision(): number | undefined {
    for (let variable = this.order.take(); variable !== undefined; variable = this.order.take())
      if (this.values[2 * variable] === UNSET) return 2 * variable + this.phases[variable];
    return undefined;
  }

  private assign(literal: number, reason: number): void {
    this.values[literal] = HOLDS;
    this.values[literal ^ 1] = FAILS;
    this.levels[literal >> 1] = this.levelStarts.length;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  private backtrack(level: number): void {
    const { trail, levelStarts, values } = this;
    if (levelStarts.length <= level) return;
    for (let at = trail.length - 1; at >= levelStarts[level]; at--) {
      const literal = trail[at];
      values[literal] = UNSET;
      values[literal ^ 1] = UNSET;
      this.phases[literal >> 1] = literal & 1;
      this.order.offer(literal >> 1);
    }
    trail.length = levelStarts[level];
    levelStarts.length = level;
    this.propagated = trail.length;
  }

  private attach(literals: readonly number[], glue: number): number {
    const clause = this.used;
    this.used += HEADER + literals.length;
    if (this.used > this.store.length) {
      const larger = new Int32Array(2 * this.used);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[clause] = literals.length;
    this.store[clause + 1] = glue;
    for (let at = 0; at < literals.length; at++) this.store[clause + HEADER + at] = literals[at];
    this.watch(clause);
    return clause;
  }

  private watch(clause: number): void {
    const first = this.store[clause + HEADER];
    const second = this.store[clause + HEADER + 1];
    this.watches[first].push(clause, second);
    this.watches[second].push(clause, first);
  }

  /** Returns a clause that fails, if one does. A clause that implies a literal has it first. */
  private propagate(): number {
    const { store, values, watches, trail } = this;
    let conflict = NO_CLAUSE;
    while (this.propagated < trail.length && conflict === NO_CLAUSE) {
      const failed = trail[this.propagated++] ^ 1;
      const list = watches[failed];
      let kept = 0;
      this.effort++;
      for (let at = 0; at < list.length; at += 2) {
        const clause = list[at];
        let other = list[at + 1];
        if (values[other] !== HOLDS && conflict === NO_CLAUSE) {
          const first = clause + HEADER;
          other = store[first] ^ store[first + 1] ^ failed;
          if (values[other] !== HOLDS) {
            const end = first + store[clause];
            let spare = first + 2;
            while (spare < end && values[store[spare]] === FAILS) spare++;
            store[first] = other;
            if (spare < end) {
              store[first + 1] = store[spare];
              store[spare] = failed;
              watches[store[first + 1]].push(clause, other);
              continue;
            }
            store[first + 1] = failed;
            if (values[other] === FAILS) conflict = clause;
            else this.assign(other, clause);
          }
        }
        list[kept++] = clause;
        list[kept++] = other;
      }
      while (list.length > kept) list.pop();
    }
    return conflict;
  }

  /** Resolves the conflict back to one literal of its level, and jumps to where the clause so learnt implies its negation. */
  private learn(conflict: number): void {
    const { store, seen, levels, trail } = this;
    const earlier: number[] = [];
    let [clause, open, at] = [conflict, 0, trail.length];
    do {
      for (let place = clause === conflict ? 0 : 1; place < store[clause]; place++) {
        const literal = store[clause + HEADER + place];
        const variable = literal >> 1;
        if (seen[variable] || levels[variable] === 0) continue;
        seen[variable] = 1;
        this.order.bump(variable);
        if (levels[variable] === this.levelStarts.length) open++;
        else earlier.push(literal);
      }
      do at--;
      while (!seen[trail[at] >> 1]);
      seen[trail[at] >> 1] = 0;
      clause = this.reasons[trail[at] >> 1];
    } while (--open > 0);

    const marked = [...earlier];
    const needed = earlier.filter((literal) => !this.followsFromSeen(literal, marked, 0));
    for (const literal of marked) seen[literal >> 1] = 0;
    needed.sort((a, b) => levels[b >> 1] - levels[a >> 1]);
    const learnt = [trail[at] ^ 1, ...needed];
    const glue = new Set(learnt.map((literal) => levels[literal >> 1])).size;
    this.backtrack(needed.length > 0 ? levels[needed[0] >> 1] : 0);
    this.assign(learnt[0], needed.length > 0 ? this.attach(learnt, glue) : NO_CLAUSE);
    this.order.decay();
  }

  /** `seen` is 1 for a variable that is in the clause or follows from it, and -1 for one that is known not to. */
  private followsFromSeen(literal: number, marked: number[], depth: number): boolean {
    const { store, seen } = this;
    const clause = this.reasons[literal >> 1];
    if (clause === NO_CLAUSE || depth > DEEPEST_MINIMISING) return false;
    for (let place = 1; place < store[clause]; place++) {
      const cause = store[clause + HEADER + place];
      if (this.levels[cause >> 1] === 0) continue;
      if (seen[cause >> 1] === 0) {
        seen[cause >> 1] = this.followsFromSeen(cause, marked, depth + 1) ? 1 : -1;
        marked.push(cause);
      }
      if (seen[cause >> 1] < 0) return false;
    }
    return true;
  }

  /** Now and then it also drops the worse half of what was learnt. */
  private restart(): void {
    this.backtrack(0);
    if (this.sinceCleaning < CONFLICTS_PER_CLEANING) return;
    this.sinceCleaning = 0;
    const glues: number[] = [];
    for (let clause = 0; clause < this.used; clause += HEADER + this.store[clause])
      if (this.store[clause + 1] > LASTING_GLUE) glues.push(this.store[clause + 1]);
    this.keepClauses(Math.max(LASTING_GLUE, (glues.sort((a, b) => a - b)[glues.length >> 1] ?? 0) - 1));
  }

  /** Keeps the clauses up to this glue that are not yet satisfied, and whose variables all still exist. */
  private keepClauses(mostGlue: number): void {
    const { store, values, used } = this;
    for (const list of this.watches) while (list.length > 0) list.pop();
    this.used = 0;
    for (let clause = 0, end = 0; clause < used; clause = end) {
      end = clause + HEADER + store[clause];
      let isKept = store[clause + 1] <= mostGlue;
      for (let at = clause + HEADER; at < end && isKept; at++)
        isKept = store[at] < values.length && values[store[at]] !== HOLDS;
      if (!isKept) continue;
      const moved = this.used;
      for (let at = clause; at < end; at++) store[this.used++] = store[at];
      this.watch(moved);
    }
    this.propagated = 0;
  }
}
