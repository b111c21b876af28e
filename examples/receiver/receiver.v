// The amplitude and the phase of a carrier, at a sample a clock. The carrier is at tuning / 2^16 of the clock.
// The oscillator's latency adds a constant to the phase.
module receiver (
    input  wire        clk,
    input  wire        rst,
    input  wire [15:0] tuning,
    input  wire [ 7:0] sample,
    output wire [ 9:0] amplitude,
    output wire [ 9:0] phase
);
  reg  [15:0] turn;
  wire [ 7:0] sine, cosine;
  wire [ 9:0] mixed_i, mixed_q, i, q;

  always @(posedge clk) turn <= rst ? 16'd0 : turn + tuning;

  oscillator nco (.clk(clk), .en(1'b1), .phase(turn[15:6]), .sine(sine), .cosine(cosine));
  mixer mix (.clk(clk), .en(1'b1), .sample(sample), .sine(sine), .cosine(cosine), .i(mixed_i), .q(mixed_q));
  low_pass filter_i (.clk(clk), .rst(rst), .en(1'b1), .x(mixed_i), .y(i));
  low_pass filter_q (.clk(clk), .rst(rst), .en(1'b1), .x(mixed_q), .y(q));
  detector detect (.clk(clk), .en(1'b1), .x(i), .y(q), .magnitude(amplitude), .angle(phase));
endmodule
