// A complex product: sample * twiddle / 2^DROP, modulo 2^OUT_WIDTH.
//
// The exact product comes from DSP blocks, from DSP blocks and logic, or from shifts and additions.
// Its latency is the sum of the five register counts, and one more with LOGIC_BITS. The rounding
// that follows is combinational.
//
// Two things prepare for a later step that rounds again. With STICKY, the lowest output bit is set
// if any dropped bit is, so that step can tell a tie from a value just above one. And while
// `add_constant` is high, that step's rounding constant is added here, where there is an adder
// anyway.

`default_nettype none

module fwft_multiply #(
    parameter IN_WIDTH          = 8,  // bits per input component
    parameter TWIDDLE_WIDTH     = 8,  // bits per twiddle component, two being integer bits
    parameter OUT_WIDTH         = 9,  // bits per output component
    parameter DROP              = 6,  // the low bits of the exact product to drop
    parameter ROUND_HALF_UP     = 1,  // 1 rounds half-up, 0 truncates
    parameter STICKY            = 0,  // 1 makes the lowest output bit sticky
    parameter CONSTANT_DROP     = 2,  // the bits that the later step drops: its constant is
                                      // 2^(this - 1)
    parameter MULTIPLIERS       = 4,  // 3 or 4 real multipliers, or 0 if every twiddle is a 16th
                                      // root of unity
    parameter LOGIC_BITS        = 0,  // low bits of the sample to multiply in logic, so the rest
                                      // fits a DSP block
    parameter SAMPLE_PORT       = 18, // the widest sample of one multiplier; a wider one is split
    parameter TWIDDLE_PORT      = 18, // the widest twiddle of one multiplier
    parameter NEGATE_SAMPLE     = 0,  // 1 negates the sample (in a pre-adder), 0 the twiddle
    parameter TILE_REGISTERS    = 0,  // for a product that is split: one for each of its tiles
    parameter OPERAND_REGISTERS = 0,  // before the multipliers
    parameter STAGGER_REGISTERS = 0,  // 1 runs some real products a clock behind the others
    parameter PRODUCT_REGISTERS = 1,  // after the multipliers
    parameter SUM_REGISTERS     = 1   // after the adders
) (
    input  wire                       clk,
    input  wire                       ce,
    input  wire [     2*IN_WIDTH-1:0] sample,
    input  wire [2*TWIDDLE_WIDTH-1:0] twiddle,
    input  wire                       add_constant,
    output wire [    2*OUT_WIDTH-1:0] product
);

  generate
    if (DROP < 0 || DROP + OUT_WIDTH > IN_WIDTH + TWIDDLE_WIDTH) begin : g_illegal
      illegal_parameter_DROP_and_OUT_WIDTH_must_lie_within_the_exact_product u_stop ();
    end else if (ROUND_HALF_UP != 0 && ROUND_HALF_UP != 1) begin : g_illegal
      illegal_parameter_ROUND_HALF_UP_must_be_0_or_1 u_stop ();
    end else if (STICKY != 0 && STICKY != 1) begin : g_illegal
      illegal_parameter_STICKY_must_be_0_or_1 u_stop ();
    end else if (ROUND_HALF_UP != 0 && STICKY != 0) begin : g_illegal
      illegal_parameter_ROUND_HALF_UP_and_STICKY_exclude_each_other u_stop ();
    end else if (MULTIPLIERS == 0 && (LOGIC_BITS != 0 || STAGGER_REGISTERS != 0)) begin : g_illegal
      illegal_parameter_LOGIC_BITS_and_STAGGER_REGISTERS_need_MULTIPLIERS u_stop ();
    end else if (LOGIC_BITS < 0 || LOGIC_BITS >= IN_WIDTH) begin : g_illegal
      illegal_parameter_LOGIC_BITS_must_be_from_0_to_below_IN_WIDTH u_stop ();
    end else if (MULTIPLIERS == 0 && TILE_REGISTERS != 0) begin : g_illegal
      illegal_parameter_TILE_REGISTERS_needs_MULTIPLIERS u_stop ();
    end
  endgenerate

  localparam WIDTH = IN_WIDTH + TWIDDLE_WIDTH;
  localparam LATENCY = OPERAND_REGISTERS + STAGGER_REGISTERS + PRODUCT_REGISTERS + SUM_REGISTERS
                     + TILE_REGISTERS + (LOGIC_BITS > 0 ? 1 : 0);

  wire [WIDTH-1:0] re, im;

  generate
    if (MULTIPLIERS == 0) begin : g_constants
      wire unused_parameters = SAMPLE_PORT + TWIDDLE_PORT + NEGATE_SAMPLE != 0;

      fwft_constant_product #(
          .IN_WIDTH         (IN_WIDTH),
          .TWIDDLE_WIDTH    (TWIDDLE_WIDTH),
          .OPERAND_REGISTERS(OPERAND_REGISTERS),
          .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
          .SUM_REGISTERS    (SUM_REGISTERS)
      ) u_product (
          .clk    (clk),
          .ce     (ce),
          .sample (sample),
          .twiddle(twiddle),
          .re     (re),
          .im     (im)
      );
    end else if (LOGIC_BITS == 0) begin : g_whole
      fwft_dsp_product #(
          .IN_WIDTH         (IN_WIDTH),
          .TWIDDLE_WIDTH    (TWIDDLE_WIDTH),
          .MULTIPLIERS      (MULTIPLIERS),
          .SAMPLE_PORT      (SAMPLE_PORT),
          .TWIDDLE_PORT     (TWIDDLE_PORT),
          .NEGATE_SAMPLE    (NEGATE_SAMPLE),
          .TILE_REGISTERS   (TILE_REGISTERS),
          .OPERAND_REGISTERS(OPERAND_REGISTERS),
          .STAGGER_REGISTERS(STAGGER_REGISTERS),
          .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
          .SUM_REGISTERS    (SUM_REGISTERS)
      ) u_product (
          .clk    (clk),
          .ce     (ce),
          .sample (sample),
          .twiddle(twiddle),
          .re     (re),
          .im     (im)
      );
    end else begin : g_split
      localparam HIGH = IN_WIDTH - LOGIC_BITS;
      localparam LOW = LOGIC_BITS + TWIDDLE_WIDTH;

      wire [WIDTH-LOGIC_BITS-1:0] high_re, high_im;
      wire [LOW:0] low_re, low_im;
      reg [WIDTH-1:0] re_q, im_q;

      fwft_dsp_product #(
          .IN_WIDTH         (HIGH),
          .TWIDDLE_WIDTH    (TWIDDLE_WIDTH),
          .MULTIPLIERS      (MULTIPLIERS),
          .SAMPLE_PORT      (SAMPLE_PORT),
          .TWIDDLE_PORT     (TWIDDLE_PORT),
          .NEGATE_SAMPLE    (NEGATE_SAMPLE),
          .TILE_REGISTERS   (TILE_REGISTERS),
          .OPERAND_REGISTERS(OPERAND_REGISTERS),
          .STAGGER_REGISTERS(STAGGER_REGISTERS),
          .PRODUCT_REGISTERS(PRODUCT_REGISTERS),
          .SUM_REGISTERS    (SUM_REGISTERS)
      ) u_product (
          .clk    (clk),
          .ce     (ce),
          .sample ({sample[IN_WIDTH+LOGIC_BITS+:HIGH], sample[LOGIC_BITS+:HIGH]}),
          .twiddle(twiddle),
          .re     (high_re),
          .im     (high_im)
      );

      fwft_logic_product #(
          .IN_WIDTH     (LOGIC_BITS),
          .TWIDDLE_WIDTH(TWIDDLE_WIDTH),
          .LATENCY      (LATENCY - 1)
      ) u_low_product (
          .clk    (clk),
          .ce     (ce),
          .sample ({sample[IN_WIDTH+:LOGIC_BITS], sample[0+:LOGIC_BITS]}),
          .twiddle(twiddle),
          .re     (low_re),
          .im     (low_im)
      );

      always @(posedge clk) begin
        if (ce) begin
          re_q <= {
            high_re + {{HIGH{low_re[LOW]}}, low_re[LOW-1:LOGIC_BITS]}, low_re[LOGIC_BITS-1:0]
          };
          im_q <= {
            high_im + {{HIGH{low_im[LOW]}}, low_im[LOW-1:LOGIC_BITS]}, low_im[LOGIC_BITS-1:0]
          };
        end
      end

      assign {re, im} = {re_q, im_q};
    end
  endgenerate

  wire add_constant_q;

  fwft_pipe #(
      .WIDTH(1),
      .DEPTH(LATENCY)
  ) u_add_constant (
      .clk     (clk),
      .ce      (ce),
      .in_data (add_constant),
      .out_data(add_constant_q)
  );

  // From here on, values have one bit below the output's LSB.
  localparam [OUT_WIDTH:0] ONE = 1;
  localparam [OUT_WIDTH:0] HALF = ROUND_HALF_UP != 0 ? ONE : 0;
  localparam [OUT_WIDTH:0] CONSTANT = (ONE << CONSTANT_DROP) & ~ONE;
  localparam [WIDTH:0] STICKY_BITS = STICKY != 0 ? ~({WIDTH + 1{1'b1}} << (DROP + 1)) : 0;

  genvar part;
  generate
    for (part = 0; part < 2; part = part + 1) begin : g_part
      wire [WIDTH:0] doubled = {part == 0 ? re : im, 1'b0};
      wire [OUT_WIDTH:0] raised =
          doubled[DROP+:OUT_WIDTH+1] + (add_constant_q ? HALF | CONSTANT : HALF);
      wire unused_low = raised[0];

      assign product[part*OUT_WIDTH+:OUT_WIDTH] = {
        raised[OUT_WIDTH:2], raised[1] || |(doubled & STICKY_BITS)
      };
    end
  endgenerate

endmodule

`default_nettype wire
