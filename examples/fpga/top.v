// Squares each byte in GF(2^8), and counts in BCD how many of the squares have their top bit set.
module top (
  input wire clk,
  input wire rst,
  input wire byte_valid,
  output wire byte_ready,
  input wire [7:0] byte_in,
  output reg [15:0] count
);
  wire square_valid;
  wire [7:0] square;
  wire [15:0] next_count;

  squarer u_squarer (
    .clk(clk), .rst(rst),
    .in_valid(byte_valid), .in_ready(byte_ready), .a(byte_in), .b(byte_in),
    .out_valid(square_valid), .out_ready(1'b1), .y(square)
  );

  counter u_counter (.a(count), .b(16'd0), .cin(square[7]), .sub(1'b0), .y(next_count), .cout());

  always @(posedge clk) begin
    if (rst) count <= 16'd0;
    else if (square_valid) count <= next_count;
  end
endmodule
