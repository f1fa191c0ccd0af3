// Step: the sum and difference of lanes that are STRIDE apart. It is combinational.
//
// Where a sample's position has the bit of MINUS_J_MASK set, the second operand is first multiplied
// by the trivial twiddle -j.

`default_nettype none

module fwft_butterfly_lanes #(
    parameter LANES        = 2,  // samples per beat
    parameter SIDE_BITS    = 2,  // bits of the sideband: see fwft_sideband_delay
    parameter IN_WIDTH     = 8,  // bits per input component
    parameter OUT_WIDTH    = 9,  // bits per output component
    parameter STRIDE       = 1,  // the distance of the two operands, in samples
    parameter MINUS_J_MASK = 0,  // the position bit that selects the trivial twiddle, or 0 for none
    parameter INVERSE      = 0   // 1 makes the trivial twiddle +j
) (
    input  wire clk,
    input  wire rst,
    input  wire ce,

    input  wire [SIDE_BITS-1:0] in_side,
    input  wire [LANES*2*IN_WIDTH-1:0] in_data,

    output wire [SIDE_BITS-1:0] out_side,
    output wire [LANES*2*OUT_WIDTH-1:0] out_data
);

  generate
    if (LANES < 1 || (LANES & (LANES - 1)) != 0) begin : g_illegal
      illegal_parameter_LANES_must_be_a_power_of_two u_stop ();
    end else if (SIDE_BITS < 2) begin : g_illegal
      illegal_parameter_SIDE_BITS_must_be_at_least_2 u_stop ();
    end else if (STRIDE < 1 || (STRIDE & (STRIDE - 1)) != 0) begin : g_illegal
      illegal_parameter_STRIDE_must_be_a_power_of_two u_stop ();
    end else if (STRIDE >= LANES) begin : g_illegal
      illegal_parameter_STRIDE_must_be_below_LANES u_stop ();
    end else if ((MINUS_J_MASK & (MINUS_J_MASK - 1)) != 0) begin : g_illegal
      illegal_parameter_MINUS_J_MASK_must_have_one_bit_at_most u_stop ();
    end
  endgenerate

  wire in_valid = in_side[0];

  localparam MINUS_J_BEAT_BIT = $clog2(MINUS_J_MASK / LANES);

  wire [MINUS_J_BEAT_BIT:0] count;

  fwft_counter #(
      .BITS(MINUS_J_BEAT_BIT + 1)
  ) u_count (
      .clk  (clk),
      .rst  (rst),
      .step (ce && in_valid),
      .count(count)
  );

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      if ((lane & STRIDE) == 0) begin : g_pair
        fwft_sum_diff #(
            .IN_WIDTH (IN_WIDTH),
            .OUT_WIDTH(OUT_WIDTH),
            .MINUS_J  (MINUS_J_MASK >= LANES ? 2 : (lane & MINUS_J_MASK) != 0 ? 1 : 0),
            .INVERSE  (INVERSE)
        ) u_sum_diff (
            .a      (in_data[lane*2*IN_WIDTH+:2*IN_WIDTH]),
            .b      (in_data[(lane+STRIDE)*2*IN_WIDTH+:2*IN_WIDTH]),
            .minus_j(count[MINUS_J_BEAT_BIT]),
            .sum    (out_data[lane*2*OUT_WIDTH+:2*OUT_WIDTH]),
            .diff   (out_data[(lane+STRIDE)*2*OUT_WIDTH+:2*OUT_WIDTH])
        );
      end
    end
  endgenerate

  assign out_side = in_side;

endmodule

`default_nettype wire
