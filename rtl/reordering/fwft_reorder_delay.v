// Step: swaps two bits of the beat number, with one delay line of 2^HIGH - 2^LOW beats.
//
// A beat that must leave early bypasses the line, while the one that it overtakes goes through the
// line a second time. That bypass is a combinational path from input to output.

`default_nettype none

module fwft_reorder_delay #(
    parameter LANES     = 1,  // samples per beat
    parameter SIDE_BITS = 2,  // bits of the sideband: see fwft_sideband_delay
    parameter WIDTH     = 8,  // bits per real or imaginary component
    parameter HIGH      = 3,  // the higher of the two bits
    parameter LOW       = 0,  // the lower one
    parameter RAM_WORDS = 0   // the clocks of the delay line that are in a RAM, or 0
) (
    input  wire clk,
    input  wire rst,
    input  wire ce,

    input  wire [SIDE_BITS-1:0] in_side,
    input  wire [LANES*2*WIDTH-1:0] in_data,

    output wire [SIDE_BITS-1:0] out_side,
    output wire [LANES*2*WIDTH-1:0] out_data
);

  generate
    if (LANES < 1 || (LANES & (LANES - 1)) != 0) begin : g_illegal
      illegal_parameter_LANES_must_be_a_power_of_two u_stop ();
    end else if (SIDE_BITS < 2) begin : g_illegal
      illegal_parameter_SIDE_BITS_must_be_at_least_2 u_stop ();
    end else if (LOW < 0 || LOW >= HIGH) begin : g_illegal
      illegal_parameter_LOW_must_be_from_0_to_below_HIGH u_stop ();
    end
  endgenerate

  localparam DELAY = (1 << HIGH) - (1 << LOW);

  wire [HIGH:0] in_count;
  wire [HIGH:0] unused_out_count;

  fwft_block_timer #(
      .SIDE_BITS(SIDE_BITS),
      .BITS     (HIGH + 1),
      .DELAY    (DELAY)
  ) u_timer (
      .clk      (clk),
      .rst      (rst),
      .ce       (ce),
      .in_side  (in_side),
      .in_count (in_count),
      .out_side (out_side),
      .out_count(unused_out_count)
  );

  wire bypass = in_count[HIGH] && !in_count[LOW];
  wire [LANES*2*WIDTH-1:0] delayed;

  fwft_delay #(
      .WIDTH    (LANES * 2 * WIDTH),
      .DEPTH    (DELAY),
      .RAM_WORDS(RAM_WORDS)
  ) u_delay (
      .clk     (clk),
      .rst     (rst),
      .ce      (ce),
      .in_data (bypass ? delayed : in_data),
      .out_data(delayed)
  );

  assign out_data = bypass ? in_data : delayed;

endmodule

`default_nettype wire
