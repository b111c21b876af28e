// Runs instructions with known results through the execute stage: at full speed, then under stalls, and around flushes.
module execute_tb;
  reg clk = 0, rst = 1, flush = 0, in_valid = 0, out_ready = 1, stalls = 0;
  reg [31:0] instruction = 0, rs1 = 0, rs2 = 0, rs3 = 0;
  wire in_ready, out_valid, rd_is_float, jump;
  wire [31:0] result, target;
  wire [4:0] rd, fflags;

  localparam [31:0] PC = 32'h1000;
  localparam [2:0] NEAREST = 3'd0, TO_ZERO = 3'd1, DOWN = 3'd2, DYNAMIC = 3'd7;
  localparam [4:0] INVALID = 5'd16, BY_ZERO = 5'd8, INEXACT = 5'd1;
  localparam [31:0] ONE = 32'h3f800000, TWO = 32'h40000000, THREE = 32'h40400000, MINUS = 32'h80000000, NAN = 32'h7fc00000;

  execute stage (
    .clk(clk), .rst(rst), .flush(flush),
    .in_valid(in_valid), .in_ready(in_ready), .pc(PC), .instruction(instruction),
    .rs1(rs1), .rs2(rs2), .rs3(rs3), .frm(DOWN),
    .out_valid(out_valid), .out_ready(out_ready), .result(result), .rd(rd), .rd_is_float(rd_is_float),
    .fflags(fflags), .jump(jump), .target(target)
  );

  always #5 clk = !clk;
  always @(posedge clk) out_ready <= !stalls || $random % 3 == 0;

  // Each entry is {jump, rd_is_float, rd, fflags, value}. The value of a jump is its target, and a branch that is not
  // taken has none.
  reg [43:0] expected [0:255];
  integer sent = 0, received = 0, errors = 0;
  wire [43:0] wanted = expected[received];
  wire [43:0] actual = {jump, rd_is_float, rd, fflags, jump ? target : wanted[31:0] === 32'bx ? 32'bx : result};
  always @(posedge clk)
    if (out_valid && out_ready && !flush) begin
      if (received >= sent || actual !== wanted) begin
        $display("result %0d is %h, not %h", received, actual, wanted);
        errors = errors + 1;
      end
      received <= received + 1;
    end

  task issue(input [31:0] word, input [31:0] a, b, c, input [43:0] answer);
    begin
      {in_valid, instruction, rs1, rs2, rs3} <= {1'b1, word, a, b, c};
      @(posedge clk);
      while (!in_ready) @(posedge clk);
      expected[sent] = answer;
      sent = sent + 1;
      in_valid <= 0;
    end
  endtask

  // Each of these writes another register, so that a result out of order shows.
  task integer_op(input [6:0] funct7, input [2:0] funct3, input [31:0] a, b, value);
    issue({funct7, 10'd0, funct3, sent[4:0], 7'h33}, a, b, 0, {2'b00, sent[4:0], 5'd0, value});
  endtask

  task float_op(input [4:0] funct5, input unsigned_form, input [2:0] funct3, input [31:0] a, b,
                input is_float, input [31:0] value, input [4:0] flags);
    issue({funct5, 6'd0, unsigned_form, 5'd0, funct3, sent[4:0], 7'h53}, a, b, 0, {1'b0, is_float, sent[4:0], flags, value});
  endtask

  task fused_op(input [6:0] opcode, input [31:0] value);
    issue({20'd0, sent[4:0], opcode}, TWO, THREE, ONE, {2'b01, sent[4:0], 5'd0, value});
  endtask

  task drain;
    while (received < sent) @(posedge clk);
  endtask

  task discard;
    begin
      repeat (3) @(posedge clk);
      flush <= 1;
      @(posedge clk);
      flush <= 0;
      sent = received;
    end
  endtask

  task all_instructions;
    begin
      issue(32'hfff08293, 10, 0, 0, {2'b00, 5'd5, 5'd0, 32'd9});             // addi x5, x1, -1
      issue(32'h123452b7, 0, 0, 0, {2'b00, 5'd5, 5'd0, 32'h12345000});       // lui x5, 0x12345
      issue(32'h00001297, 0, 0, 0, {2'b00, 5'd5, 5'd0, 32'h2000});           // auipc x5, 1
      issue(32'h0020a423, 64, 0, 0, {2'b00, 5'd0, 5'd0, 32'd72});            // sw x2, 8(x1)
      issue(32'h0040a287, 64, 0, 0, {2'b01, 5'd5, 5'd0, 32'd68});            // flw f5, 4(x1)
      issue(32'hfe20cee3, -1, 1, 0, {2'b10, 5'd0, 5'd0, PC - 32'd4});        // blt x1, x2, -4
      issue(32'hfe20eee3, -1, 1, 0, {2'b00, 5'd0, 5'd0, 32'bx});             // bltu x1, x2, -4
      issue(32'h010000ef, 0, 0, 0, {2'b10, 5'd1, 5'd0, PC + 32'd16});        // jal x1, 16
      issue(32'h003080e7, 64, 0, 0, {2'b10, 5'd1, 5'd0, 32'd66});            // jalr x1, 3(x1)
      integer_op(7'h20, 0, 5, 7, -2);                                        // sub
      integer_op(7'h20, 5, -16, 2, -4);                                      // sra
      integer_op(7'h00, 2, -1, 1, 1);                                        // slt
      integer_op(7'h01, 0, -3, 7, -21);                                      // mul
      integer_op(7'h01, 1, -1, -1, 0);                                       // mulh
      integer_op(7'h01, 2, -1, -1, -1);                                      // mulhsu
      integer_op(7'h01, 3, -1, -1, -2);                                      // mulhu
      integer_op(7'h01, 4, -7, 2, -3);                                       // div
      integer_op(7'h01, 4, MINUS, -1, MINUS);                                // div that overflows
      integer_op(7'h01, 5, 7, 0, -1);                                        // divu by zero
      integer_op(7'h01, 6, -7, 2, -1);                                       // rem
      integer_op(7'h01, 7, -7, 2, 1);                                        // remu
      float_op(5'b00000, 0, NEAREST, ONE, TWO, 1, THREE, 0);                 // fadd
      float_op(5'b00001, 0, DYNAMIC, ONE, ONE, 1, MINUS, 0);                 // fsub: -0 when rounding down
      float_op(5'b00010, 0, NEAREST, TWO, THREE, 1, 32'h40c00000, 0);        // fmul
      float_op(5'b00011, 0, NEAREST, ONE, THREE, 1, 32'h3eaaaaab, INEXACT);  // fdiv
      float_op(5'b00011, 0, DYNAMIC, ONE, THREE, 1, 32'h3eaaaaaa, INEXACT);
      float_op(5'b00011, 0, NEAREST, ONE, 0, 1, 32'h7f800000, BY_ZERO);
      float_op(5'b01011, 0, NEAREST, TWO, 0, 1, 32'h3fb504f3, INEXACT);      // fsqrt
      fused_op(7'h43, 32'h40e00000);                                         // fmadd: 2 * 3 + 1
      fused_op(7'h47, 32'h40a00000);                                         // fmsub
      fused_op(7'h4b, 32'hc0a00000);                                         // fnmsub
      fused_op(7'h4f, 32'hc0e00000);                                         // fnmadd
      float_op(5'b00100, 0, 1, ONE, ONE, 1, MINUS | ONE, 0);                 // fsgnjn
      float_op(5'b00101, 0, 1, NAN, TWO, 1, TWO, 0);                         // fmax
      float_op(5'b10100, 0, 1, NAN, TWO, 0, 0, INVALID);                     // flt
      float_op(5'b10100, 0, 2, MINUS, 0, 0, 1, 0);                           // feq
      float_op(5'b11100, 0, 1, MINUS, 0, 0, 8, 0);                           // fclass
      float_op(5'b11000, 0, TO_ZERO, 32'hc0200000, 0, 0, -2, INEXACT);       // fcvt.w.s of -2.5
      float_op(5'b11010, 1, NEAREST, -1, 0, 1, 32'h4f800000, INEXACT);       // fcvt.s.wu
      float_op(5'b11100, 0, 0, NAN, 0, 0, NAN, 0);                           // fmv.x.w
      float_op(5'b11110, 0, 0, 5, 0, 1, 5, 0);                               // fmv.w.x
      drain;
    end
  endtask

  initial begin
    @(posedge clk) rst <= 0;
    all_instructions;
    float_op(5'b00011, 0, NEAREST, ONE, THREE, 1, 0, 0);  // A division that is flushed must never complete.
    discard;
    float_op(5'b00011, 0, NEAREST, THREE, ONE, 1, THREE, 0);
    drain;
    integer_op(7'h01, 5, -1, 3, 0);
    discard;
    integer_op(7'h01, 5, 9, 3, 3);
    stalls = 1;
    all_instructions;
    repeat (50) @(posedge clk);
    if (errors == 0) $display("PASS: %0d instructions", received);
    else $fatal(1, "FAIL: %0d errors", errors);
    $finish;
  end

  initial #100000 $fatal(1, "FAIL: the stage hangs");
endmodule
