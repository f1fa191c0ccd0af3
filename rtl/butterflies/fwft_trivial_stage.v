// Step: the radix-4 stage whose twiddles are all 1, so that it needs no multiplier. It gives twice
// that stage's results, two bits wider than its input:
//
//   2 y0 = 2 x0        2 y2 = (1 - j) x1 + (1 + j) x3
//   2 y1 = 2 x2        2 y3 = (1 - j) x3 + (1 + j) x1
//
// Each result takes the position of the first input in its equation. x1 and x3 are the samples
// whose positions have the bit of SELECT_MASK set, and they are STRIDE apart.
//
// A first layer of adders scales each sample: s = 2 x for x0 and x2, and s = (1 - j) x for x1 and
// x3. Since 1 + j = j (1 - j), a second layer then only forms s1 + j s3 and s3 + j s1. If those two
// are in different beats, that layer is an SDF butterfly: a delay line holds s1 until s3 comes, and
// then the second result while the first leaves. The second layer is combinational.

`default_nettype none

module fwft_trivial_stage #(
    parameter LANES            = 2,   // samples per beat
    parameter SIDE_BITS        = 2,   // bits of the sideband: see fwft_sideband_delay
    parameter IN_WIDTH         = 8,   // bits per input component
    parameter OUT_WIDTH        = 10,  // bits per output component
    parameter STRIDE           = 1,   // the distance from x1 to x3, in samples
    parameter SELECT_MASK      = 16,  // the position bit that x1 and x3 have set
    parameter INVERSE          = 0,   // 1 conjugates the factors
    parameter ADD_ONE          = 1,   // 1 adds 1 to each result, as the rounding constant
    parameter SCALED_REGISTERS = 1,   // registers between the two layers, 0 or 1
    parameter RAM_WORDS        = 0    // the clocks of the delay line that are in a RAM, or 0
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
    end else if (OUT_WIDTH != IN_WIDTH + 2) begin : g_illegal
      illegal_parameter_OUT_WIDTH_must_be_IN_WIDTH_plus_2 u_stop ();
    end else if (STRIDE < 1 || (STRIDE & (STRIDE - 1)) != 0) begin : g_illegal
      illegal_parameter_STRIDE_must_be_a_power_of_two u_stop ();
    end else if (SELECT_MASK < 1 || (SELECT_MASK & (SELECT_MASK - 1)) != 0) begin : g_illegal
      illegal_parameter_SELECT_MASK_must_be_a_power_of_two u_stop ();
    end else if (SELECT_MASK <= STRIDE) begin : g_illegal
      illegal_parameter_SELECT_MASK_must_be_above_STRIDE u_stop ();
    end else if (INVERSE != 0 && INVERSE != 1) begin : g_illegal
      illegal_parameter_INVERSE_must_be_0_or_1 u_stop ();
    end else if (ADD_ONE != 0 && ADD_ONE != 1) begin : g_illegal
      illegal_parameter_ADD_ONE_must_be_0_or_1 u_stop ();
    end else if (SCALED_REGISTERS != 0 && SCALED_REGISTERS != 1) begin : g_illegal
      illegal_parameter_SCALED_REGISTERS_must_be_0_or_1 u_stop ();
    end else if (RAM_WORDS > STRIDE / LANES) begin : g_illegal
      illegal_parameter_RAM_WORDS_must_be_at_most_the_delay u_stop ();
    end
  endgenerate

  localparam DELAY = STRIDE / LANES;
  localparam SELECT_BEAT_BIT = $clog2(SELECT_MASK / LANES);
  localparam SCALED = IN_WIDTH + 1;
  // Swapping the components of both input and output conjugates the factors.
  localparam RE = INVERSE;
  localparam IM = 1 - INVERSE;

  wire [SELECT_BEAT_BIT:0] in_count;
  wire [SELECT_BEAT_BIT:0] unused_out_count;

  fwft_block_timer #(
      .SIDE_BITS(SIDE_BITS),
      .BITS     (SELECT_BEAT_BIT + 1),
      .DELAY    (DELAY + SCALED_REGISTERS),
      .ONE_BEAT (SELECT_MASK < LANES ? 1 : 0)
  ) u_timer (
      .clk      (clk),
      .rst      (rst),
      .ce       (ce),
      .in_side  (in_side),
      .in_count (in_count),
      .out_side (out_side),
      .out_count(unused_out_count)
  );

  // Whether both s1 and s3 are at hand, so that the second layer must add.
  wire paired;
  wire paired_q;
  wire [LANES*2*SCALED-1:0] scaled, scaled_q;
  // This beat's scaled samples, and the two operands of each result: own + j partner.
  wire [LANES*2*OUT_WIDTH-1:0] present, own, partner;

  fwft_pipe #(
      .WIDTH(LANES * 2 * SCALED + 1),
      .DEPTH(SCALED_REGISTERS)
  ) u_scaled (
      .clk     (clk),
      .ce      (ce),
      .in_data ({paired, scaled}),
      .out_data({paired_q, scaled_q})
  );

  // plain + picked + carry. It is written as a subtraction because a tool may swap the operands of
  // an addition, and a carry chain has room for logic on only one of them.
  function [OUT_WIDTH-1:0] sum(input [OUT_WIDTH-1:0] plain, input [OUT_WIDTH-1:0] picked,
                               input carry);
    reg unused_low;
    {sum, unused_low} = {plain, carry} - {~picked, 1'b1};
  endfunction

  // first + j * second if enabled, else first.
  function [2*OUT_WIDTH-1:0] plus_j(input [2*OUT_WIDTH-1:0] first, input [2*OUT_WIDTH-1:0] second,
                                    input enabled);
    reg [OUT_WIDTH-1:0] second_re, second_im;
    begin
      second_re = second[RE*OUT_WIDTH+:OUT_WIDTH] & {OUT_WIDTH{enabled}};
      second_im = second[IM*OUT_WIDTH+:OUT_WIDTH] & {OUT_WIDTH{enabled}};
      plus_j[RE*OUT_WIDTH+:OUT_WIDTH] = first[RE*OUT_WIDTH+:OUT_WIDTH] - second_im;
      plus_j[IM*OUT_WIDTH+:OUT_WIDTH] = sum(first[IM*OUT_WIDTH+:OUT_WIDTH], second_re, 1'b0);
    end
  endfunction

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      localparam [0:0] CARRY = ADD_ONE != 0;
      // Whether this lane only ever carries x0 or x2.
      localparam DOUBLED = SELECT_MASK < LANES && (lane & SELECT_MASK) == 0;

      wire [IN_WIDTH-1:0] re = in_data[(2*lane+RE)*IN_WIDTH+:IN_WIDTH];
      wire [IN_WIDTH-1:0] im = in_data[(2*lane+IM)*IN_WIDTH+:IN_WIDTH];
      wire [SCALED-1:0] scaled_re, scaled_im;

      if (DOUBLED) begin : g_doubled
        assign scaled_re = {re, CARRY};
        assign scaled_im = {im, CARRY};
      end else begin : g_scaled
        // Each component of s1 + j s3 holds exactly one scaled_re, so that is where ADD_ONE goes.
        // For x0 and x2 both adders double their component, and both add it.
        wire selected = SELECT_MASK < LANES || in_count[SELECT_BEAT_BIT];
        wire [OUT_WIDTH-1:0] wide_re = {{2{re[IN_WIDTH-1]}}, re};
        wire [OUT_WIDTH-1:0] wide_im = {{2{im[IN_WIDTH-1]}}, im};
        wire [1:0] unused_signs;

        assign {unused_signs[0], scaled_re} = sum(wide_re, selected ? wide_im : wide_re, CARRY);
        assign {unused_signs[1], scaled_im} = sum(
            wide_im, selected ? ~wide_re : wide_im, CARRY || selected
        );
      end

      assign scaled[(2*lane+RE)*SCALED+:SCALED] = scaled_re;
      assign scaled[(2*lane+IM)*SCALED+:SCALED] = scaled_im;

      fwft_widen #(
          .IN_WIDTH (SCALED),
          .OUT_WIDTH(OUT_WIDTH),
          .SHIFT    (0)
      ) u_present (
          .narrow(scaled_q[lane*2*SCALED+:2*SCALED]),
          .wide  (present[lane*2*OUT_WIDTH+:2*OUT_WIDTH])
      );

      assign out_data[lane*2*OUT_WIDTH+:2*OUT_WIDTH] = plus_j(
          own[lane*2*OUT_WIDTH+:2*OUT_WIDTH],
          partner[lane*2*OUT_WIDTH+:2*OUT_WIDTH],
          !DOUBLED && paired_q
      );
    end

    if (DELAY == 0) begin : g_across_lanes
      assign paired = SELECT_MASK < LANES || in_count[SELECT_BEAT_BIT];
      assign own    = present;

      for (lane = 0; lane < LANES; lane = lane + 1) begin : g_partner
        assign partner[lane*2*OUT_WIDTH+:2*OUT_WIDTH] =
            present[(lane^STRIDE)*2*OUT_WIDTH+:2*OUT_WIDTH];
      end
    end else begin : g_across_beats
      wire [LANES*2*OUT_WIDTH-1:0] to_delay;

      assign paired = in_count[SELECT_BEAT_BIT] && in_count[$clog2(DELAY)];
      assign partner  = present;

      for (lane = 0; lane < LANES; lane = lane + 1) begin : g_later
        assign to_delay[lane*2*OUT_WIDTH+:2*OUT_WIDTH] = plus_j(
            present[lane*2*OUT_WIDTH+:2*OUT_WIDTH], own[lane*2*OUT_WIDTH+:2*OUT_WIDTH], paired_q
        );
      end

      fwft_delay #(
          .WIDTH    (LANES * 2 * OUT_WIDTH),
          .DEPTH    (DELAY),
          .RAM_WORDS(RAM_WORDS)
      ) u_delay (
          .clk     (clk),
          .rst     (rst),
          .ce      (ce),
          .in_data (to_delay),
          .out_data(own)
      );
    end
  endgenerate

endmodule

`default_nettype wire
