// One of 2^BITS words, the first of which is lowest. It is combinational.
//
// It is a tree of multiplexers, since some tools build a multiplier and a shifter for
// words[number*WIDTH+:WIDTH].

`default_nettype none

module fwft_select #(
    parameter BITS  = 2,  // bits of the number
    parameter WIDTH = 8   // bits per word
) (
    input  wire [         BITS-1:0] number,
    input  wire [(WIDTH<<BITS)-1:0] words,
    output wire [        WIDTH-1:0] word
);

  generate
    if (BITS < 1) begin : g_illegal
      illegal_parameter_BITS_must_be_at_least_1 u_stop ();
    end
  endgenerate

  // Each level halves the words, by one bit of the number from the highest down.
  genvar level;
  generate
    for (level = 0; level < BITS; level = level + 1) begin : g_level
      localparam BIT = BITS - 1 - level;
      localparam HALF = WIDTH << BIT;

      wire [2*HALF-1:0] both;
      wire [  HALF-1:0] chosen = number[BIT] ? both[HALF+:HALF] : both[0+:HALF];

      if (level == 0) begin : g_leaves
        assign both = words;
      end else begin : g_branch
        assign both = g_level[level-1].chosen;
      end
    end
  endgenerate

  assign word = g_level[BITS-1].chosen;

endmodule

`default_nettype wire
