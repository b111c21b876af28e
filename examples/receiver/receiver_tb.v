// Sends a carrier, then halves it and advances it by a quarter turn. The receiver must see both changes.
module receiver_tb;
  localparam real TURN = 6.283185307179586;
  reg clk = 0, rst = 1;
  reg [7:0] sample = 0;
  reg [9:0] first_phase, step;
  wire [9:0] amplitude, phase;
  integer clock = 0;

  receiver dut (.clk(clk), .rst(rst), .tuning(16'h2000), .sample(sample), .amplitude(amplitude), .phase(phase));

  // A carrier of `size` / 128 mixes down to half of that, which is 2 * size in the amplitude's last places.
  task send(input integer size, input real lead);
    begin
      repeat (64) begin
        sample = size * $cos(TURN * (clock / 8.0 + lead));
        #1 clk = 1;
        #1 clk = 0;
        clock = clock + 1;
      end
      if (!rst && (amplitude >= 2 * size - 3 && amplitude <= 2 * size + 3) !== 1'b1)
        $fatal(1, "FAIL: amplitude %0d", amplitude);
    end
  endtask

  initial begin
    send(0, 0.0);
    rst = 0;
    send(100, 0.0);
    first_phase = phase;
    send(50, 0.25);
    step = phase - first_phase;
    if ((step >= 252 && step <= 260) !== 1'b1) $fatal(1, "FAIL: phase step %0d", step);
    $display("PASS: amplitude %0d, phase step %0d of 1024", amplitude, step);
    $finish;
  end
endmodule
