// What known tools get wrong, and the forms of RTL that steer them past it. None of this depends on `--no-keep`.

import { isWiring } from "../../netlist/expansion.js";
import type { Module, Signal } from "../../netlist/graph.js";
import { choicesOf } from "../../netlist/name-hints.js";

/** The nodes whose bits a signal is made of. */
function sourcesOf(signal: Signal): Signal[] {
  if (!isWiring(signal)) return signal.owner ? [signal] : [];
  return [...new Set([...new Set(signal.args)].flatMap(sourcesOf))];
}

/** What a register copies, if it does nothing else but hold. */
function copiedBy(register: Signal): Signal[] {
  const choices = choicesOf(register.args[0]).filter((choice) => choice !== register);
  return choices.length === 1 ? sourcesOf(choices[0]) : [];
}

const isDataRegister = ({ op }: Signal): boolean => op.kind === "register" && op.reset === undefined;

export class Pitfalls {
  private readonly signedFactors = new Set<Signal>();

  constructor(
    private readonly module: Module,
    private readonly isTop: boolean,
  ) {
    for (const { op, args } of module.nodes)
      if (op.kind === "multiply" && op.signed)
        for (const source of args.flatMap(sourcesOf)) this.signedFactors.add(source);
    for (const source of this.signedFactors)
      if (isDataRegister(source)) for (const copied of copiedBy(source)) this.signedFactors.add(copied);
  }

  /** Yosys moves a sum in front of a product into a Xilinx DSP's pre-adder, and extends its operands as they are declared. */
  needsSignedOperands(sum: Signal): boolean {
    return this.signedFactors.has(sum) && sum.args[2].value === 0n;
  }

  /**
   * Yosys drops the enable of three or more flip-flops in a row when it makes a Xilinx shift register of them
   * (YosysHQ/yosys 6058). It leaves those of a kept process alone. A row may go on in another module.
   */
  needsKeptProcess(register: Signal): boolean {
    const { device } = this.module.target.options;
    const { enable, args } = register;
    if ((device && device !== "xilinx7") || !(enable || choicesOf(args[0]).includes(register))) return false;
    const isFromOutside = (signal: Signal): boolean => signal.op.kind === "input" && !this.isTop;
    const followsOne = (source: Signal, ranks: number): boolean => {
      if (source.op.kind === "tap") return !enable || source.args[0].args.includes(enable);
      if (isFromOutside(source)) return !enable || isFromOutside(enable);
      if (!isDataRegister(source) || source.enable !== enable) return false;
      return ranks === 1 || copiedBy(source).some((earlier) => followsOne(earlier, ranks - 1));
    };
    return copiedBy(register).some((source) => followsOne(source, 2));
  }

  /** Yosys loses the product, or crashes, when it packs registers on both sides of an iCE40 DSP's adder. It packs no kept one. */
  needsKeptNet(register: Signal): boolean {
    if (this.module.target.options.device !== "ice40-up" || !isDataRegister(register)) return false;
    return copiedBy(register).some(({ op }) => op.kind === "multiply");
  }

  /**
   * Verilator, up to 5.026, loses an inversion when it optimises a tree of one-bit XORs that has some inside it. A
   * comparison is no part of such a tree.
   */
  needsComparison({ width, args }: Signal): boolean {
    return width === 1 && args.flatMap(sourcesOf).some(({ op }) => op.kind === "not");
  }
}
