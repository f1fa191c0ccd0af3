// Step: multiplies each sample by its twiddle. fwft_multiply describes the arithmetic.

`default_nettype none

module fwft_twiddle #(
    parameter        LANES             = 4,      // samples per beat
    parameter        SIDE_BITS         = 2,      // bits of the sideband: see fwft_sideband_delay
    parameter        IN_WIDTH          = 8,      // bits per input component
    parameter        OUT_WIDTH         = 9,      // bits per output component
    parameter        TWIDDLE_WIDTH     = 8,      // bits per twiddle component, two
                                                 // being integer bits
    parameter        TWIDDLES          = 4,      // twiddles per beat: one for each lane that is not
                                                 // in UNIT_LANES
    parameter [63:0] UNIT_LANES        = 64'h0,  // a bit for each lane whose twiddle is always 1
    parameter [63:0] TRIVIAL_LANES     = 64'h0,  // a bit for each lane whose twiddle is
                                                 // always 1, -j, -1 or j
    parameter        DROP              = 6,      // the low bits of the exact product to drop
    parameter        ROUND_HALF_UP     = 1,      // 1 rounds half-up, 0 truncates
    parameter        STICKY            = 0,      // 1 sets the lowest bit if any dropped bit is set
    parameter        CONSTANT_DROP     = 2,      // the bits that a later rounding drops, or 0 to
                                                 // add no constant
    parameter        CONSTANT_MASK     = 3,      // the constant goes to the positions that have
                                                 // none of these bits
    parameter        MULTIPLIERS       = 4,      // real multipliers: 3, 4, or 0 for shifts and adds
    parameter        LOGIC_BITS        = 0,      // the sample's low bits that are multiplied
                                                 // in logic
    parameter        SAMPLE_PORT       = 18,     // the widest sample of one multiplier; a wider one
                                                 // is split
    parameter        TWIDDLE_PORT      = 18,     // the widest twiddle of one multiplier
    parameter        NEGATE_SAMPLE     = 0,      // 1 negates the sample (in a pre-adder), 0
                                                 // the twiddle
    parameter        TILE_REGISTERS    = 0,      // for a product that is split: one for each of
                                                 // its tiles
    parameter        OPERAND_REGISTERS = 0,      // before the multipliers
    parameter        STAGGER_REGISTERS = 0,      // 1 runs some real products a clock behind
                                                 // the others
    parameter        PRODUCT_REGISTERS = 1,      // after the multipliers
    parameter        SUM_REGISTERS     = 1       // after the adders that sum the real products
) (
    input  wire clk,
    input  wire rst,
    input  wire ce,

    // The twiddles of the next beat, and the request for those of the one after.
    input  wire [TWIDDLES*2*TWIDDLE_WIDTH-1:0] twiddles,
    output wire next_twiddles,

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
    end else if (LANES > 64) begin : g_illegal
      illegal_parameter_LANES_must_be_at_most_64 u_stop ();
    end else if (TWIDDLES != twiddles_below(LANES)) begin : g_illegal
      illegal_parameter_TWIDDLES_must_count_the_lanes_that_are_not_UNIT_LANES u_stop ();
    end else if (CONSTANT_MASK < 0 || CONSTANT_MASK > 3) begin : g_illegal
      illegal_parameter_CONSTANT_MASK_must_be_from_0_to_3 u_stop ();
    end
  endgenerate

  wire in_valid = in_side[0];

  localparam LATENCY = OPERAND_REGISTERS + STAGGER_REGISTERS + PRODUCT_REGISTERS + SUM_REGISTERS
                     + TILE_REGISTERS + (LOGIC_BITS > 0 ? 1 : 0);
  localparam [31:0] CONSTANT_BEAT_MASK = CONSTANT_MASK / LANES;

  function integer twiddles_below(input integer limit);
    integer below;
    begin
      twiddles_below = 0;
      for (below = 0; below < limit; below = below + 1) begin
        if (!UNIT_LANES[below]) twiddles_below = twiddles_below + 1;
      end
    end
  endfunction

  wire [1:0] count;

  fwft_counter #(
      .BITS(2)
  ) u_count (
      .clk  (clk),
      .rst  (rst),
      .step (ce && in_valid),
      .count(count)
  );

  fwft_sideband_delay #(
      .SIDE_BITS(SIDE_BITS),
      .DEPTH    (LATENCY)
  ) u_side (
      .clk     (clk),
      .rst     (rst),
      .ce      (ce),
      .in_side (in_side),
      .out_side(out_side)
  );

  assign next_twiddles = ce && in_valid;

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      localparam [2*TWIDDLE_WIDTH-1:0] ONE = 1;
      localparam SLOT = twiddles_below(lane);

      wire [2*IN_WIDTH-1:0] sample = in_data[lane*2*IN_WIDTH+:2*IN_WIDTH];
      wire add_constant = (lane & CONSTANT_MASK) == 0 && (count & CONSTANT_BEAT_MASK[1:0]) == 2'd0;
      wire [2*TWIDDLE_WIDTH-1:0] twiddle;

      if (UNIT_LANES[lane]) begin : g_unit
        assign twiddle = ONE << (TWIDDLE_WIDTH - 2);
      end else begin : g_given
        assign twiddle = twiddles[SLOT*2*TWIDDLE_WIDTH+:2*TWIDDLE_WIDTH];
      end

      if (UNIT_LANES[lane] || TRIVIAL_LANES[lane]) begin : g_trivial
        fwft_trivial_multiply #(
            .IN_WIDTH     (IN_WIDTH),
            .TWIDDLE_WIDTH(TWIDDLE_WIDTH),
            .OUT_WIDTH    (OUT_WIDTH),
            .DROP         (DROP),
            .CONSTANT_DROP(CONSTANT_DROP),
            .DELAY        (LATENCY)
        ) u_trivial (
            .clk         (clk),
            .ce          (ce),
            .sample      (sample),
            .twiddle     (twiddle),
            .add_constant(add_constant),
            .product     (out_data[lane*2*OUT_WIDTH+:2*OUT_WIDTH])
        );
      end else begin : g_multiply
        fwft_multiply #(
            .IN_WIDTH         (IN_WIDTH),
            .TWIDDLE_WIDTH    (TWIDDLE_WIDTH),
            .OUT_WIDTH        (OUT_WIDTH),
            .DROP             (DROP),
            .ROUND_HALF_UP    (ROUND_HALF_UP),
            .STICKY           (STICKY),
            .CONSTANT_DROP    (CONSTANT_DROP),
            .MULTIPLIERS      (MULTIPLIERS),
            .LOGIC_BITS       (LOGIC_BITS),
            .SAMPLE_PORT      (SAMPLE_PORT),
            .TWIDDLE_PORT     (TWIDDLE_PORT),
            .NEGATE_SAMPLE    (NEGATE_SAMPLE),
            .TILE_REGISTERS   (TILE_REGISTERS),
            .OPERAND_REGISTERS(OPERAND_REGISTERS),
            .STAGGER_REGISTERS(STAGGER_REGISTERS),
            .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
            .SUM_REGISTERS    (SUM_REGISTERS)
        ) u_multiply (
            .clk         (clk),
            .ce          (ce),
            .sample      (sample),
            .twiddle     (twiddle),
            .add_constant(add_constant),
            .product     (out_data[lane*2*OUT_WIDTH+:2*OUT_WIDTH])
        );
      end
    end
  endgenerate

endmodule

`default_nettype wire
