// Step: a whole radix-4 stage before its rounding, as one fwft_radix4_butterfly per four lanes.

`default_nettype none

module fwft_radix4 #(
    parameter LANES             = 4,   // samples per beat
    parameter SIDE_BITS         = 2,   // bits of the sideband: see fwft_sideband_delay
    parameter IN_WIDTH          = 8,   // bits per input component
    parameter OUT_WIDTH         = 12,  // bits per output component
    parameter TWIDDLE_WIDTH     = 8,   // bits per twiddle component, two being integer bits
    parameter TWIDDLES          = 3,   // twiddles per beat
    parameter DROP              = 6,   // the bits that each product drops
    parameter ADD_TWO           = 1,   // 1 adds 2 to each result, as the rounding constant
    parameter INVERSE           = 0,   // 1 for the inverse stage
    parameter ADDER_REGISTERS   = 1,   // after a, b, c, d and again after p, q, r, s: 0 or 1
    parameter FACTOR_REGISTERS  = 1,   // after a - c, b - jd and b + jd: 0 or 1
    parameter LOGIC_BITS        = 0,   // the sample's low bits that are multiplied in logic
    parameter SAMPLE_PORT       = 18,  // the widest sample of one multiplier; a wider one is split
    parameter TWIDDLE_PORT      = 18,  // the widest twiddle of one multiplier
    parameter NEGATE_SAMPLE     = 0,   // 1 negates the sample (in a pre-adder), 0 the twiddle
    parameter TILE_REGISTERS    = 0,   // for a product that is split: one for each of its tiles
    parameter OPERAND_REGISTERS = 0,   // before the multipliers
    parameter STAGGER_REGISTERS = 1,   // 1 runs some real products a clock behind the others
    parameter PRODUCT_REGISTERS = 1,   // after the multipliers
    parameter SUM_REGISTERS     = 1    // after the adders that sum the real products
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
    end else if (LANES < 4) begin : g_illegal
      illegal_parameter_LANES_must_be_at_least_4 u_stop ();
    end else if (4 * TWIDDLES != 3 * LANES) begin : g_illegal
      illegal_parameter_TWIDDLES_must_be_three_for_every_four_LANES u_stop ();
    end
  endgenerate

  localparam MULTIPLIER_LATENCY = OPERAND_REGISTERS + STAGGER_REGISTERS + PRODUCT_REGISTERS
                                + SUM_REGISTERS + TILE_REGISTERS + (LOGIC_BITS > 0 ? 1 : 0);

  wire [SIDE_BITS-1:0] operand_side;

  fwft_sideband_delay #(
      .SIDE_BITS(SIDE_BITS),
      .DEPTH    (ADDER_REGISTERS + FACTOR_REGISTERS)
  ) u_operand_side (
      .clk     (clk),
      .rst     (rst),
      .ce      (ce),
      .in_side (in_side),
      .out_side(operand_side)
  );

  fwft_sideband_delay #(
      .SIDE_BITS(SIDE_BITS),
      .DEPTH    (MULTIPLIER_LATENCY + ADDER_REGISTERS)
  ) u_out_side (
      .clk     (clk),
      .rst     (rst),
      .ce      (ce),
      .in_side (operand_side),
      .out_side(out_side)
  );

  assign next_twiddles = ce && operand_side[0];

  genvar group;
  generate
    for (group = 0; group < LANES / 4; group = group + 1) begin : g_group
      fwft_radix4_butterfly #(
          .IN_WIDTH         (IN_WIDTH),
          .OUT_WIDTH        (OUT_WIDTH),
          .TWIDDLE_WIDTH    (TWIDDLE_WIDTH),
          .DROP             (DROP),
          .ADD_TWO          (ADD_TWO),
          .INVERSE          (INVERSE),
          .ADDER_REGISTERS  (ADDER_REGISTERS),
          .FACTOR_REGISTERS (FACTOR_REGISTERS),
          .LOGIC_BITS       (LOGIC_BITS),
          .SAMPLE_PORT      (SAMPLE_PORT),
          .TWIDDLE_PORT     (TWIDDLE_PORT),
          .NEGATE_SAMPLE    (NEGATE_SAMPLE),
          .TILE_REGISTERS   (TILE_REGISTERS),
          .OPERAND_REGISTERS(OPERAND_REGISTERS),
          .STAGGER_REGISTERS(STAGGER_REGISTERS),
          .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
          .SUM_REGISTERS    (SUM_REGISTERS)
      ) u_butterfly (
          .clk     (clk),
          .ce      (ce),
          .x       (in_data[group*8*IN_WIDTH+:8*IN_WIDTH]),
          .twiddles(twiddles[group*6*TWIDDLE_WIDTH+:6*TWIDDLE_WIDTH]),
          .y       (out_data[group*8*OUT_WIDTH+:8*OUT_WIDTH])
      );
    end
  endgenerate

endmodule

`default_nettype wire
