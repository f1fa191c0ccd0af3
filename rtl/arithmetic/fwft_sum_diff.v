// The complex a + b and a - b, modulo 2^OUT_WIDTH.
//
// b may first be multiplied by the trivial twiddle -j. Since -j (re + j im) = im - j re, that only
// swaps its components and trades one addition for a subtraction, so nothing is negated.

`default_nettype none

module fwft_sum_diff #(
    parameter IN_WIDTH  = 8,  // bits per input component
    parameter OUT_WIDTH = 9,  // bits per output component
    parameter MINUS_J   = 1,  // multiplies b by -j. 0: never, 1: always, 2: while `minus_j` is high
    parameter INVERSE   = 0   // 1 makes the trivial twiddle +j
) (
    input  wire [ 2*IN_WIDTH-1:0] a,
    input  wire [ 2*IN_WIDTH-1:0] b,
    input  wire                   minus_j,
    output wire [2*OUT_WIDTH-1:0] sum,
    output wire [2*OUT_WIDTH-1:0] diff
);

  generate
    if (IN_WIDTH < 2) begin : g_illegal
      illegal_parameter_IN_WIDTH_must_be_at_least_2 u_stop ();
    end else if (OUT_WIDTH < IN_WIDTH) begin : g_illegal
      illegal_parameter_OUT_WIDTH_must_be_at_least_IN_WIDTH u_stop ();
    end else if (MINUS_J < 0 || MINUS_J > 2) begin : g_illegal
      illegal_parameter_MINUS_J_must_be_0_1_or_2 u_stop ();
    end else if (INVERSE != 0 && INVERSE != 1) begin : g_illegal
      illegal_parameter_INVERSE_must_be_0_or_1 u_stop ();
    end
  endgenerate

  wire swap = MINUS_J == 2 ? minus_j : MINUS_J == 1;
  wire [2*IN_WIDTH-1:0] swapped = swap ? {b[0+:IN_WIDTH], b[IN_WIDTH+:IN_WIDTH]} : b;
  wire [2*OUT_WIDTH-1:0] wide_a, wide_b;

  fwft_widen #(
      .IN_WIDTH (IN_WIDTH),
      .OUT_WIDTH(OUT_WIDTH),
      .SHIFT    (0)
  ) u_wide_a (
      .narrow(a),
      .wide  (wide_a)
  );

  fwft_widen #(
      .IN_WIDTH (IN_WIDTH),
      .OUT_WIDTH(OUT_WIDTH),
      .SHIFT    (0)
  ) u_wide_b (
      .narrow(swapped),
      .wide  (wide_b)
  );

  genvar part;
  generate
    for (part = 0; part < 2; part = part + 1) begin : g_part
      wire [OUT_WIDTH-1:0] x = wide_a[part*OUT_WIDTH+:OUT_WIDTH];
      wire [OUT_WIDTH-1:0] y = wide_b[part*OUT_WIDTH+:OUT_WIDTH];

      if (MINUS_J == 0 || part == INVERSE) begin : g_same_sign
        assign sum[part*OUT_WIDTH+:OUT_WIDTH]  = x + y;
        assign diff[part*OUT_WIDTH+:OUT_WIDTH] = x - y;
      end else if (MINUS_J == 1) begin : g_other_sign
        assign sum[part*OUT_WIDTH+:OUT_WIDTH]  = x - y;
        assign diff[part*OUT_WIDTH+:OUT_WIDTH] = x + y;
      end else begin : g_either_sign
        fwft_add_sub #(
            .IN_WIDTH (OUT_WIDTH),
            .OUT_WIDTH(OUT_WIDTH)
        ) u_sum (
            .a       (x),
            .b       (y),
            .subtract(swap),
            .result  (sum[part*OUT_WIDTH+:OUT_WIDTH])
        );

        fwft_add_sub #(
            .IN_WIDTH (OUT_WIDTH),
            .OUT_WIDTH(OUT_WIDTH)
        ) u_diff (
            .a       (x),
            .b       (y),
            .subtract(!swap),
            .result  (diff[part*OUT_WIDTH+:OUT_WIDTH])
        );
      end
    end
  endgenerate

endmodule

`default_nettype wire
