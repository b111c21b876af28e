// The execute stage of an in-order RV32IMF processor, around the cores of digitloom.json.
//
// Instructions for one unit follow each other as fast as that unit takes them. One for another unit waits until the
// stage is empty, so results keep their order. Decode has already trapped illegal instructions, and has read each
// source from the register file that the instruction names.
module execute (
  input  wire        clk,
  input  wire        rst,
  input  wire        flush,      // discards everything in the stage; no instruction is taken in this clock

  input  wire        in_valid,
  output wire        in_ready,
  input  wire [31:0] pc,
  input  wire [31:0] instruction,
  input  wire [31:0] rs1,
  input  wire [31:0] rs2,
  input  wire [31:0] rs3,
  input  wire [2:0]  frm,        // the dynamic rounding mode, from fcsr

  output reg         out_valid,
  input  wire        out_ready,
  output reg  [31:0] result,     // for a load or a store, its address
  output reg  [4:0]  rd,         // x0 for a branch or a store
  output reg         rd_is_float,
  output reg  [4:0]  fflags,     // to be ORed into fcsr
  output reg         jump,       // a jump, or a branch that is taken
  output reg  [31:0] target
);
  localparam [6:0] LOAD = 7'h03, LOAD_FP = 7'h07, OP_IMM = 7'h13, AUIPC = 7'h17, STORE = 7'h23, STORE_FP = 7'h27,
                   OP = 7'h33, LUI = 7'h37, OP_FP = 7'h53, BRANCH = 7'h63, JALR = 7'h67, JAL = 7'h6f;
  localparam [1:0] ALU = 2'd0, MUL = 2'd1, DIV = 2'd2, FPU = 2'd3;

  wire [6:0] opcode = instruction[6:0];
  wire [2:0] funct3 = instruction[14:12];
  wire [4:0] funct5 = instruction[31:27];
  wire [4:0] destination = instruction[11:7];

  wire is_fused = opcode[6:4] == 3'b100;
  wire is_move = opcode == OP_FP && funct5[4:2] == 3'b111 && funct3 == 3'd0;  // fmv.x.w and fmv.w.x
  wire is_muldiv = opcode == OP && instruction[25];
  wire [1:0] unit = is_muldiv ? (funct3[2] ? DIV : MUL) : is_fused || (opcode == OP_FP && !is_move) ? FPU : ALU;

  // Issue.
  reg  [1:0] active;     // the unit that has the instructions in flight
  reg  [2:0] in_flight;
  wire [3:0] unit_ready;
  wire may_issue = !flush && (in_flight == 3'd0 || unit == active);
  wire [3:0] offered = in_valid && may_issue ? 4'd1 << unit : 4'd0;
  assign in_ready = may_issue && unit_ready[unit];
  wire issued = in_valid && in_ready;

  always @(posedge clk) begin
    if (rst) active <= ALU;
    else if (issued) active <= unit;
    if (rst || flush) in_flight <= 3'd0;
    else in_flight <= in_flight + {2'd0, issued} - {2'd0, out_valid && out_ready};
  end

  // The base instructions take one clock.
  wire [31:0] imm_i = {{20{instruction[31]}}, instruction[31:20]};
  wire [31:0] imm_s = {{20{instruction[31]}}, instruction[31:25], instruction[11:7]};
  wire [31:0] imm_b = {{20{instruction[31]}}, instruction[7], instruction[30:25], instruction[11:8], 1'b0};
  wire [31:0] imm_j = {{12{instruction[31]}}, instruction[19:12], instruction[20], instruction[30:21], 1'b0};
  wire [31:0] imm_u = {instruction[31:12], 12'd0};
  wire is_store = opcode == STORE || opcode == STORE_FP;
  wire [31:0] address = rs1 + (is_store ? imm_s : imm_i);
  wire [31:0] operand = opcode == OP_IMM ? imm_i : rs2;
  wire less = $signed(rs1) < $signed(operand);
  wire less_unsigned = rs1 < operand;
  wire signed [31:0] arithmetic_shift = $signed(rs1) >>> operand[4:0];
  wire condition = funct3[0] ^ (funct3[2] ? (funct3[1] ? less_unsigned : less) : rs1 == rs2);

  reg [31:0] computed;
  always @* begin
    case (opcode)
      LUI: computed = imm_u;
      AUIPC: computed = pc + imm_u;
      JAL, JALR: computed = pc + 32'd4;
      LOAD, LOAD_FP, STORE, STORE_FP: computed = address;
      OP_FP: computed = rs1;
      default:
        case (funct3)
          3'd0: computed = opcode == OP && instruction[30] ? rs1 - operand : rs1 + operand;
          3'd1: computed = rs1 << operand[4:0];
          3'd2: computed = {31'd0, less};
          3'd3: computed = {31'd0, less_unsigned};
          3'd4: computed = rs1 ^ operand;
          3'd5: computed = instruction[30] ? arithmetic_shift : rs1 >> operand[4:0];
          3'd6: computed = rs1 | operand;
          3'd7: computed = rs1 & operand;
        endcase
    endcase
  end

  reg alu_valid, alu_float, alu_jump;
  reg [4:0] alu_rd;
  reg [31:0] alu_result, alu_target;
  assign unit_ready[ALU] = !alu_valid || out_ready;
  always @(posedge clk) begin
    if (rst || flush) alu_valid <= 1'b0;
    else if (unit_ready[ALU]) alu_valid <= offered[ALU];
    if (unit_ready[ALU]) begin
      alu_result <= computed;
      alu_rd <= is_store || opcode == BRANCH ? 5'd0 : destination;
      alu_float <= opcode == LOAD_FP || (is_move && funct5[1]);
      alu_jump <= opcode == JAL || opcode == JALR || (opcode == BRANCH && condition);
      alu_target <= opcode == JALR ? {address[31:1], 1'b0} : pc + (opcode == JAL ? imm_j : imm_b);
    end
  end

  // mul, mulh, mulhsu and mulhu.
  wire mul_valid, mul_high;
  wire [4:0] mul_rd;
  wire [63:0] product;
  rv_mul multiplier (
    .clk(clk), .rst(rst), .flush(flush),
    .in_valid(offered[MUL]), .in_ready(unit_ready[MUL]), .in_tag({funct3 != 3'd0, destination}),
    .a(rs1), .b(rs2), .a_signed(funct3 != 3'd3), .b_signed(!funct3[1]),
    .out_valid(mul_valid), .out_ready(out_ready), .out_tag({mul_high, mul_rd}), .y(product)
  );

  // div, divu, rem and remu. The core's results for a zero divisor and for overflow are RISC-V's.
  wire div_valid, div_remainder;
  wire [4:0] div_rd;
  wire [31:0] quotient, remainder;
  rv_div divider (
    .clk(clk), .rst(rst), .flush(flush),
    .in_valid(offered[DIV]), .in_ready(unit_ready[DIV]), .in_tag({funct3[1], destination}),
    .a(rs1), .b(rs2), .is_signed(!funct3[0]),
    .out_valid(div_valid), .out_ready(out_ready), .out_tag({div_remainder, div_rd}), .q(quotient), .r(remainder)
  );

  // The F extension, in the order of the core's op.
  reg [4:0] op;
  always @* begin
    if (is_fused) op = 5'd5 + {3'd0, opcode[3:2]};
    else
      case (funct5)
        5'b01011: op = 5'd4;                              // fsqrt
        5'b00100: op = 5'd9 + {2'd0, funct3};             // fsgnj, fsgnjn, fsgnjx
        5'b00101: op = 5'd12 + {2'd0, funct3};            // fmin, fmax
        5'b10100: op = 5'd16 - {2'd0, funct3};            // fle, flt, feq
        5'b11100: op = 5'd17;                             // fclass
        5'b11000: op = 5'd18 + {4'd0, instruction[20]};   // fcvt.w.s, fcvt.wu.s
        5'b11010: op = 5'd20 + {4'd0, instruction[20]};   // fcvt.s.w, fcvt.s.wu
        default: op = funct5;                             // fadd, fsub, fmul, fdiv
      endcase
  end

  wire fpu_valid, fpu_float;
  wire [4:0] fpu_rd, fpu_flags;
  wire [31:0] fpu_result;
  rv_fpu fpu (
    .clk(clk), .rst(rst), .flush(flush),
    .in_valid(offered[FPU]), .in_ready(unit_ready[FPU]), .in_tag({op < 5'd14 || op > 5'd19, destination}),
    .op(op), .a(rs1), .b(rs2), .c(rs3), .rm(funct3 == 3'd7 ? frm : funct3),
    .out_valid(fpu_valid), .out_ready(out_ready), .out_tag({fpu_float, fpu_rd}), .y(fpu_result), .flags(fpu_flags)
  );

  // Completion.
  always @* begin
    {rd_is_float, fflags, jump, target} = {7'd0, alu_target};
    case (active)
      ALU: {out_valid, result, rd, rd_is_float, jump} = {alu_valid, alu_result, alu_rd, alu_float, alu_jump};
      MUL: {out_valid, result, rd} = {mul_valid, mul_high ? product[63:32] : product[31:0], mul_rd};
      DIV: {out_valid, result, rd} = {div_valid, div_remainder ? remainder : quotient, div_rd};
      FPU: {out_valid, result, rd, rd_is_float, fflags} = {fpu_valid, fpu_result, fpu_rd, fpu_float, fpu_flags};
    endcase
  end
endmodule
