// The command loop, the short messages, and the frame around every arithmetic operation.
import type { Steps } from "../../blocks/control/microprogram.js";
import { ceilLog2 } from "../../math/bits.js";
import { BUS_BITS, type Message } from "../../models/cascade.js";
import {
  add,
  and,
  anySet,
  concat,
  constant,
  equal,
  gated,
  isZero,
  less,
  match,
  mux,
  not,
  type Signal,
  shiftUp,
  when,
  zeros,
} from "../../netlist/index.js";
import { type Machine, OPCODE_BITS, opcodeOf } from "./machine.js";
import { Shortcuts } from "./shortcuts.js";

type Routes = Partial<Record<Message, string>>;

function route(machine: Machine, routes: Routes): void {
  const entries = Object.entries(routes) as [Message, string][];
  match(
    machine.opcode,
    entries.map(([message, step]) => [opcodeOf(message), () => machine.flow.goTo(step)]),
  );
}

function release({ heap, flow }: Machine, handle: Signal, resume?: string): void {
  heap.handle.set(handle);
  flow.call("free", resume);
}

function commandLoop(machine: Machine, shortcuts?: Shortcuts): Steps {
  const { flow, heap, a, b } = machine;
  const finish = (): void => flow.goTo("idle");
  const sendSign = ({ length, negative }: { length: Signal; negative: Signal }, next: string): void =>
    machine.send(concat(negative, anySet(length)), () => flow.goTo(next));
  return {
    idle: () =>
      machine.receive((command) => {
        const isWellFormed = isZero(command.slice(BUS_BITS - 3, OPCODE_BITS));
        machine.opcode.set(gated(isWellFormed, command.slice(OPCODE_BITS - 1, 0)));
        machine.future.set(command.msb);
        machine.destroys.set(command.bit(BUS_BITS - 2));
        machine.error.set(0);
        machine.second.set(0);
      }),
    decode: () => {
      const takesHandles = machine.is(
        ...(["destroy", "save", "assim", "sign", "digits", "compare"] as const),
        ...(["neg", "add", "sub", "mul", "div", "sqrt", "gcd"] as const),
      );
      when(takesHandles, () => flow.call("look_up", "second_operand"));
      route(machine, {
        create: "create",
        restore: "restore",
        rem: "rem",
        gc: "gc",
        setreg: "setreg",
        getreg: "getreg",
      });
    },
    bad_command: () => machine.fail("badCommand"),
    send_handle: () => machine.sendOrError(machine.result.handle, finish),

    second_operand: () => {
      machine.second.set(1);
      when(machine.is("add", "sub", "mul", "div", "gcd", "compare"), () => flow.call("look_up"));
    },
    dispatch: () => {
      machine.second.set(0);
      machine.cursor.set(mux(less(a.length, b.length), b.length, a.length));
      shortcuts?.decide();
      flow.goTo("reserve");
      route(machine, { destroy: "destroy", sign: "sign", save: "count", assim: "count", digits: "count" });
      machine.goIf(machine.failed, "refuse");
    },
    refuse: () => {
      flow.goTo("send_handle");
      route(machine, { destroy: "idle", digits: "refuse_twice" });
    },
    refuse_twice: () => machine.sendOrError(machine.result.handle, () => flow.goTo("send_handle")),

    destroy: () => release(machine, a.handle, "idle"),
    sign: () => sendSign(a, "idle"),
    compare_wait: () => {},
    compare_send: () => sendSign(machine.datapath.measured, "destroy_a"),
    gc: () => flow.call("compact", "idle"),
    rem: () => {
      machine.result.handle.set(heap.pending);
      heap.hasPending.set(0);
      when(not(heap.hasPending), () => machine.fail("noRemainder"));
      flow.goTo("send_handle");
    },
  };
}

function setupRegister(machine: Machine): Steps {
  const { flow, heap, word, lastError } = machine;
  const installed = constant(5, ceilLog2(machine.geometry.words));
  const [digitLog, managementLog] = [word.slice(4, 0), word.slice(9, 5)].map((log) =>
    mux(less(log, installed), log, installed),
  );
  return {
    getreg: () =>
      machine.send(concat(lastError, zeros(2), heap.managementLog, heap.digitLog), () => {
        lastError.set(0);
        flow.goTo("idle");
      }),
    setreg: () => machine.receive(() => flow.call("compact")),
    setreg_sizes: () => {
      const isSame = and(equal(digitLog, heap.digitLog), equal(managementLog, heap.managementLog));
      when(
        and(equal(heap.floor, heap.ceiling), not(isSame)),
        () => {
          heap.digitLog.set(digitLog);
          heap.managementLog.set(managementLog);
        },
        () => flow.goTo("idle"),
      );
    },
    setreg_restart: () => {
      heap.floor.set(heap.ceiling);
      heap.digitFloor.set(heap.digitCeiling);
      heap.handles.set(0);
      heap.freeHandle.set(0);
      flow.goTo("idle");
    },
  };
}

/** Checks and allocates, so that every error is known before a future is sent. `cursor` starts as the longer length. */
function reservation(machine: Machine, shortcuts?: Shortcuts): Steps {
  const { flow, heap, geometry, a, b, need, cursor, result } = machine;
  const wordsThrough = (position: Signal): Signal => add(geometry.wordOf(position), 1);
  const allocate = (words: Signal): void => {
    need.set(words);
    flow.call("allocate", "reserved");
  };
  const refuseIf = (condition: Signal, fault: "divisionByZero" | "negativeRadicand"): void =>
    when(condition, () => {
      machine.fail(fault);
      flow.goTo("send_handle");
    });
  return {
    reserve: () => {
      need.set(wordsThrough(cursor));
      when(machine.is("add", "sub"), () => flow.call("allocate", "reserved"));
      route(machine, {
        ...{ compare: "add", neg: "reserve_copy", mul: "reserve_product" },
        ...{ div: "reserve_quotient", sqrt: "reserve_root", gcd: "reserve_gcd" },
      });
      if (shortcuts) when(shortcuts.applies, () => allocate(shortcuts.need));
    },
    reserve_copy: () => allocate(geometry.wordsFor(a.length)),
    reserve_product: () => need.set(geometry.wordOfSum(a.length, b.length)),
    reserve_product_top: () => allocate(add(need, 1)),
    reserve_quotient: () => {
      cursor.set(geometry.difference(a.length, b.length));
      refuseIf(isZero(b.length), "divisionByZero");
    },
    reserve_quotient_top: () => {
      cursor.set(gated(not(cursor.msb), geometry.next(cursor)));
      flow.goTo("reserve_through_cursor");
    },
    reserve_root: () => {
      cursor.set(geometry.next(cursor));
      refuseIf(a.negative, "negativeRadicand");
    },
    reserve_root_half: () => cursor.set(geometry.half(cursor)),
    reserve_root_top: () => cursor.set(geometry.next(cursor)),
    reserve_through_cursor: () => allocate(wordsThrough(cursor)),
    // Three buffers. A remainder of either sign may be a digit longer than its divisor, and is the next divisor.
    reserve_gcd: () => cursor.set(geometry.next(cursor)),
    reserve_gcd_buffer: () => need.set(wordsThrough(cursor)),
    reserve_gcd_buffers: () => allocate(add(need, shiftUp(need, 1))),

    reserved: () => {
      machine.second.set(1);
      machine.goIf(not(machine.is("div", "sqrt")), "promise");
      machine.goIf(machine.failed, "send_handle");
    },
    // The remainder's allocation may compact, which must leave the result its whole block.
    keep_words: () => heap.write(result.descriptor, "words", need),
    keep_digits: () => {
      heap.write(result.descriptor, "digits", zeros(1));
      when(machine.is("div"), () => need.set(wordsThrough(b.length)));
      if (shortcuts) when(shortcuts.applies, () => need.set(0));
      flow.call("allocate");
    },
    reserved_remainder: () => machine.goIf(not(machine.failed), "promise"),
    abandon: () => release(machine, result.handle, "send_handle"),
  };
}

function operation(machine: Machine, shortcuts?: Shortcuts): Steps {
  const { flow, heap, a, b, result, future, destroys } = machine;
  const compute = (): void => {
    flow.goTo("add");
    route(machine, { mul: "multiply", div: "divide", sqrt: "root", gcd: "gcd" });
    if (shortcuts) machine.goIf(shortcuts.applies, "copy");
  };
  return {
    promise: () => when(future, () => machine.send(result.handle, compute), compute),
    ...machine.record("computed", result),
    deliver: () => when(not(future), () => machine.send(result.handle)),
    replace_remainder: () =>
      when(machine.is("div", "sqrt"), () => {
        heap.pending.set(machine.remainder.handle);
        heap.hasPending.set(1);
        when(heap.hasPending, () => release(machine, heap.pending));
      }),
    destroy_a: () =>
      when(
        destroys,
        () => release(machine, a.handle),
        () => flow.goTo("idle"),
      ),
    destroy_b: () =>
      when(
        equal(a.handle, b.handle),
        () => flow.goTo("idle"),
        () => release(machine, b.handle, "idle"),
      ),
  };
}

export function messageRoutines(machine: Machine): Steps[] {
  const shortcuts = machine.geometry.shortcuts ? new Shortcuts(machine) : undefined;
  return [
    commandLoop(machine, shortcuts),
    setupRegister(machine),
    reservation(machine, shortcuts),
    operation(machine, shortcuts),
    shortcuts?.steps() ?? {},
  ];
}
