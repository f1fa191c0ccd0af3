// The butterfly of Hamood and Boussakta: H4 * diag(1, w, w^2, w^3) * F4 in 3 complex
// multiplications and 15 complex additions, modulo 2^OUT_WIDTH.
//
//   a = x0 + x2    b = x0 - x2    c = x1 + x3    d = x1 - x3
//   t = (a - c)(w^2 - 1)    u = (b - jd) w    v = (b + jd) w^3
//   p = 2a + t     q = 2c - t     r = u + v      s = u - v
//   y0 = p + r     y1 = p - r     y2 = q + s     y3 = q - s
//
// The inputs are x0, x2, x1, x3 and the twiddles w, w^2 - 1, w^3, lowest first. The inverse has the
// same shape, with the trivial twiddle moved from d to s.
//
// Rounding takes no adder of its own. t, u, v, r and s keep one bit below their LSB, the first that
// a multiplier dropped. The next adder takes it as its carry-in, which rounds that product half-up.

`default_nettype none

module fwft_radix4_butterfly #(
    parameter IN_WIDTH          = 8,   // bits per input component
    parameter OUT_WIDTH         = 12,  // bits per output component
    parameter TWIDDLE_WIDTH     = 8,   // bits per twiddle component, two being integer bits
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
    input  wire                       clk,
    input  wire                       ce,
    input  wire [     8*IN_WIDTH-1:0] x,
    input  wire [6*TWIDDLE_WIDTH-1:0] twiddles,
    output wire [    8*OUT_WIDTH-1:0] y
);

  generate
    if (DROP < 1 || DROP > TWIDDLE_WIDTH - 2) begin : g_illegal
      illegal_parameter_DROP_must_be_from_1_to_TWIDDLE_WIDTH_minus_2 u_stop ();
    end else if (ADD_TWO != 0 && ADD_TWO != 1) begin : g_illegal
      illegal_parameter_ADD_TWO_must_be_0_or_1 u_stop ();
    end else if (INVERSE != 0 && INVERSE != 1) begin : g_illegal
      illegal_parameter_INVERSE_must_be_0_or_1 u_stop ();
    end else if (ADDER_REGISTERS != 0 && ADDER_REGISTERS != 1) begin : g_illegal
      illegal_parameter_ADDER_REGISTERS_must_be_0_or_1 u_stop ();
    end else if (FACTOR_REGISTERS != 0 && FACTOR_REGISTERS != 1) begin : g_illegal
      illegal_parameter_FACTOR_REGISTERS_must_be_0_or_1 u_stop ();
    end
  endgenerate

  localparam MULTIPLIER_LATENCY = OPERAND_REGISTERS + STAGGER_REGISTERS + PRODUCT_REGISTERS
                                + SUM_REGISTERS + TILE_REGISTERS + (LOGIC_BITS > 0 ? 1 : 0);

  // Component widths: FIRST of a to d, SECOND of the multipliers' factors, ROTATED of u and v, and
  // STRETCHED of t. A product has SHIFT more fraction bits than its factor.
  localparam FIRST = IN_WIDTH + 1;
  localparam SECOND = IN_WIDTH + 2;
  localparam SHIFT = TWIDDLE_WIDTH - 2 - DROP;
  localparam ROTATED = SECOND + SHIFT + 1 < OUT_WIDTH ? SECOND + SHIFT + 1 : OUT_WIDTH;
  localparam STRETCHED = SECOND + SHIFT + 2 < OUT_WIDTH ? SECOND + SHIFT + 2 : OUT_WIDTH;
  localparam UNROUNDED = OUT_WIDTH + 1;

  // ADD_TWO enters 2a and 2c: in the zeros below them if there is room, else as a carry into a
  // and c, which cancels in a - c.
  localparam [FIRST-1:0] CARRY = ADD_TWO != 0 && SHIFT == 0 ? 1 : 0;
  localparam [OUT_WIDTH-1:0] FILL = ADD_TWO != 0 && SHIFT != 0 ? 2 : 0;

  wire [2*FIRST-1:0] a, b, c, d, a_q, b_q, c_q, d_q;
  wire [2*SECOND-1:0] for_t, for_u, for_v, for_t_q, for_u_q, for_v_q, unused_a_plus_c;
  wire [2*FIRST-1:0] a_late, c_late;
  wire [2*STRETCHED+1:0] t;
  wire [2*ROTATED+1:0] u, v;
  wire [2*OUT_WIDTH-1:0] twice_a, twice_c, p, q, p_q, q_q;
  wire [2*UNROUNDED-1:0] wide_t, wide_u, wide_v, r, s, r_q, s_q;

  // A whole number plus or minus a product, which its rounding bit first rounds half-up.
  function [OUT_WIDTH-1:0] plus(input [OUT_WIDTH-1:0] whole, input [UNROUNDED-1:0] unrounded);
    reg unused_low;
    {plus, unused_low} = {whole, 1'b1} + unrounded;
  endfunction

  function [OUT_WIDTH-1:0] minus(input [OUT_WIDTH-1:0] whole, input [UNROUNDED-1:0] unrounded);
    reg unused_low;
    {minus, unused_low} = {whole, 1'b0} - unrounded;
  endfunction

  genvar part;
  generate
    for (part = 0; part < 2; part = part + 1) begin : g_part
      wire [IN_WIDTH-1:0] x0 = x[part*IN_WIDTH+:IN_WIDTH];
      wire [IN_WIDTH-1:0] x2 = x[(2+part)*IN_WIDTH+:IN_WIDTH];
      wire [IN_WIDTH-1:0] x1 = x[(4+part)*IN_WIDTH+:IN_WIDTH];
      wire [IN_WIDTH-1:0] x3 = x[(6+part)*IN_WIDTH+:IN_WIDTH];

      assign a[part*FIRST+:FIRST] = {x0[IN_WIDTH-1], x0} + {x2[IN_WIDTH-1], x2} + CARRY;
      assign b[part*FIRST+:FIRST] = {x0[IN_WIDTH-1], x0} - {x2[IN_WIDTH-1], x2};
      assign c[part*FIRST+:FIRST] = {x1[IN_WIDTH-1], x1} + {x3[IN_WIDTH-1], x3} + CARRY;
      assign d[part*FIRST+:FIRST] = {x1[IN_WIDTH-1], x1} - {x3[IN_WIDTH-1], x3};

      wire [UNROUNDED-1:0] t_part = wide_t[part*UNROUNDED+:UNROUNDED];
      wire [UNROUNDED-1:0] u_part = wide_u[part*UNROUNDED+:UNROUNDED];
      wire [UNROUNDED-1:0] v_part = wide_v[part*UNROUNDED+:UNROUNDED];

      assign p[part*OUT_WIDTH+:OUT_WIDTH] =
          plus(twice_a[part*OUT_WIDTH+:OUT_WIDTH] | FILL, t_part);
      assign q[part*OUT_WIDTH+:OUT_WIDTH] =
          minus(twice_c[part*OUT_WIDTH+:OUT_WIDTH] | FILL, t_part);
      assign r[part*UNROUNDED+:UNROUNDED] = {plus(u_part[UNROUNDED-1:1], v_part), u_part[0]};
      assign s[part*UNROUNDED+:UNROUNDED] = {minus(u_part[UNROUNDED-1:1], v_part), u_part[0]};

      // Multiplying s by +j swaps its components, and makes y2 and y3 trade their real parts.
      localparam Y2 = INVERSE != 0 && part == 0 ? 6 : 4 + part;

      wire [OUT_WIDTH-1:0] p_part = p_q[part*OUT_WIDTH+:OUT_WIDTH];
      wire [OUT_WIDTH-1:0] q_part = q_q[part*OUT_WIDTH+:OUT_WIDTH];
      wire [UNROUNDED-1:0] r_part = r_q[part*UNROUNDED+:UNROUNDED];
      wire [UNROUNDED-1:0] s_part = s_q[(part^INVERSE)*UNROUNDED+:UNROUNDED];

      assign y[part*OUT_WIDTH+:OUT_WIDTH]     = plus(p_part, r_part);
      assign y[(2+part)*OUT_WIDTH+:OUT_WIDTH] = minus(p_part, r_part);
      assign y[Y2*OUT_WIDTH+:OUT_WIDTH]       = plus(q_part, s_part);
      assign y[(Y2^2)*OUT_WIDTH+:OUT_WIDTH]   = minus(q_part, s_part);
    end
  endgenerate

  fwft_pipe #(
      .WIDTH(8 * FIRST),
      .DEPTH(ADDER_REGISTERS)
  ) u_abcd (
      .clk     (clk),
      .ce      (ce),
      .in_data ({a, b, c, d}),
      .out_data({a_q, b_q, c_q, d_q})
  );

  fwft_sum_diff #(
      .IN_WIDTH (FIRST),
      .OUT_WIDTH(SECOND),
      .MINUS_J  (0),
      .INVERSE  (INVERSE)
  ) u_for_t (
      .a      (a_q),
      .b      (c_q),
      .minus_j(1'b0),
      .sum    (unused_a_plus_c),
      .diff   (for_t)
  );

  fwft_sum_diff #(
      .IN_WIDTH (FIRST),
      .OUT_WIDTH(SECOND),
      .MINUS_J  (INVERSE != 0 ? 0 : 1),
      .INVERSE  (INVERSE)
  ) u_for_uv (
      .a      (b_q),
      .b      (d_q),
      .minus_j(1'b0),
      .sum    (for_u),
      .diff   (for_v)
  );

  fwft_pipe #(
      .WIDTH(6 * SECOND),
      .DEPTH(FACTOR_REGISTERS)
  ) u_factors (
      .clk     (clk),
      .ce      (ce),
      .in_data ({for_t, for_u, for_v}),
      .out_data({for_t_q, for_u_q, for_v_q})
  );

  fwft_pipe #(
      .WIDTH(4 * FIRST),
      .DEPTH(FACTOR_REGISTERS + MULTIPLIER_LATENCY)
  ) u_ac_late (
      .clk     (clk),
      .ce      (ce),
      .in_data ({a_q, c_q}),
      .out_data({a_late, c_late})
  );

  fwft_multiply #(
      .IN_WIDTH         (SECOND),
      .TWIDDLE_WIDTH    (TWIDDLE_WIDTH),
      .OUT_WIDTH        (ROTATED + 1),
      .DROP             (DROP - 1),
      .ROUND_HALF_UP    (0),
      .STICKY           (0),
      .CONSTANT_DROP    (0),
      .MULTIPLIERS      (4),
      .LOGIC_BITS       (LOGIC_BITS),
      .SAMPLE_PORT      (SAMPLE_PORT),
      .TWIDDLE_PORT     (TWIDDLE_PORT),
      .NEGATE_SAMPLE    (NEGATE_SAMPLE),
      .TILE_REGISTERS   (TILE_REGISTERS),
      .OPERAND_REGISTERS(OPERAND_REGISTERS),
      .STAGGER_REGISTERS(STAGGER_REGISTERS),
      .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
      .SUM_REGISTERS    (SUM_REGISTERS)
  ) u_u (
      .clk         (clk),
      .ce          (ce),
      .sample      (for_u_q),
      .twiddle     (twiddles[0*TWIDDLE_WIDTH+:2*TWIDDLE_WIDTH]),
      .add_constant(1'b0),
      .product     (u)
  );

  fwft_multiply #(
      .IN_WIDTH         (SECOND),
      .TWIDDLE_WIDTH    (TWIDDLE_WIDTH),
      .OUT_WIDTH        (STRETCHED + 1),
      .DROP             (DROP - 1),
      .ROUND_HALF_UP    (0),
      .STICKY           (0),
      .CONSTANT_DROP    (0),
      .MULTIPLIERS      (4),
      .LOGIC_BITS       (LOGIC_BITS),
      .SAMPLE_PORT      (SAMPLE_PORT),
      .TWIDDLE_PORT     (TWIDDLE_PORT),
      .NEGATE_SAMPLE    (NEGATE_SAMPLE),
      .TILE_REGISTERS   (TILE_REGISTERS),
      .OPERAND_REGISTERS(OPERAND_REGISTERS),
      .STAGGER_REGISTERS(STAGGER_REGISTERS),
      .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
      .SUM_REGISTERS    (SUM_REGISTERS)
  ) u_t (
      .clk         (clk),
      .ce          (ce),
      .sample      (for_t_q),
      .twiddle     (twiddles[2*TWIDDLE_WIDTH+:2*TWIDDLE_WIDTH]),
      .add_constant(1'b0),
      .product     (t)
  );

  fwft_multiply #(
      .IN_WIDTH         (SECOND),
      .TWIDDLE_WIDTH    (TWIDDLE_WIDTH),
      .OUT_WIDTH        (ROTATED + 1),
      .DROP             (DROP - 1),
      .ROUND_HALF_UP    (0),
      .STICKY           (0),
      .CONSTANT_DROP    (0),
      .MULTIPLIERS      (4),
      .LOGIC_BITS       (LOGIC_BITS),
      .SAMPLE_PORT      (SAMPLE_PORT),
      .TWIDDLE_PORT     (TWIDDLE_PORT),
      .NEGATE_SAMPLE    (NEGATE_SAMPLE),
      .TILE_REGISTERS   (TILE_REGISTERS),
      .OPERAND_REGISTERS(OPERAND_REGISTERS),
      .STAGGER_REGISTERS(STAGGER_REGISTERS),
      .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
      .SUM_REGISTERS    (SUM_REGISTERS)
  ) u_v (
      .clk         (clk),
      .ce          (ce),
      .sample      (for_v_q),
      .twiddle     (twiddles[4*TWIDDLE_WIDTH+:2*TWIDDLE_WIDTH]),
      .add_constant(1'b0),
      .product     (v)
  );

  fwft_widen #(
      .IN_WIDTH (FIRST),
      .OUT_WIDTH(OUT_WIDTH),
      .SHIFT    (SHIFT + 1)
  ) u_twice_a (
      .narrow(a_late),
      .wide  (twice_a)
  );

  fwft_widen #(
      .IN_WIDTH (FIRST),
      .OUT_WIDTH(OUT_WIDTH),
      .SHIFT    (SHIFT + 1)
  ) u_twice_c (
      .narrow(c_late),
      .wide  (twice_c)
  );

  fwft_widen #(
      .IN_WIDTH (STRETCHED + 1),
      .OUT_WIDTH(UNROUNDED),
      .SHIFT    (0)
  ) u_wide_t (
      .narrow(t),
      .wide  (wide_t)
  );

  fwft_widen #(
      .IN_WIDTH (ROTATED + 1),
      .OUT_WIDTH(UNROUNDED),
      .SHIFT    (0)
  ) u_wide_u (
      .narrow(u),
      .wide  (wide_u)
  );

  fwft_widen #(
      .IN_WIDTH (ROTATED + 1),
      .OUT_WIDTH(UNROUNDED),
      .SHIFT    (0)
  ) u_wide_v (
      .narrow(v),
      .wide  (wide_v)
  );

  fwft_pipe #(
      .WIDTH(4 * OUT_WIDTH + 4 * UNROUNDED),
      .DEPTH(ADDER_REGISTERS)
  ) u_pqrs (
      .clk     (clk),
      .ce      (ce),
      .in_data ({p, q, r, s}),
      .out_data({p_q, q_q, r_q, s_q})
  );

endmodule

`default_nettype wire
