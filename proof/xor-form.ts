// The XOR normal form: each signal as the XOR of products of at most two inputs. It decides binary-field multipliers.

import { type Aig, NODE } from "./aig.js";

/** Terms in rising order. Each is `high * PAIR + low` for two input nodes, where node 0 stands for none. */
type Form = Float64Array;
const PAIR = 2 ** 26;
const [ZERO, ONE] = [new Float64Array(0), Float64Array.of(0)];
const MOST_TERMS = 1 << 20;

function formSum(a: Form, b: Form): Form {
  const sum = new Float64Array(a.length + b.length);
  let [i, j, size] = [0, 0, 0];
  while (i < a.length && j < b.length) {
    if (a[i] < b[j]) sum[size++] = a[i++];
    else if (b[j] < a[i]) sum[size++] = b[j++];
    else [i, j] = [i + 1, j + 1];
  }
  while (i < a.length) sum[size++] = a[i++];
  while (j < b.length) sum[size++] = b[j++];
  return sum.subarray(0, size);
}

/** Undefined above degree two. */
function formProduct(a?: Form, b?: Form): Form | undefined {
  if (a?.length === 0 || b?.length === 0) return ZERO;
  if (!a || !b) return undefined;
  if (a.at(-1) === 0 || b.at(-1) === 0) return a.at(-1) === 0 ? b : a;
  if (a[a.length - 1] >= PAIR || b[b.length - 1] >= PAIR || a.length * b.length > MOST_TERMS) return undefined;
  const terms = new Float64Array(a.length * b.length);
  let size = 0;
  for (const x of a)
    for (const y of b)
      terms[size++] = x === y || x === 0 || y === 0 ? Math.max(x, y) : Math.max(x, y) * PAIR + Math.min(x, y);
  size = 0;
  for (const term of terms.sort()) {
    if (size > 0 && terms[size - 1] === term) size--;
    else terms[size++] = term;
  }
  return terms.subarray(0, size);
}

/** Whether the goal's form is 0. A signal of a higher degree has no form, but an AND with 0 still clears it. */
export function isZeroInXorForm(aig: Aig, goal: number): boolean {
  const cone = aig.cone([goal]);
  const lastReader = new Int32Array(aig.size);
  for (const node of cone) for (const literal of aig.operands[node]) lastReader[literal >> 1] = node;
  const forms = new Map<number, Form | undefined>();
  const plus = (a?: Form, b?: Form): Form | undefined => a && b && formSum(a, b);
  const formOf = (literal: number): Form | undefined =>
    literal & 1 ? plus(forms.get(literal >> 1), ONE) : forms.get(literal >> 1);
  for (const node of cone) {
    const [kind, [a, b, c]] = [aig.kinds[node], aig.operands[node].map(formOf)];
    if (kind === NODE.INPUT) forms.set(node, node === 0 ? ZERO : Float64Array.of(node));
    else if (kind === NODE.AND) forms.set(node, formProduct(a, b));
    else forms.set(node, kind === NODE.XOR ? plus(a, b) : plus(formProduct(a, plus(b, c)), c));
    for (const literal of aig.operands[node]) if (lastReader[literal >> 1] === node) forms.delete(literal >> 1);
  }
  return formOf(goal)?.length === 0;
}
