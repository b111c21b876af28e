// Five carry-save numbers, with two read ports and one write port. A pass reads the same word of two of them, so each
// is a small RAM of its own with one combinational read.
import { and, concat, equal, gated, memory, not, type Signal, select, xor, zeroExtend } from "../../netlist/index.js";
import type { CarrySaveWord } from "./word-datapath.js";

/** A swap exchanges U with W and C with D, which differ in the lowest bit of their numbers. */
export const REGISTERS = ["u", "w", "c", "d", "p"] as const;
export type Register = (typeof REGISTERS)[number];
export const REGISTER_BITS = 3;

export interface RegisterFilePorts {
  words: number;
  /** The word that is read and written, and the one after it. */
  index: Signal;
  nextIndex: Signal;
  topWord: Signal;
  swapped: Signal;
  reads: readonly Signal[];
  write: { enable: Signal; register: Signal; data: CarrySaveWord };
}

/** Each word that is read has the overlap bit on top: bit 0 of the next word, so that halving takes no extra clock. */
export function registerFile({
  words,
  index,
  nextIndex,
  topWord,
  swapped,
  reads,
  write,
}: RegisterFilePorts): CarrySaveWord[] {
  const renamed = (register: Signal): Signal =>
    xor(register, zeroExtend(and(swapped, not(register.msb)), REGISTER_BITS));
  const { sum, carry } = write.data;
  const target = renamed(write.register).named("write_bank");
  const banks = REGISTERS.map((name, number) => {
    const enable = and(write.enable, equal(target, number)).named(`write_${name}`);
    const ram = (part: string, address: Signal, data: Signal): Signal =>
      memory(part, { depth: Math.max(words, 2), write: { enable, address: index, data }, reads: [{ address }] })[0];
    return concat(ram("overlap", nextIndex, concat(carry.bit(0), sum.bit(0))), ram("bank", index, concat(carry, sum)));
  });
  return reads.map((register, port) => {
    const [sums, carries, overlap] = select(renamed(register), banks).named(`read${port}`).split(sum.width);
    const [sumAbove, carryAbove] = gated(not(topWord), overlap).named(`overlap${port}`).bits();
    return { sum: concat(sumAbove, sums), carry: concat(carryAbove, carries) };
  });
}
