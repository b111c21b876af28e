// The subroutines that look up, allocate, free and compact numbers.
import type { Steps } from "../../blocks/control/microprogram.js";
import {
  add,
  and,
  concat,
  dataRegister,
  equal,
  HIGH,
  isZero,
  LOW,
  less,
  mux,
  not,
  or,
  resize,
  type Signal,
  shiftUp,
  subtract,
  when,
} from "../../netlist/index.js";
import { decrement, increment, type Machine } from "./machine.js";

/** Does `body` for the second record, and for the first too unless it is the second's turn. */
function fill<Record>(machine: Machine, records: [Record, Record], body: (record: Record) => void): void {
  when(not(machine.second), () => body(records[0]));
  body(records[1]);
}

/** Receives a handle, and fills an operand's record. */
function lookUp(machine: Machine): Steps {
  const { heap, flow, geometry, word, a, b } = machine;
  const handle = resize(word, geometry.countBits);
  const reject = (): void => {
    machine.fail("badHandle");
    flow.leave();
  };
  return {
    look_up: () => machine.receive(),
    look_up_pointer: () => {
      const width = Math.max(word.width, handle.width);
      const isIssued = less(resize(word, width), resize(heap.handles, width));
      fill(machine, [a, b], (operand) => operand.handle.set(handle));
      heap.read(handle, "pointer");
      when(or(not(isIssued), and(heap.hasPending, equal(handle, heap.pending))), reject);
    },
    look_up_descriptor: () => {
      heap.scan.set(heap.value);
      heap.read(heap.value, "base");
      when(not(heap.flag), reject);
    },
    look_up_base: () => {
      fill(machine, [a, b], (operand) => operand.base.set(heap.value));
      heap.read(heap.scan, "words");
    },
    look_up_words: () => {
      machine.outer.set(heap.value);
      fill(machine, [a, b], (operand) => operand.unit?.set(heap.flag));
      heap.read(heap.scan, "digits");
    },
    look_up_digits: () => {
      fill(machine, [a, b], (operand) => {
        operand.length.set(concat(machine.outer, heap.digitValue));
        operand.negative.set(heap.flag);
      });
      flow.leave();
    },
  };
}

/** Finds `need` words and a handle for a target: the first garbage that fits, else new space, else space after compaction. */
function allocate(machine: Machine): Steps {
  const { heap, flow, geometry, need } = machine;
  const { scan, floor, handles, freeHandle } = heap;
  const compacted = dataRegister("compacted", 1);
  const needsPointer = equal(freeHandle, handles).named("needs_pointer");
  const pointersAfter = add(handles, 0, needsPointer);
  const leavesPointers = (descriptor: Signal): Signal => not(less(shiftUp(descriptor, 2), pointersAfter));
  const passOver = (): void => {
    decrement(scan);
    flow.goTo("allocate_scan");
  };
  return {
    allocate: () => {
      compacted.set(0);
      scan.set(heap.highestGarbage);
      machine.goIf(or(isZero(heap.garbage), not(leavesPointers(floor))), "allocate_new");
    },
    allocate_scan: () => {
      heap.read(scan, "owner");
      machine.goIf(less(scan, floor), "allocate_new");
    },
    allocate_if_garbage: () => {
      heap.read(scan, "base");
      when(not(heap.flag), passOver);
    },
    allocate_neighbour: () => {
      heap.base.set(heap.value);
      heap.read(add(scan, 1), "base");
    },
    allocate_if_fits: () => {
      const end = mux(equal(add(scan, 1), heap.ceiling), heap.digitCeiling, heap.value);
      when(less(subtract(end, heap.base), need), passOver, () => {
        decrement(heap.garbage);
        flow.goTo("allocate_handle");
      });
    },
    allocate_new: () => {
      const [descriptor, base] = [subtract(floor, 1), subtract(heap.digitFloor, need)];
      const isAllowed = geometry.longest < geometry.words ? less(need, geometry.longest + 1) : HIGH;
      scan.set(descriptor);
      heap.base.set(base);
      when(and(isAllowed, not(less(heap.digitFloor, need)), not(isZero(floor)), leavesPointers(descriptor)), () => {
        floor.set(descriptor);
        heap.digitFloor.set(base);
        flow.goTo("allocate_handle");
      });
    },
    allocate_no_room: () => {
      compacted.set(1);
      when(
        compacted,
        () => {
          machine.fail("outOfMemory");
          flow.leave();
        },
        () => flow.call("compact", "allocate_new"),
      );
    },
    allocate_handle: () => {
      heap.read(freeHandle, "pointer");
      heap.write(scan, "base", heap.base);
      fill(machine, [machine.result, machine.remainder], (target) => {
        target.handle.set(freeHandle);
        target.base.set(heap.base);
        target.descriptor.set(scan);
      });
    },
    allocate_owner: () => heap.write(scan, "owner", freeHandle),
    allocate_pointer: () => {
      heap.write(freeHandle, "pointer", scan, HIGH);
      handles.set(pointersAfter);
      freeHandle.set(mux(needsPointer, pointersAfter, heap.value));
      flow.leave();
    },
  };
}

/** Frees `heap.handle`, and leaves its block as garbage. */
function free({ heap, flow }: Machine): Steps {
  return {
    free: () => heap.read(heap.handle, "pointer"),
    free_block: () => {
      heap.write(heap.value, "owner", heap.handle, HIGH);
      increment(heap.garbage);
      when(or(isZero(heap.garbage), less(heap.highestGarbage, heap.value)), () => heap.highestGarbage.set(heap.value));
    },
    free_pointer: () => {
      heap.write(heap.handle, "pointer", heap.freeHandle);
      heap.freeHandle.set(heap.handle);
      flow.leave();
    },
  };
}

/** Walks down the descriptors, and moves each live number up, in a block shrunk to its length. */
function compact(machine: Machine): Steps {
  const { heap, flow, geometry, issue, index, outer, result } = machine;
  const { scan, floor, digitFloor } = heap;
  // There is no garbage to remember meanwhile.
  const oldFloor = heap.highestGarbage;
  const unit = geometry.shortcuts ? dataRegister("moves_unit", 1) : undefined;
  return {
    compact: () => {
      oldFloor.set(floor);
      floor.set(heap.ceiling);
      scan.set(heap.ceiling);
      digitFloor.set(heap.digitCeiling);
      heap.garbage.set(0);
    },
    compact_next: () => {
      decrement(scan);
      heap.read(subtract(scan, 1), "owner");
      when(equal(scan, oldFloor), flow.leave);
    },
    compact_if_live: () => {
      heap.handle.set(heap.value);
      heap.read(scan, "words");
      when(
        heap.flag,
        () => flow.goTo("compact_next"),
        () => decrement(floor),
      );
    },
    compact_words: () => {
      outer.set(heap.value);
      unit?.set(heap.flag);
      heap.write(floor, "words", heap.value, unit && heap.flag);
      heap.read(scan, "digits");
    },
    compact_digits: () => {
      index.set(geometry.keptWords(concat(outer, heap.digitValue), unit ?? LOW));
      heap.write(floor, "digits", heap.digitValue, heap.flag);
      heap.read(scan, "base");
    },
    compact_owner: () => {
      heap.base.set(heap.value);
      digitFloor.set(subtract(digitFloor, index));
      heap.write(floor, "owner", heap.handle);
    },
    compact_base: () => {
      heap.write(floor, "base", digitFloor);
      // The message that ran out of room has already looked these up.
      for (const { handle, base } of [machine.a, machine.b, result])
        when(equal(handle, heap.handle), () => base.set(digitFloor));
      when(equal(result.handle, heap.handle), () => result.descriptor.set(floor));
    },
    compact_pointer: () => {
      heap.write(heap.handle, "pointer", floor, HIGH);
      machine.goIf(or(equal(digitFloor, heap.base), geometry.shortcuts ? isZero(index) : LOW), "compact_next");
    },
    compact_load: () => {
      issue.load("a", { base: heap.base }, subtract(index, 1));
      decrement(index);
    },
    compact_store: () => {
      issue.store("a", digitFloor, index);
      flow.goTo("compact_load");
      machine.goIf(isZero(index), "compact_next");
    },
  };
}

export function storageRoutines(machine: Machine): Steps[] {
  return [lookUp, allocate, free, compact].map((routine) => routine(machine));
}
