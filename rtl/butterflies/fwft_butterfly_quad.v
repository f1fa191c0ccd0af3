// Step: a serial butterfly, which turns four beats u0, u1, u2, u3 into u0 + u2, u0 - u2, u1 + u3,
// u1 - u3.
//
// In that order each pair of operands is held for two clocks, so one adder is enough. The operand
// registers cut every path, and the latency is 3.

`default_nettype none

module fwft_butterfly_quad #(
    parameter        LANES        = 1,  // samples per beat
    parameter        SIDE_BITS    = 2,  // bits of the sideband: see fwft_sideband_delay
    parameter        IN_WIDTH     = 8,  // bits per input component
    parameter        OUT_WIDTH    = 9,  // bits per output component
    parameter        MINUS_J      = 1,  // 1 first multiplies u3 by the trivial twiddle -j
    parameter        INVERSE      = 0,  // 1 makes the trivial twiddle +j
    parameter        ROUND_BIT    = 0,  // 1 if bit 0 of each input is below the LSB, and
                                        // only rounds
    parameter [31:0] BYPASS_MASK  = 0,  // if any of these sideband bits is set, beats pass through
    parameter [31:0] PLAIN_MASK   = 0,  // if any of these is set, there is no trivial twiddle
    parameter [31:0] INVERSE_MASK = 0   // if any of these is set, the trivial twiddle is +j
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
    end else if (MINUS_J != 0 && MINUS_J != 1) begin : g_illegal
      illegal_parameter_MINUS_J_must_be_0_or_1 u_stop ();
    end else if (INVERSE != 0 && INVERSE != 1) begin : g_illegal
      illegal_parameter_INVERSE_must_be_0_or_1 u_stop ();
    end
  endgenerate

  wire in_valid = in_side[0];

  // The sideband of the result that leaves in the next clock.
  wire [SIDE_BITS-1:0] next_side;

  fwft_sideband_delay #(
      .SIDE_BITS(SIDE_BITS),
      .DEPTH    (2)
  ) u_next_side (
      .clk     (clk),
      .rst     (rst),
      .ce      (ce),
      .in_side (in_side),
      .out_side(next_side)
  );

  fwft_sideband_delay #(
      .SIDE_BITS(SIDE_BITS),
      .DEPTH    (1)
  ) u_out_side (
      .clk     (clk),
      .rst     (rst),
      .ce      (ce),
      .in_side (next_side),
      .out_side(out_side)
  );

  // Bit k is set k clocks after u0 was at the input. The results leave in clocks 3 to 6.
  reg [5:1] clock_q;

  always @(posedge clk) begin
    if (rst) clock_q <= 5'd0;
    else if (ce) clock_q <= {clock_q[4:1], in_valid && ~|clock_q[3:1]};
  end

  // To pass a beat through, it becomes the first operand, and the second is 0.
  wire bypass = |(out_side & BYPASS_MASK[SIDE_BITS-1:0]);

  // Whether the next result is the second or fourth, and whether it is the second or third.
  wire next_is_odd = clock_q[3] || clock_q[5];
  wire next_is_middle = clock_q[3] || clock_q[4];
  wire next_minus_j = MINUS_J != 0 && ~|(next_side & PLAIN_MASK[SIDE_BITS-1:0]);
  wire next_inverse = INVERSE != 0 || |(next_side & INVERSE_MASK[SIDE_BITS-1:0]);

  reg [LANES*2*IN_WIDTH-1:0] previous_q, waiting_q, first_q;
  // Whether each component subtracts, real lowest. -j u3 = im - j re, so the trivial twiddle
  // reverses one component's signs in the last two results.
  reg [1:0] subtract_q;

  always @(posedge clk) begin
    if (ce) begin
      previous_q    <= in_data;
      subtract_q[0] <= next_minus_j && next_inverse ? next_is_middle : next_is_odd;
      subtract_q[1] <= next_minus_j && !next_inverse ? next_is_middle : next_is_odd;
    end
    if (ce && (!clock_q[3] || bypass)) waiting_q <= previous_q;
    if (ce && (clock_q[2] || clock_q[4] || (next_is_odd && bypass))) first_q <= waiting_q;
  end

  // The second operand is selected after its registers, where that shares a LUT with its inversion.
  wire [LANES*2*IN_WIDTH-1:0] second;

  genvar part;
  generate
    if (MINUS_J == 0) begin : g_plain
      reg [LANES*2*IN_WIDTH-1:0] late_q;

      always @(posedge clk) begin
        if (ce && !clock_q[5]) late_q <= previous_q;
      end

      assign second = clock_q[3] ? previous_q : late_q;
    end else begin : g_minus_j
      wire [LANES*2*IN_WIDTH-1:0] swapped;

      for (part = 0; part < 2 * LANES; part = part + 1) begin : g_swapped
        assign swapped[part*IN_WIDTH+:IN_WIDTH] = in_data[(part^1)*IN_WIDTH+:IN_WIDTH];
      end

      reg [LANES*2*IN_WIDTH-1:0] u2_q, u3_q;
      reg middle_beat_q, late_beat_q;

      always @(posedge clk) begin
        if (ce) {late_beat_q, middle_beat_q} <= {middle_beat_q, next_is_middle};
        if (ce && clock_q[2]) u2_q <= in_data;
        if (ce && clock_q[3]) u3_q <= next_minus_j ? swapped : in_data;
      end

      assign second = late_beat_q ? u3_q : u2_q;
    end

    for (part = 0; part < 2 * LANES; part = part + 1) begin : g_part
      fwft_serial_adder #(
          .IN_WIDTH (IN_WIDTH),
          .OUT_WIDTH(OUT_WIDTH),
          .ADD_ONE  (0),
          .ROUND_BIT(ROUND_BIT)
      ) u_adder (
          .a       (first_q[part*IN_WIDTH+:IN_WIDTH]),
          .b       (second[part*IN_WIDTH+:IN_WIDTH] & {IN_WIDTH{!bypass}}),
          .subtract(subtract_q[part%2]),
          .result  (out_data[part*OUT_WIDTH+:OUT_WIDTH])
      );
    end
  endgenerate

endmodule

`default_nettype wire
