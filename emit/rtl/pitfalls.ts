// What known tools get wrong, and the forms of RTL that steer them past it. None of this depends on `--no-keep`.

import { bitLength } from "../../math/bits.js";
import { groupBy, range } from "../../math/lists.js";
import { productRange, type Range, sumRange, wordRange } from "../../math/range.js";
import { isWiring } from "../../netlist/expansion.js";
import type { MemoryShape, Module, Scope, Signal } from "../../netlist/graph.js";
import { usedBits } from "../../netlist/liveness.js";
import type { DeviceName } from "../../targets/target.js";
import type { FlipFlop, TracedBit, TracedOperator, TracedWord } from "./traced-bits.js";
import { isConstant, ONE, TracedDesign, ZERO } from "./traced-bits.js";

const PRE_ADDER_BITS = 25;
const ICE40_ADDER_BITS = 32;
const ICE40_FACTOR_BITS = 16;
const SAFE_RAM_BITS = 36;
const DEEPEST_LUT_RAM = 32;

const withoutRepeatedSign = (word: TracedWord): TracedWord =>
  word.slice(0, word.findLastIndex((bit) => bit !== word.at(-1)) + 2);

/** The values that a word can take, by its constant bits and its repeated top bit. */
function rangeOf(word: TracedWord, signed: boolean): Range {
  const bits = signed ? withoutRepeatedSign(word) : word;
  return sumRange(
    bits.map((bit, index) => {
      const weight = (signed && index === bits.length - 1 ? -1n : 1n) << BigInt(index);
      if (isConstant(bit)) return bit === ONE ? { min: weight, max: weight } : { min: 0n, max: 0n };
      return weight < 0n ? { min: weight, max: 0n } : { min: 0n, max: weight };
    }),
  );
}

/** The values of a sum or a product if it did not wrap round, as inside a DSP block. */
function exactRangeOf({ node: { op }, operands }: TracedOperator, signed: boolean): Range {
  const [a, b] = operands.map((word) => rangeOf(word, signed));
  if (op.kind === "multiply") return productRange(a, b);
  return sumRange([a, op.kind === "add" ? b : { min: -b.max, max: -b.min }]);
}

const isSigned = ({ node: { op } }: TracedOperator): boolean => op.kind === "multiply" && op.signed;
const isProduct = (operator?: TracedOperator): boolean => operator?.node.op.kind === "multiply";

/** A word, and what it was one and two registers earlier: a DSP block takes in that many. */
function historyOf(word: TracedWord): TracedWord[] {
  const earlier = (bits: TracedWord): TracedWord => bits.map((bit) => bit.loads ?? bit);
  return [word, earlier(word), earlier(earlier(word))];
}

/** How many of a word's low bits are those of a result, and the values that the word can then hold, if the rest extend them. */
function readingOf(word: TracedWord, { result }: TracedOperator): { width: number; holds?: Range } {
  const differs = word.findIndex((bit, index) => bit !== result[index]);
  const width = differs < 0 ? word.length : differs;
  const signed = word[width] !== ZERO;
  const isExtended = word.slice(width).every((bit) => bit === (signed ? word[width - 1] : ZERO));
  return { width, holds: isExtended && width > 0 ? wordRange({ width, signed }) : undefined };
}

const isWithin = ({ min, max }: Range, outer?: Range): boolean => !!outer && min >= outer.min && max <= outer.max;

const rootOf = (scope?: Scope): Scope | undefined => (scope?.parent ? rootOf(scope.parent) : scope);

/** Whether an argument of a node has a bit of a node that passes the test. */
function readsAny({ args }: Signal, test: (source: Signal) => boolean): boolean {
  return args.some(
    (arg, index) => (index === 0 || arg !== args[index - 1]) && (isWiring(arg) ? readsAny(arg, test) : test(arg)),
  );
}

const isTap = ({ op }: Signal): boolean => op.kind === "tap";
const NEVER_INVERSIONS = new Set(["input", "register", "add", "subtract", "multiply"]);
const WORD_GATES = new Set(["and", "or", "xor", "not"]);
const GATES = new Set(["and", "or", "xor", "mux"]);

/** Whether a bit of a node could be an inversion, once a tool has split words and folded the constants that cells give. */
function mayBeInversion(node: Signal): boolean {
  if (NEVER_INVERSIONS.has(node.op.kind)) return false;
  return node.width > 1 || !GATES.has(node.op.kind) || readsAny(node, isTap);
}

export class Pitfalls {
  private readonly signedSums = new Set<Signal>();
  private readonly unsignedSums = new Set<Signal>();
  private readonly paddedSums = new Set<Signal>();
  private readonly keptProcesses = new Set<Signal>();
  private readonly shieldedProducts = new Set<Signal>();
  private readonly keptNets = new Set<Signal>();
  private readonly veiledBits = new Map<Signal, Set<number>[]>();
  /** By a module's top block, and a node's `id`. */
  private usedBits?: Map<Scope | undefined, bigint[]>;

  constructor(private readonly top: Module) {
    const [xilinx, ice40] = [this.mayMeet("xilinx7"), this.mayMeet("ice40-up")];
    if (!(xilinx || ice40) || (top.target.arithmetic === "gates" && !top.clocked)) return;
    const { operators, flipFlops } = new TracedDesign(top);
    const products = operators.filter(isProduct);
    const sums = operators.filter(({ node }) => node.op.kind === "add");
    for (const sum of sums) this.guardPostAdder(sum, ice40);
    this.guardRepeatedSigns(flipFlops);
    if (ice40) {
      this.guardIce40Registers(products, sums, flipFlops);
      for (const product of products) this.guardIce40Factors(product);
    }
    if (!xilinx) return;
    for (const product of products) for (const factor of product.operands) this.guardPreAdder(product, factor);
    this.breakShiftRegisters(flipFlops, products);
  }

  /** The sum is written with signed operands, so that a DSP block's pre-adder extends them rightly. */
  needsSignedOperands(sum: Signal): boolean {
    return this.signedSums.has(sum) && !this.needsPadding(sum);
  }

  /** The sum gets a spare bit below its lowest, which keeps it out of DSP blocks and costs no logic. */
  needsPadding(sum: Signal): boolean {
    return this.paddedSums.has(sum) || (this.signedSums.has(sum) && this.unsignedSums.has(sum));
  }

  /** The product is inverted twice, which keeps the register behind it out of the DSP block and costs no logic. */
  needsShield(product: Signal): boolean {
    return this.shieldedProducts.has(product);
  }

  /** For each factor, its bits that are ANDed with a 1 which Yosys finds to be constant only once it has mapped the product. */
  veiledBitsOf(product: Signal): readonly ReadonlySet<number>[] | undefined {
    return this.veiledBits.get(product);
  }

  /** Why a node's expression is not the plain one. */
  remarkOn(node: Signal): string | undefined {
    if (this.needsPadding(node))
      return "Bit 0 is spare: it keeps Yosys from moving this sum into a DSP block, wrongly.";
    if (this.veiledBits.has(node))
      return "|(~{x, 1'b0}) is 1. It keeps Yosys from dropping the top bit of a factor in an iCE40's DSP block.";
    const bit = this.loneBitOf(node);
    return bit === undefined
      ? undefined
      : `Only bit ${bit} is read. Verilator 5.006 may select it wrongly from the plain form.`;
  }

  needsKeptProcess(register: Signal): boolean {
    return this.keptProcesses.has(register);
  }

  needsKeptNet(node: Signal): boolean {
    return this.keptNets.has(node);
  }

  /**
   * Verilator, up to 5.026, inverts twice when it optimises a tree of one-bit XORs that has an inversion inside it. It
   * builds such trees across wires and modules, but a comparison is no part of one.
   */
  needsComparison(xor: Signal): boolean {
    return xor.width === 1 && (rootOf(xor.scope) !== this.top.top || readsAny(xor, mayBeInversion));
  }

  /**
   * Its trees also take in a gate on words of which one bit is read, and may then test the wrong bit. This is that bit,
   * which is written as a test of the masked word.
   */
  loneBitOf({ op, width, scope, id }: Signal): number | undefined {
    if (width === 1 || !WORD_GATES.has(op.kind)) return undefined;
    this.usedBits ??= new Map([...usedBits(this.top)].map(([module, used]) => [module.top, used]));
    const used = this.usedBits.get(rootOf(scope))?.[id] ?? 0n;
    return used !== 0n && (used & (used - 1n)) === 0n ? bitLength(used) - 1 : undefined;
  }

  /** Yosys miswires the upper ninth bits of a Xilinx block RAM with 72-bit words, so a wide memory is written as banks. */
  widestBank({ width, depth }: MemoryShape): number {
    return this.mayMeet("xilinx7") && depth > DEEPEST_LUT_RAM ? SAFE_RAM_BITS : width;
  }

  /** RTL for no device may meet any family's synthesis. */
  private mayMeet(device: DeviceName): boolean {
    return (this.top.target.options.device ?? device) === device;
  }

  /**
   * Yosys moves a sum in front of a product into a Xilinx DSP's pre-adder, which extends the operands as they are declared
   * and does not wrap round where the sum does.
   */
  private guardPreAdder(product: TracedOperator, factor: TracedWord): void {
    for (const word of historyOf(isSigned(product) ? factor : [...factor, ZERO]).slice(0, 2)) {
      for (const [sum, bits] of groupBy(new Set(word), ({ operator }) => operator)) {
        if (!sum || isProduct(sum) || bits.length > PRE_ADDER_BITS) continue;
        const lacksLowBits = sum.result.indexOf(bits[0]) > word.indexOf(bits[0]);
        if (lacksLowBits) continue;
        const { width, holds } = readingOf(word, sum);
        const isWhole = width === sum.result.length && sum.operands[2][0] === ZERO;
        if (isWhole && isWithin(exactRangeOf(sum, false), holds)) this.unsignedSums.add(sum.node);
        else if (isWhole && isWithin(exactRangeOf(sum, true), holds)) this.signedSums.add(sum.node);
        else this.paddedSums.add(sum.node);
      }
    }
  }

  /**
   * Yosys moves a sum behind a product into the DSP block, which adds the whole product, even where the RTL cuts it short
   * or extends it otherwise. An iCE40's carry out bypasses the block's register.
   */
  private guardPostAdder(sum: TracedOperator, ice40: boolean): void {
    for (const word of sum.operands.slice(0, 2).flatMap(historyOf)) {
      const product = word[0].operator;
      if (!product || !isProduct(product) || word[0] !== product.result[0]) continue;
      const { width, holds } = readingOf(word, product);
      const isAltered = width < word.length && holds && !isWithin(exactRangeOf(product, isSigned(product)), holds);
      const carriesOut = ice40 && sum.result.findLastIndex((bit) => bit !== ZERO) === ICE40_ADDER_BITS;
      if (isAltered || carriesOut) this.paddedSums.add(sum.node);
    }
  }

  /**
   * Yosys moves a register that holds a product's sign bit twice into the DSP block, and leaves the second copy with no
   * driver.
   */
  private guardRepeatedSigns(flipFlops: readonly FlipFlop[]): void {
    const repeatsSign = (word: TracedWord): boolean => word.at(-1)?.pattern === word.at(-2)?.pattern;
    for (const { node, output } of flipFlops) {
      const product = output.loads?.operator;
      if (!product || !isProduct(product)) continue;
      const isHeldTwice = (output.flipFlops ?? []).filter((other) => other.node === node).length > 1;
      const isSpare = output.loads === product.result.at(-1) && isSigned(product) && product.operands.some(repeatsSign);
      if (isHeldTwice || isSpare) this.shieldedProducts.add(product.node);
    }
  }

  /**
   * Yosys loses the product, or crashes, when it packs two registers in a row behind an iCE40 DSP's multiplier, or one
   * register into two blocks. It looks no further than a kept net.
   */
  private guardIce40Registers(products: TracedOperator[], sums: TracedOperator[], flipFlops: FlipFlop[]): void {
    const isFromProduct = (word: TracedWord): boolean => historyOf(word).some(([bit]) => isProduct(bit.operator));
    const adders = sums.filter(({ operands }) => operands.some(isFromProduct));
    const inBlocks = new Set([...products, ...adders]);
    const keep = ({ loads, flipFlops = [] }: TracedBit): void => {
      if (loads?.operator && inBlocks.has(loads.operator)) for (const { node } of flipFlops) this.keptNets.add(node);
    };
    for (const { operands } of products) operands.flat().forEach(keep);
    for (const { operands } of adders)
      for (const side of [0, 1]) if (isFromProduct(operands[1 - side])) operands[side].forEach(keep);
    for (const { output } of flipFlops)
      if (
        output.loads?.flipFlops?.some(({ enable }) => enable === undefined) &&
        isProduct(output.loads.loads?.operator)
      )
        keep(output.loads);
  }

  /**
   * Yosys 0.23 drops a factor's low zeros, and cuts the rest into 16-bit pieces for an iCE40's DSP blocks. Where the top
   * two bits of an unsigned piece are the same signal, or both 1, it takes one for a sign extension and loses it.
   */
  private guardIce40Factors(product: TracedOperator): void {
    const { node, operands } = product;
    operands.forEach((factor, side) => {
      const bits = isSigned(product) ? withoutRepeatedSign(factor).slice(0, -1) : factor;
      const lowZeros = bits.findIndex((bit) => bit !== ZERO);
      // Yosys may know of fewer zeros than we do.
      for (const low of node.args[side].owner ? range(lowZeros + 1) : [lowZeros])
        for (let top = low + ICE40_FACTOR_BITS - 1; top < bits.length; top += ICE40_FACTOR_BITS) {
          if (bits[top] === ZERO || bits[top].pattern !== bits[top - 1].pattern) continue;
          const veiled = this.veiledBits.get(node) ?? [new Set<number>(), new Set<number>()];
          veiled[side].add(top - 1);
          this.veiledBits.set(node, veiled);
        }
    });
  }

  /**
   * Yosys drops the enable of three or more flip-flops in a row when it makes a Xilinx shift register of them
   * (YosysHQ/yosys 6058). It leaves those of a kept process alone, so one of each three is kept.
   */
  private breakShiftRegisters(flipFlops: readonly FlipFlop[], products: readonly TracedOperator[]): void {
    const enabled = flipFlops.filter((flipFlop) => {
      const { node, output, enable } = flipFlop;
      const isCopy = output.flipFlops?.find((other) => other.node === node) !== flipFlop;
      return enable !== undefined && !isCopy && !("reset" in node.op && node.op.reset !== undefined);
    });
    const byOutput = groupBy(enabled, ({ output }) => output.pattern);
    const isFree = ({ node }: FlipFlop): boolean => !this.keptProcesses.has(node);
    const before = (later: FlipFlop): FlipFlop[] =>
      (later.input === undefined || !isFree(later) ? [] : (byOutput.get(later.input) ?? [])).filter(
        (earlier) =>
          earlier.output !== later.output &&
          isFree(earlier) &&
          (earlier.enable === later.enable || earlier.enable === "inferred" || later.enable === "inferred"),
      );
    // A DSP block takes in two registers before a factor; a kept one would stay beside it, unread.
    const factors = new Set(products.flatMap(({ operands }) => operands.flat()));
    for (const third of enabled)
      for (const first of before(third).flatMap(before))
        if (isFree(third))
          this.keptProcesses.add(
            factors.has(third.output) && first.node.op.kind === "register" ? first.node : third.node,
          );
  }
}
