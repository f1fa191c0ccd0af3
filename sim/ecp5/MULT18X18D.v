// A model of an ECP5's multiplier, without its cascade ports. Every register is on CLK0, CE0
// and RST0.
//
// Synthesis must use the real block, and so skips this file. If your simulation has a model of
// its own, define FWFT_HAS_MULT18X18D.

`ifndef SYNTHESIS
`ifndef FWFT_HAS_MULT18X18D
`define FWFT_HAS_MULT18X18D

`default_nettype none

module MULT18X18D #(
    parameter REG_INPUTA_CLK   = "NONE",     // "CLK0" registers A
    parameter REG_INPUTB_CLK   = "NONE",     // "CLK0" registers B
    parameter REG_PIPELINE_CLK = "NONE",     // "CLK0" registers the product
    parameter REG_OUTPUT_CLK   = "NONE",     // "CLK0" registers it once more
    parameter [63:0] CLK0_DIV  = "ENABLED",  // "DISABLED" would clock the registers on both edges
    parameter [63:0] GSR       = "ENABLED"   // the global reset, which is not modelled
) (
    input wire SIGNEDA, SIGNEDB, SOURCEA, SOURCEB, CLK0, CE0, CE1, CE2, CE3, RST0, RST1, RST2, RST3,
    input wire A17, A16, A15, A14, A13, A12, A11, A10, A9, A8, A7, A6, A5, A4, A3, A2, A1, A0,
    input wire B17, B16, B15, B14, B13, B12, B11, B10, B9, B8, B7, B6, B5, B4, B3, B2, B1, B0,
    input wire C17, C16, C15, C14, C13, C12, C11, C10, C9, C8, C7, C6, C5, C4, C3, C2, C1, C0,
    output wire P35, P34, P33, P32, P31, P30, P29, P28, P27, P26, P25, P24, P23, P22, P21, P20, P19,
        P18, P17, P16, P15, P14, P13, P12, P11, P10, P9, P8, P7, P6, P5, P4, P3, P2, P1, P0
);

  localparam [3:0] REGISTERED = {
    REG_OUTPUT_CLK == "CLK0", REG_PIPELINE_CLK == "CLK0",
    REG_INPUTB_CLK == "CLK0", REG_INPUTA_CLK == "CLK0"
  };

  generate
    if (CLK0_DIV != "ENABLED") begin : g_illegal
      illegal_parameter_CLK0_DIV_must_be_ENABLED u_stop ();
    end
  endgenerate

  // Each operand has its sign above it. The cascade's operands are unknown here.
  wire [18:0] a = SOURCEA ? 19'bx : {SIGNEDA && A17, A17, A16, A15, A14, A13, A12, A11, A10, A9, A8,
      A7, A6, A5, A4, A3, A2, A1, A0};
  wire [18:0] b = SOURCEB ? 19'bx : {SIGNEDB && B17, B17, B16, B15, B14, B13, B12, B11, B10, B9, B8,
      B7, B6, B5, B4, B3, B2, B1, B0};
  wire unused_pins = ^{GSR, C17, C16, C15, C14, C13, C12, C11, C10, C9, C8, C7, C6, C5, C4, C3, C2,
      C1, C0, CE1, CE2, CE3, RST1, RST2, RST3};

  reg [18:0] a_q, b_q;
  reg [35:0] pipeline_q, output_q;

  wire signed [18:0] factor_a = REGISTERED[0] ? a_q : a;
  wire signed [18:0] factor_b = REGISTERED[1] ? b_q : b;
  wire signed [35:0] exact = factor_a * factor_b;
  wire [35:0] piped = REGISTERED[2] ? pipeline_q : exact;

  always @(posedge CLK0) begin
    if (RST0) {a_q, b_q, pipeline_q, output_q} <= 110'd0;
    else if (CE0) {a_q, b_q, pipeline_q, output_q} <= {a, b, exact, piped};
  end

  assign {P35, P34, P33, P32, P31, P30, P29, P28, P27, P26, P25, P24, P23, P22, P21, P20, P19, P18,
      P17, P16, P15, P14, P13, P12, P11, P10, P9, P8, P7, P6, P5, P4, P3, P2, P1, P0} =
      REGISTERED[3] ? output_q : piped;

endmodule

`default_nettype wire

`endif
`endif
