// The amplitude and the phase of a carrier, at a sample a clock. The carrier is at tuning / 2^16 of the clock.
// The oscillator's latency adds a constant to the phase.
`include "cores.vh"

module receiver (
    input  wire        clk,
    input  wire        rst,
    input  wire [15:0] tuning,
    input  wire [`MIXER_SAMPLE_WIDTH-1:0] sample,
    output wire [`DETECTOR_MAGNITUDE_WIDTH-1:0] amplitude,
    output wire [`DETECTOR_ANGLE_WIDTH-1:0] phase
);
  reg  [15:0] turn;
  wire [`OSCILLATOR_SINE_WIDTH-1:0] sine, cosine;
  wire [`LOW_PASS_X_WIDTH-1:0] mixed_i, mixed_q;
  wire [`LOW_PASS_Y_WIDTH-1:0] i, q;

  always @(posedge clk) turn <= rst ? 16'd0 : turn + tuning;

  oscillator nco (.clk(clk), .en(1'b1), .phase(turn[15-:`OSCILLATOR_PHASE_WIDTH]), .sine(sine), .cosine(cosine));
  mixer mix (.clk(clk), .en(1'b1), .sample(sample), .sine(sine), .cosine(cosine), .i(mixed_i), .q(mixed_q));
  low_pass filter_i (.clk(clk), .rst(rst), .en(1'b1), .x(mixed_i), .y(i));
  low_pass filter_q (.clk(clk), .rst(rst), .en(1'b1), .x(mixed_q), .y(q));
  detector detect (.clk(clk), .en(1'b1), .x(i), .y(q), .magnitude(amplitude), .angle(phase));
endmodule
