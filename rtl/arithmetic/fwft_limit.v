// Step: appends APPEND zeros to each component, and saturates or wraps it to OUT_WIDTH bits.
//
// It is combinational, and sets the sideband's overflow bit if a component does not fit.

`default_nettype none

module fwft_limit #(
    parameter LANES     = 1,   // samples per beat
    parameter SIDE_BITS = 2,   // bits of the sideband: see fwft_sideband_delay
    parameter IN_WIDTH  = 10,  // bits per input component
    parameter OUT_WIDTH = 8,   // bits per output component
    parameter APPEND    = 0,   // the zeros to append. Saturation upwards sets those bits too
    parameter SATURATE  = 1    // 1 saturates, 0 wraps
) (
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
    end else if (APPEND < 0 || APPEND >= OUT_WIDTH) begin : g_illegal
      illegal_parameter_APPEND_must_be_from_0_to_below_OUT_WIDTH u_stop ();
    end else if (IN_WIDTH + APPEND < OUT_WIDTH) begin : g_illegal
      illegal_parameter_OUT_WIDTH_must_be_at_most_IN_WIDTH_plus_APPEND u_stop ();
    end else if (SATURATE != 0 && SATURATE != 1) begin : g_illegal
      illegal_parameter_SATURATE_must_be_0_or_1 u_stop ();
    end
  endgenerate

  wire in_valid = in_side[0];

  localparam KEPT = OUT_WIDTH - APPEND;

  wire [2*LANES-1:0] outside;

  genvar part;
  generate
    for (part = 0; part < 2 * LANES; part = part + 1) begin : g_part
      wire [IN_WIDTH-1:0] value = in_data[part*IN_WIDTH+:IN_WIDTH];
      wire [IN_WIDTH-KEPT:0] signs = value[IN_WIDTH-1:KEPT-1];
      wire negative = value[IN_WIDTH-1];
      wire [OUT_WIDTH+KEPT-1:0] padded = {value[KEPT-1:0], {OUT_WIDTH{1'b0}}};
      wire [OUT_WIDTH-1:0] wrapped = padded[KEPT+:OUT_WIDTH];
      wire unused_padding = ^padded[KEPT-1:0];
      wire [OUT_WIDTH-1:0] nearest = {negative, {OUT_WIDTH - 1{!negative}}};

      assign outside[part] = |signs && !(&signs);
      assign out_data[part*OUT_WIDTH+:OUT_WIDTH] =
          SATURATE != 0 && outside[part] ? nearest : wrapped;
    end
  endgenerate

  localparam [SIDE_BITS-1:0] OVERFLOW = 2;

  assign out_side = in_side | (OVERFLOW & {SIDE_BITS{in_valid && |outside}});

endmodule

`default_nettype wire
