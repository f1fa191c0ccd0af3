// What fwft_multiply gives for a trivial twiddle, 1, -j, -1 or j, with no multiplier.

`default_nettype none

module fwft_trivial_multiply #(
    parameter IN_WIDTH      = 8,  // bits per input component
    parameter TWIDDLE_WIDTH = 8,  // bits per twiddle component, two being integer bits
    parameter OUT_WIDTH     = 9,  // bits per output component
    parameter DROP          = 6,  // the low bits of the exact product to drop
    parameter CONSTANT_DROP = 2,  // the bits that a later rounding drops, or 0 to add no constant
    parameter DELAY         = 2   // registers after the result, to keep in step with
                                  // the lanes that multiply
) (
    input  wire                       clk,
    input  wire                       ce,
    input  wire [     2*IN_WIDTH-1:0] sample,
    input  wire [2*TWIDDLE_WIDTH-1:0] twiddle,
    input  wire                       add_constant,
    output wire [    2*OUT_WIDTH-1:0] product
);

  generate
    if (DROP < 0 || DROP > TWIDDLE_WIDTH - 2) begin : g_illegal
      illegal_parameter_DROP_must_be_from_0_to_TWIDDLE_WIDTH_minus_2 u_stop ();
    end
  endgenerate

  localparam [OUT_WIDTH-1:0] ONE = 1;
  localparam [OUT_WIDTH-1:0] CONSTANT = (ONE << CONSTANT_DROP) >> 1;

  wire minus_one = twiddle[TWIDDLE_WIDTH-1];
  wire minus_j = twiddle[2*TWIDDLE_WIDTH-1];
  wire imaginary = twiddle[2*TWIDDLE_WIDTH-2];
  wire unused_twiddle = ^twiddle;

  wire [2*OUT_WIDTH-1:0] swapped;

  fwft_widen #(
      .IN_WIDTH (IN_WIDTH),
      .OUT_WIDTH(OUT_WIDTH),
      .SHIFT    (TWIDDLE_WIDTH - 2 - DROP)
  ) u_swapped (
      .narrow(imaginary ? {sample[0+:IN_WIDTH], sample[IN_WIDTH+:IN_WIDTH]} : sample),
      .wide  (swapped)
  );

  wire [OUT_WIDTH-1:0] offset = add_constant ? CONSTANT : {OUT_WIDTH{1'b0}};
  wire [OUT_WIDTH-1:0] re, im;

  fwft_add_sub #(
      .IN_WIDTH (OUT_WIDTH),
      .OUT_WIDTH(OUT_WIDTH)
  ) u_re (
      .a       (offset),
      .b       (swapped[0+:OUT_WIDTH]),
      .subtract(minus_one || (imaginary && !minus_j)),
      .result  (re)
  );

  fwft_add_sub #(
      .IN_WIDTH (OUT_WIDTH),
      .OUT_WIDTH(OUT_WIDTH)
  ) u_im (
      .a       (offset),
      .b       (swapped[OUT_WIDTH+:OUT_WIDTH]),
      .subtract(minus_one || minus_j),
      .result  (im)
  );

  fwft_pipe #(
      .WIDTH(2 * OUT_WIDTH),
      .DEPTH(DELAY)
  ) u_product (
      .clk     (clk),
      .ce      (ce),
      .in_data ({im, re}),
      .out_data(product)
  );

endmodule

`default_nettype wire
