// The exact complex product (a + jb)(c + jd), from real multipliers that map to DSP blocks.
//
//   with four:   re = ac - bd                  im = ad + bc
//   with three:  re = (a - b) d + a (c - d)    im = (a - b) d + b (c + d)
//
// STAGGER_REGISTERS runs some products a clock behind the others, so that the sums can move into
// the DSP blocks. With four multipliers the real part is late. That gives time to negate b or d,
// which makes both sums additions, and each operand register feeds only one block. With three, the
// two products that add (a - b) d are late, so that it can come from a register.
//
// The latency is the sum of the five register counts.

`default_nettype none

module fwft_dsp_product #(
    parameter IN_WIDTH          = 8,   // bits per input component
    parameter TWIDDLE_WIDTH     = 8,   // bits per twiddle component, two being integer bits
    parameter MULTIPLIERS       = 4,   // 3 or 4
    parameter SAMPLE_PORT       = 18,  // the widest sample of one multiplier; a wider one is split
    parameter TWIDDLE_PORT      = 18,  // the widest twiddle of one multiplier
    parameter NEGATE_SAMPLE     = 0,   // 1 negates b, which a pre-adder can do, and 0 negates d
    parameter OPERAND_REGISTERS = 0,   // before the multipliers
    parameter STAGGER_REGISTERS = 1,   // 1 runs some products a clock behind the others
    parameter PRODUCT_REGISTERS = 1,   // after the multipliers
    parameter TILE_REGISTERS    = 0,   // for a product that is split: one for each of its tiles
    parameter SUM_REGISTERS     = 1    // after the adders
) (
    input  wire                              clk,
    input  wire                              ce,
    input  wire [            2*IN_WIDTH-1:0] sample,
    input  wire [       2*TWIDDLE_WIDTH-1:0] twiddle,
    output wire [IN_WIDTH+TWIDDLE_WIDTH-1:0] re,
    output wire [IN_WIDTH+TWIDDLE_WIDTH-1:0] im
);

  generate
    if (MULTIPLIERS != 3 && MULTIPLIERS != 4) begin : g_illegal
      illegal_parameter_MULTIPLIERS_must_be_3_or_4 u_stop ();
    end else if (STAGGER_REGISTERS != 0 && STAGGER_REGISTERS != 1) begin : g_illegal
      illegal_parameter_STAGGER_REGISTERS_must_be_0_or_1 u_stop ();
    end else if (NEGATE_SAMPLE < 0 || NEGATE_SAMPLE > STAGGER_REGISTERS) begin : g_illegal
      illegal_parameter_NEGATE_SAMPLE_must_be_0_or_with_STAGGER_REGISTERS_1 u_stop ();
    end
  endgenerate

  localparam WIDTH = IN_WIDTH + TWIDDLE_WIDTH;

  // A pre-adder is wider than its operands, so synthesis must know that they are signed.
  wire signed [IN_WIDTH-1:0] a = sample[0+:IN_WIDTH];
  wire signed [IN_WIDTH-1:0] b = sample[IN_WIDTH+:IN_WIDTH];
  wire signed [TWIDDLE_WIDTH-1:0] c = twiddle[0+:TWIDDLE_WIDTH];
  wire signed [TWIDDLE_WIDTH-1:0] d = twiddle[TWIDDLE_WIDTH+:TWIDDLE_WIDTH];
  wire [WIDTH-1:0] re_sum, im_sum;

  generate
    if (MULTIPLIERS == 4) begin : g_four
      localparam LATE_REGISTERS = OPERAND_REGISTERS + STAGGER_REGISTERS;
      localparam signed [IN_WIDTH-1:0] ZERO = 0;

      wire [WIDTH-1:0] ac, ad, bc;
      // With STAGGER_REGISTERS, this is -bd.
      wire [WIDTH+NEGATE_SAMPLE-1:0] bd;
      wire signed [IN_WIDTH:0] minus_b = ZERO - b;
      wire [IN_WIDTH:0] b_factor = NEGATE_SAMPLE != 0 ? minus_b : {1'b0, b};
      wire unused_signs = b_factor[IN_WIDTH] ^ bd[WIDTH+NEGATE_SAMPLE-1];

      fwft_real_product #(
          .A_WIDTH          (IN_WIDTH),
          .B_WIDTH          (TWIDDLE_WIDTH),
          .A_PORT           (SAMPLE_PORT),
          .B_PORT           (TWIDDLE_PORT),
          .OPERAND_REGISTERS(LATE_REGISTERS),
          .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
          .TILE_REGISTERS   (TILE_REGISTERS)
      ) u_ac (
          .clk    (clk),
          .ce     (ce),
          .a      (a),
          .b      (c),
          .product(ac)
      );

      fwft_real_product #(
          .A_WIDTH          (IN_WIDTH + NEGATE_SAMPLE),
          .B_WIDTH          (TWIDDLE_WIDTH),
          .A_PORT           (SAMPLE_PORT),
          .B_PORT           (TWIDDLE_PORT),
          .OPERAND_REGISTERS(LATE_REGISTERS),
          .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
          .TILE_REGISTERS   (TILE_REGISTERS)
      ) u_bd (
          .clk    (clk),
          .ce     (ce),
          .a      (b_factor[IN_WIDTH+NEGATE_SAMPLE-1:0]),
          .b      (STAGGER_REGISTERS > NEGATE_SAMPLE ? -d : d),
          .product(bd)
      );

      fwft_real_product #(
          .A_WIDTH          (IN_WIDTH),
          .B_WIDTH          (TWIDDLE_WIDTH),
          .A_PORT           (SAMPLE_PORT),
          .B_PORT           (TWIDDLE_PORT),
          .OPERAND_REGISTERS(OPERAND_REGISTERS),
          .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
          .TILE_REGISTERS   (TILE_REGISTERS)
      ) u_ad (
          .clk    (clk),
          .ce     (ce),
          .a      (a),
          .b      (d),
          .product(ad)
      );

      fwft_real_product #(
          .A_WIDTH          (IN_WIDTH),
          .B_WIDTH          (TWIDDLE_WIDTH),
          .A_PORT           (SAMPLE_PORT),
          .B_PORT           (TWIDDLE_PORT),
          .OPERAND_REGISTERS(OPERAND_REGISTERS),
          .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
          .TILE_REGISTERS   (TILE_REGISTERS)
      ) u_bc (
          .clk    (clk),
          .ce     (ce),
          .a      (b),
          .b      (c),
          .product(bc)
      );

      assign re_sum = STAGGER_REGISTERS != 0 ? ac + bd[WIDTH-1:0] : ac - bd[WIDTH-1:0];

      fwft_pipe #(
          .WIDTH(WIDTH),
          .DEPTH(STAGGER_REGISTERS)
      ) u_early_sum (
          .clk     (clk),
          .ce      (ce),
          .in_data (ad + bc),
          .out_data(im_sum)
      );
    end else begin : g_three
      wire signed [IN_WIDTH-1:0] late_a, late_b;
      wire signed [TWIDDLE_WIDTH-1:0] late_c, late_d;

      // This comes before the sums, as a DSP block has only one register after its pre-adder.
      fwft_pipe #(
          .WIDTH(2 * WIDTH),
          .DEPTH(STAGGER_REGISTERS)
      ) u_late_operands (
          .clk     (clk),
          .ce      (ce),
          .in_data ({a, b, c, d}),
          .out_data({late_a, late_b, late_c, late_d})
      );

      // A twiddle has a spare integer bit, so the sum and difference of its components fit.
      wire signed [IN_WIDTH:0] a_minus_b = a - b;
      wire signed [TWIDDLE_WIDTH-1:0] c_minus_d = late_c - late_d;
      wire signed [TWIDDLE_WIDTH-1:0] c_plus_d = late_c + late_d;
      wire [WIDTH-1:0] common, common_q, re_rest, im_rest;
      wire unused_sign;

      fwft_real_product #(
          .A_WIDTH          (IN_WIDTH + 1),
          .B_WIDTH          (TWIDDLE_WIDTH),
          .A_PORT           (SAMPLE_PORT),
          .B_PORT           (TWIDDLE_PORT),
          .OPERAND_REGISTERS(OPERAND_REGISTERS),
          .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
          .TILE_REGISTERS   (TILE_REGISTERS)
      ) u_common (
          .clk    (clk),
          .ce     (ce),
          .a      (a_minus_b),
          .b      (d),
          .product({unused_sign, common})
      );

      // Of two operands of one width, Yosys gives the first the port that has AMD's pre-adder.
      fwft_real_product #(
          .A_WIDTH          (TWIDDLE_WIDTH),
          .B_WIDTH          (IN_WIDTH),
          .A_PORT           (TWIDDLE_PORT),
          .B_PORT           (SAMPLE_PORT),
          .OPERAND_REGISTERS(OPERAND_REGISTERS),
          .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
          .TILE_REGISTERS   (TILE_REGISTERS)
      ) u_re_rest (
          .clk    (clk),
          .ce     (ce),
          .a      (c_minus_d),
          .b      (late_a),
          .product(re_rest)
      );

      fwft_real_product #(
          .A_WIDTH          (TWIDDLE_WIDTH),
          .B_WIDTH          (IN_WIDTH),
          .A_PORT           (TWIDDLE_PORT),
          .B_PORT           (SAMPLE_PORT),
          .OPERAND_REGISTERS(OPERAND_REGISTERS),
          .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
          .TILE_REGISTERS   (TILE_REGISTERS)
      ) u_im_rest (
          .clk    (clk),
          .ce     (ce),
          .a      (c_plus_d),
          .b      (late_b),
          .product(im_rest)
      );

      fwft_pipe #(
          .WIDTH(WIDTH),
          .DEPTH(STAGGER_REGISTERS)
      ) u_early_product (
          .clk     (clk),
          .ce      (ce),
          .in_data (common),
          .out_data(common_q)
      );

      assign re_sum = common_q + re_rest;
      assign im_sum = common_q + im_rest;
    end
  endgenerate

  fwft_pipe #(
      .WIDTH(2 * WIDTH),
      .DEPTH(SUM_REGISTERS)
  ) u_sums (
      .clk     (clk),
      .ce      (ce),
      .in_data ({re_sum, im_sum}),
      .out_data({re, im})
  );

endmodule

`default_nettype wire
