// Step: a single-path delay feedback (SDF) butterfly, on samples that are STRIDE apart.
//
// A delay line holds the first operands until the second ones come, and then the differences while
// the sums leave. The sums are a combinational path from input to output.
//
// Where a sample's position has the bit of MINUS_J_MASK set, the second operand is first multiplied
// by the trivial twiddle -j.

`default_nettype none

module fwft_butterfly_sdf #(
    parameter LANES        = 1,   // samples per beat
    parameter SIDE_BITS    = 2,   // bits of the sideband: see fwft_sideband_delay
    parameter IN_WIDTH     = 8,   // bits per input component
    parameter OUT_WIDTH    = 9,   // bits per output component
    parameter STRIDE       = 8,   // the distance of the two operands, in samples
    parameter MINUS_J_MASK = 0,   // the position bit that selects the trivial
                                  // twiddle, or 0 for none
    parameter INVERSE      = 0,   // 1 makes the trivial twiddle +j
    parameter RAM_WORDS    = 0    // the clocks of the delay line that are in a RAM, or 0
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
    end else if (STRIDE < LANES) begin : g_illegal
      illegal_parameter_STRIDE_must_be_at_least_LANES u_stop ();
    end else if ((MINUS_J_MASK & (MINUS_J_MASK - 1)) != 0) begin : g_illegal
      illegal_parameter_MINUS_J_MASK_must_have_one_bit_at_most u_stop ();
    end
  endgenerate

  localparam DELAY = STRIDE / LANES;
  localparam BEAT_BIT = $clog2(DELAY);
  localparam MINUS_J_BEAT_BIT = $clog2(MINUS_J_MASK / LANES);
  localparam BITS = (MINUS_J_BEAT_BIT > BEAT_BIT ? MINUS_J_BEAT_BIT : BEAT_BIT) + 1;

  wire [BITS-1:0] in_count;
  wire [BITS-1:0] unused_out_count;

  fwft_block_timer #(
      .SIDE_BITS(SIDE_BITS),
      .BITS     (BITS),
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

  wire second = in_count[BEAT_BIT];
  wire [LANES*2*OUT_WIDTH-1:0] to_delay, delayed;

  fwft_delay #(
      .WIDTH    (LANES * 2 * OUT_WIDTH),
      .DEPTH    (DELAY),
      .RAM_WORDS(RAM_WORDS)
  ) u_delay (
      .clk     (clk),
      .rst     (rst),
      .ce      (ce),
      .in_data (to_delay),
      .out_data(delayed)
  );

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [2*OUT_WIDTH-1:0] held = delayed[lane*2*OUT_WIDTH+:2*OUT_WIDTH];
      wire [2*OUT_WIDTH-1:0] sample, sum, diff;

      fwft_widen #(
          .IN_WIDTH (IN_WIDTH),
          .OUT_WIDTH(OUT_WIDTH),
          .SHIFT    (0)
      ) u_sample (
          .narrow(in_data[lane*2*IN_WIDTH+:2*IN_WIDTH]),
          .wide  (sample)
      );

      fwft_sum_diff #(
          .IN_WIDTH (OUT_WIDTH),
          .OUT_WIDTH(OUT_WIDTH),
          .MINUS_J  (MINUS_J_MASK >= LANES ? 2 : (lane & MINUS_J_MASK) != 0 ? 1 : 0),
          .INVERSE  (INVERSE)
      ) u_sum_diff (
          .a      (held),
          .b      (sample),
          .minus_j(in_count[MINUS_J_BEAT_BIT]),
          .sum    (sum),
          .diff   (diff)
      );

      assign to_delay[lane*2*OUT_WIDTH+:2*OUT_WIDTH] = second ? diff : sample;
      assign out_data[lane*2*OUT_WIDTH+:2*OUT_WIDTH] = second ? sum : held;
    end
  endgenerate

endmodule

`default_nettype wire
