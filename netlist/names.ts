const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** Reserved in Verilog-2005 or SystemVerilog-2017, or by Icarus and Verilator themselves. */
const KEYWORDS = words(`accept_on alias always always_comb always_ff always_latch and assert assign assume automatic
  before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class
  clocking cmos config const constraint context continue cover covergroup coverpoint cross deassign default defparam
  design disable dist do edge else end endcase endchecker endclass endclocking endconfig endfunction endgenerate
  endgroup endinterface endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable
  endtask enum event eventually expect export extends extern final first_match for force foreach forever fork forkjoin
  function generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir
  include initial inout input inside instance int integer interconnect interface intersect join join_any join_none
  large let liblist library local localparam logic longint macromodule mailbox matches medium modport module nand
  negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos
  posedge primitive priority process program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect
  pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on release repeat
  restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared
  semaphore sequence shortint shortreal showcancelled signed small soft solve specify specparam static std string strong
  strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time
  timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0
  unsigned until until_with untyped use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while
  wildcard wire with within wone wor wreal xnor xor`);

/** Legal Verilog names that Verilator warns about, because it translates to C++. */
export const CPP_WORDS = words(`abort alignas alignof and_eq asm auto bit_vector bitand bitor catch cdecl char char16_t
  char32_t compl complex concept const_cast const_iterator const_reference constexpr decltype delete deque double
  dynamic_cast explicit false far float friend goto huge inline interrupt iterator list long map multimap multiset
  mutable namespace near noexcept not_eq nullptr operator or_eq override pascal private public queue reference register
  requires sc_clock sc_in sc_inout sc_out sc_signal sensitive sensitive_neg sensitive_pos set short sizeof stack
  static_assert static_cast switch synchronized template thread_local throw true try type_info typeid typename uint16_t
  uint32_t uint8_t using vector volatile wchar_t xor_eq`);

/** Every module gets these as it needs them, so no signal may take them. */
const CLOCK_AND_RESET_NAMES = words("clk rst rst_n");

const RESERVED = new Set([...KEYWORDS, ...CPP_WORDS, ...CLOCK_AND_RESET_NAMES]);

/** Whether an identifier is one that no inner signal should have. */
export function isReserved(name: string): boolean {
  return RESERVED.has(name);
}

/** `carryIn` is `carry_in`, or has another separator. */
export function snakeCase(key: string, separator = "_"): string {
  return key.replace(/[A-Z]/g, (capital) => separator + capital.toLowerCase());
}

/** A block's name, less the numbers that tell it from its like. A unit's top block is "core". */
export function stemOf({ name, parent }: { name: string; parent?: object }): string {
  if (!parent && name.endsWith("_core")) return "core";
  return name.replace(/(_s\d+)+$/, "").replace(/[\d_]+$/, "") || name;
}

/** Why `name` cannot stand in Verilog, or undefined if it can. */
export function nameFault(name: string): string | undefined {
  if (!/^[A-Za-z_][A-Za-z0-9_]*$/.test(name)) {
    return "is no Verilog identifier (letters, digits and _, with no digit first)";
  }
  if (KEYWORDS.has(name)) return "is a Verilog or SystemVerilog keyword";
  if (CLOCK_AND_RESET_NAMES.has(name)) return "is reserved for the clock and reset ports";
  return undefined;
}
