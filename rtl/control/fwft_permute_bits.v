// Permutes the bits of an index while `enable` is high. It is combinational.
//
// With ORDER = 'h0123, bits 0 to 3 of the index become bits 3 to 0 of the result: a bit reversal.
// The result is then shifted right by `size_shift`, so that the same reversal serves a smaller
// frame, of 2^(BITS - size_shift) points.

`default_nettype none

module fwft_permute_bits #(
    parameter        BITS  = 4,         // bits of the index
    parameter [63:0] ORDER = 64'h0123   // hex digit b: the bit of the result that bit b of the
                                        // index becomes
) (
    input  wire            enable,
    input  wire [     3:0] size_shift,
    input  wire [BITS-1:0] index,
    output wire [BITS-1:0] result
);

  generate
    if (BITS < 2 || BITS > 16) begin : g_illegal
      illegal_parameter_BITS_must_be_from_2_to_16 u_stop ();
    end
  endgenerate

  wire [BITS-1:0] permuted;

  genvar b;
  generate
    for (b = 0; b < BITS; b = b + 1) begin : g_bit
      localparam [31:0] TARGET = {28'd0, ORDER[4*b+:4]};
      assign permuted[TARGET] = index[b];
    end
  endgenerate

  assign result = enable ? permuted >> size_shift : index;

endmodule

`default_nettype wire
