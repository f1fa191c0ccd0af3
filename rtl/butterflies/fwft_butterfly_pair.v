// Step: a serial butterfly, which turns two beats u0, u1 into u0 + u1, u0 - u1 with one adder.
//
// The latency is 1, and a path runs from the input through the adder to the output. In a lane whose
// number has the bit of MINUS_J_MASK set, u1 is first multiplied by the trivial twiddle -j.

`default_nettype none

module fwft_butterfly_pair #(
    parameter        LANES        = 1,  // samples per beat
    parameter        SIDE_BITS    = 2,  // bits of the sideband: see fwft_sideband_delay
    parameter        IN_WIDTH     = 8,  // bits per input component
    parameter        OUT_WIDTH    = 9,  // bits per output component
    parameter        MINUS_J_MASK = 0,  // the lane bit that selects the trivial
                                        // twiddle, or 0 for none
    parameter        INVERSE      = 0,  // 1 makes the trivial twiddle +j
    parameter        ADD_ONE      = 0,  // 1 adds 1 to each result, as a rounding constant
    parameter        ROUND_BIT    = 0,  // 1 if bit 0 of each input is below the LSB, and
                                        // only rounds
    parameter [31:0] BYPASS_MASK  = 0   // if any of these sideband bits is set, beats pass through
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
    end else if ((MINUS_J_MASK & (MINUS_J_MASK - 1)) != 0) begin : g_illegal
      illegal_parameter_MINUS_J_MASK_must_have_one_bit_at_most u_stop ();
    end else if (MINUS_J_MASK >= LANES) begin : g_illegal
      illegal_parameter_MINUS_J_MASK_must_be_below_LANES u_stop ();
    end else if (INVERSE != 0 && INVERSE != 1) begin : g_illegal
      illegal_parameter_INVERSE_must_be_0_or_1 u_stop ();
    end
  endgenerate

  wire in_valid = in_side[0];

  fwft_sideband_delay #(
      .SIDE_BITS(SIDE_BITS),
      .DEPTH    (1)
  ) u_side (
      .clk     (clk),
      .rst     (rst),
      .ce      (ce),
      .in_side (in_side),
      .out_side(out_side)
  );

  reg sum_beat_q, difference_beat_q;

  always @(posedge clk) begin
    if (rst) sum_beat_q <= 1'b0;
    else if (ce) sum_beat_q <= in_valid && !sum_beat_q;
  end

  reg [LANES*2*IN_WIDTH-1:0] first_q, previous_q;
  wire [LANES*2*IN_WIDTH-1:0] selected = difference_beat_q ? previous_q : in_data;

  // To pass a beat through, it becomes the first operand, and the second is 0.
  wire in_bypass = |(in_side & BYPASS_MASK[SIDE_BITS-1:0]);
  wire out_bypass = |(out_side & BYPASS_MASK[SIDE_BITS-1:0]);
  wire [LANES*2*IN_WIDTH-1:0] second = selected & {LANES * 2 * IN_WIDTH{!out_bypass}};

  always @(posedge clk) begin
    if (ce) {difference_beat_q, previous_q} <= {sum_beat_q, in_data};
    if (ce && (!sum_beat_q || in_bypass)) first_q <= in_data;
  end

  genvar part;
  generate
    for (part = 0; part < 2 * LANES; part = part + 1) begin : g_part
      localparam MINUS_J = ((part / 2) & MINUS_J_MASK) != 0;
      localparam SECOND = MINUS_J ? part ^ 1 : part;

      fwft_serial_adder #(
          .IN_WIDTH (IN_WIDTH),
          .OUT_WIDTH(OUT_WIDTH),
          .ADD_ONE  (ADD_ONE),
          .ROUND_BIT(ROUND_BIT)
      ) u_adder (
          .a       (first_q[part*IN_WIDTH+:IN_WIDTH]),
          .b       (second[SECOND*IN_WIDTH+:IN_WIDTH]),
          .subtract(difference_beat_q ^ (MINUS_J && part % 2 != INVERSE)),
          .result  (out_data[part*OUT_WIDTH+:OUT_WIDTH])
      );
    end
  endgenerate

endmodule

`default_nettype wire
