// Random circuits for property tests. Each node is built twice: in the IR, and as plain arithmetic that knows nothing of it.
import fc from "fast-check";
import { Random } from "../math/random.js";
import * as ir from "../netlist/index.js";

export const INPUTS = { a: 7, b: 4, c: 1, d: 12 };

const cut = (width, value) => BigInt.asUintN(width, value);
const bit = (condition) => (condition ? 1n : 0n);
const node = (signal, value) => ({ signal, value: (env) => cut(signal.width, value(env)) });
const sized = (x, width) => node(ir.resize(x.signal, width), x.value);
const bitwise = (build, apply) => (x, y) => node(build(x.signal, y.signal), (env) => apply(x.value(env), y.value(env)));

/** Each takes two nodes of one width, a single bit, and a number. */
const COMBINATIONAL = [
  bitwise(ir.and, (p, q) => p & q),
  bitwise(ir.or, (p, q) => p | q),
  bitwise(ir.xor, (p, q) => p ^ q),
  bitwise(ir.equal, (p, q) => bit(p === q)),
  bitwise(ir.less, (p, q) => bit(p < q)),
  bitwise(ir.multiply, (p, q) => p * q),
  (x) => node(ir.not(x.signal), (env) => ~x.value(env)),
  (x) => node(ir.anySet(x.signal), (env) => bit(x.value(env) !== 0n)),
  (x) => node(ir.allSet(x.signal), (env) => bit(cut(x.signal.width, ~x.value(env)) === 0n)),
  (x) => node(ir.parity(x.signal), (env) => BigInt(x.value(env).toString(2).split("1").length - 1)),
  (x, y, s) => node(ir.mux(s.signal, x.signal, y.signal), (env) => (s.value(env) ? x : y).value(env)),
  (x, _, s) => node(ir.gated(s.signal, x.signal), (env) => s.value(env) * x.value(env)),
  (x, y, s) => node(ir.add(x.signal, y.signal, s.signal), (env) => x.value(env) + y.value(env) + s.value(env)),
  (x, y, s) => node(ir.subtract(x.signal, y.signal, s.signal), (env) => x.value(env) - y.value(env) - s.value(env)),
  (x, _, __, n) => node((n % 2 ? ir.add : ir.subtract)(x.signal, 1), (env) => x.value(env) + (n % 2 ? 1n : -1n)),
  (x, _, __, n) =>
    node(ir.constant(x.signal.width, cut(x.signal.width, BigInt((n % 5) - 2))), () => BigInt((n % 5) - 2)),
  (x, y) => node(ir.concat(x.signal, y.signal), (env) => (x.value(env) << BigInt(y.signal.width)) | y.value(env)),
  (x, _, __, n) =>
    node(ir.signExtend(x.signal, x.signal.width + (n % 4)), (env) => BigInt.asIntN(x.signal.width, x.value(env))),
  (x, _, __, n) =>
    node(x.signal.slice(x.signal.width - 1, n % x.signal.width), (env) => x.value(env) >> BigInt(n % x.signal.width)),
  (x, y, _, n) => {
    const z = sized(y, 1 + (n % 5));
    const signedValue = (w, env) => BigInt.asIntN(w.signal.width, w.value(env));
    return node(ir.multiply(x.signal, z.signal, true), (env) => signedValue(x, env) * signedValue(z, env));
  },
  (x, y, _, n) => {
    const by = sized(y, 1 + (n % 4));
    const shift = n % 8 < 4 ? ir.shiftLeft : ir.shiftRight;
    return node(shift(x.signal, by.signal), (env) =>
      n % 8 < 4 ? x.value(env) << by.value(env) : x.value(env) >> by.value(env),
    );
  },
  (x, y, s) => {
    const index = ir.concat(s.signal, x.signal.bit(0));
    const choices = (env) => [y.value(env), ~x.value(env), 1n, 1n];
    const signal = ir.select(index, [y.signal, ir.not(x.signal), ir.constant(x.signal.width, 1)]);
    return node(signal, (env) => choices(env)[Number(2n * s.value(env) + (x.value(env) & 1n))]);
  },
  (x, y) => {
    const late = ir.wire("late", x.signal.width);
    const signal = ir.and(late, y.signal);
    late.drive(x.signal);
    return node(signal, (env) => x.value(env) & y.value(env));
  },
  (x, y, s) => {
    const { width } = x.signal;
    const cell = ir.defineModule("part", { p: width, q: width, pick: 1 }, ({ p, q, pick }) => ({
      sum: ir.add(p, q),
      chosen: ir.mux(pick, p, q),
      spare: pick,
    }));
    const { sum, chosen } = ir.instantiate(cell, { p: x.signal, q: y.signal, pick: s.signal });
    return node(ir.xor(sum, chosen), (env) => (x.value(env) + y.value(env)) ^ (s.value(env) ? x : y).value(env));
  },
];

const index = fc.nat(999);
export const netlistRecipes = fc.array(fc.record({ kind: index, x: index, y: index, s: index, n: index }), {
  minLength: 1,
  maxLength: 40,
  size: "max",
});

function grow(pool, { kind, x, y, s, n }) {
  const recent = (number) => pool[pool.length - 1 - (number % Math.min(pool.length, number % 2 ? 5 : 99))];
  const first = sized(recent(x), Math.min(recent(x).signal.width, 13));
  const build = () =>
    COMBINATIONAL[kind % COMBINATIONAL.length](first, sized(recent(y), first.signal.width), sized(recent(s), 1), n);
  const made = n % 3 === 0 ? ir.block("outer", () => (n % 2 === 0 ? ir.block("inner", build) : build())) : build();
  if (n % 5 < 2)
    made.signal.named(n % 5 ? "word" : `named${pool.length}`, made.signal.width === 1 ? pool.length : undefined);
  const id = pool.length;
  pool.push({ signal: made.signal, value: (env) => (env.memo[id] ??= made.value(env)) });
}

/** A module, and a function that gives its outputs for each clock's inputs in turn, from reset. */
export function randomNetlist(recipe, { clocked = false } = {}) {
  let outputs = [];
  let nextState = () => ({});
  const module = ir.defineModule("random", INPUTS, (inputs) => {
    const registers = clocked ? { count: ir.controlRegister("count", 5, 9), flag: ir.controlRegister("flag") } : {};
    const pool = Object.entries({ ...inputs, ...registers }).map(([name, signal]) => node(signal, (env) => env[name]));
    for (const step of recipe) grow(pool, step);
    outputs = Object.entries({ y: pool.at(-1), z: pool.at(-2), w: pool[pool.length >> 1] });
    if (clocked) {
      const [p, q, s, t] = [sized(pool.at(-1), 5), sized(pool.at(-3), 5), sized(pool.at(-2), 1), sized(pool.at(-4), 2)];
      ir.when(
        s.signal,
        () =>
          ir.match(t.signal, [
            [0, () => registers.count.set(p.signal)],
            [3, () => registers.count.set(q.signal)],
          ]),
        () => registers.flag.set(p.signal.bit(0)),
      );
      ir.when(inputs.c, () => registers.flag.set(1));
      nextState = (env) => ({
        count: (s.value(env) ? [p, undefined, undefined, q][t.value(env)]?.value(env) : undefined) ?? env.count,
        flag: env.c ? 1n : s.value(env) ? env.flag : p.value(env) & 1n,
      });
      outputs.push(["state", node(ir.concat(registers.count, registers.flag), (env) => 2n * env.count + env.flag)]);
    }
    return Object.fromEntries(outputs.map(([name, { signal }]) => [name, signal]));
  });
  const expected = (rows) => {
    let state = { count: 9n, flag: 0n };
    return rows.map((row) => {
      const env = { ...row, ...state, memo: [] };
      state = nextState(env);
      return Object.fromEntries(outputs.map(([name, { value }]) => [name, value(env)]));
    });
  };
  return { module, expected };
}

export function randomRows(count) {
  const random = new Random(count);
  return Array.from({ length: count }, () =>
    Object.fromEntries(Object.entries(INPUTS).map(([name, width]) => [name, random.word(width)])),
  );
}
