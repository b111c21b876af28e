// Management memory. Pointer words grow upward from address 0, and descriptors downward from the top, in the same order
// as their blocks in digit memory. A word is a value and a flag:
//
//   pointer   flag: live       value: the descriptor's index; if not live, the next free handle
//   base                       value: the block's lowest address
//   owner     flag: garbage    value: the handle
//   words     flag: 1 or -1    value: the whole words of the length
//   digits    flag: negative   value: the length's remaining digits
import { ceilLog2 } from "../../math/bits.js";
import { range } from "../../math/lists.js";
import {
  addressWidth,
  concat,
  constant,
  controlRegister,
  dataRegister,
  LOW,
  memory,
  resize,
  rom,
  type Signal,
  shiftDown,
  type Variable,
  variable,
  zeros,
} from "../../netlist/index.js";
import type { Geometry } from "./geometry.js";

const FIELDS = ["base", "owner", "words", "digits"] as const;
/** A pointer word is found by its handle, and the others by their descriptor's index. */
type Field = "pointer" | (typeof FIELDS)[number];

const DESCRIPTOR_WORDS = FIELDS.length;

export class Heap {
  /** The word that the latest `read` asked for, from the step after it. */
  readonly flag: Signal;
  readonly value: Signal;
  readonly digitValue: Signal;
  /** The set-up register: the logarithms of the sizes in use. */
  readonly digitLog: Variable;
  readonly managementLog: Variable;
  /** One past the highest word of digit memory, and one past the highest descriptor. */
  readonly digitCeiling: Signal;
  readonly ceiling: Signal;
  /** The lowest of each that is in use. */
  readonly digitFloor: Variable;
  readonly floor: Variable;
  /** The number of pointer words. */
  readonly handles: Variable;
  /** The latest freed handle. The list ends at `handles`, which stays as it is until the list is empty. */
  readonly freeHandle: Variable;
  /** How many blocks are garbage, and a descriptor that none of theirs lies above. */
  readonly garbage: Variable;
  readonly highestGarbage: Variable;
  /** The remainder that REM has not yet claimed. */
  readonly hasPending = controlRegister("has_pending");
  readonly pending: Variable;
  /** The handle, descriptor and block that a routine is working on. */
  readonly handle: Variable;
  readonly scan: Variable;
  readonly base: Variable;
  private readonly reading = variable("management_read", LOW);
  private readonly writing = variable("management_write", LOW);
  private readonly readAddress: Variable;
  private readonly writeAddress: Variable;
  private readonly written: Variable;

  constructor({ words, countBits, digitBits }: Geometry) {
    const installed = ceilLog2(words);
    const sizeOf = (log: Signal): Signal =>
      rom(
        log,
        countBits,
        range(installed + 1).map((power) => Math.min(2 ** power, words)),
      );
    this.digitLog = controlRegister("digit_log", 5, installed);
    this.managementLog = controlRegister("management_log", 5, installed);
    this.digitCeiling = sizeOf(this.digitLog).named("digit_ceiling");
    this.ceiling = shiftDown(sizeOf(this.managementLog).named("management_size"), 2);
    this.digitFloor = controlRegister("digit_floor", countBits, words);
    this.floor = controlRegister("descriptor_floor", countBits, Math.floor(words / DESCRIPTOR_WORDS));
    [this.handles, this.freeHandle, this.garbage] = ["handles", "free_handle", "garbage"].map((name) =>
      controlRegister(name, countBits),
    );
    [this.highestGarbage, this.pending, this.handle, this.scan, this.base] = [
      ...["highest_garbage", "pending", "handle", "scan", "block_base"],
    ].map((name) => dataRegister(name, countBits));

    const valueBits = Math.max(addressWidth(words + 1), digitBits);
    this.readAddress = variable("management_read_address", zeros(addressWidth(words)));
    this.writeAddress = variable("management_write_address", zeros(addressWidth(words)));
    this.written = variable("management_write_data", zeros(valueBits + 1));
    const [data] = memory("management_memory", {
      depth: words,
      write: { enable: this.writing, address: this.writeAddress, data: this.written },
      reads: [{ address: this.readAddress, enable: this.reading }],
      registeredRead: true,
    });
    this.flag = data.msb;
    this.value = resize(data.slice(valueBits - 1, 0), countBits);
    this.digitValue = data.slice(digitBits - 1, 0);
  }

  private addressOf(index: Signal, field: Field): Signal {
    const address = field === "pointer" ? index : concat(index, constant(2, FIELDS.indexOf(field)));
    return resize(address, this.readAddress.width);
  }

  read(index: Signal, field: Field): void {
    this.reading.set(1);
    this.readAddress.set(this.addressOf(index, field));
  }

  write(index: Signal, field: Field, value: Signal, flag: Signal = LOW): void {
    this.writing.set(1);
    this.writeAddress.set(this.addressOf(index, field));
    this.written.set(concat(flag, resize(value, this.written.width - 1)));
  }
}
