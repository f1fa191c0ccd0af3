// One real multiplier with its registers, as an ECP5's MULT18X18D.
//
// Yosys infers that block without its input, pipeline and output registers. This instance uses
// them, and leaves only further ones to flip-flops.
//
// Four multipliers make one DSP block, and share its four enable and four reset pins. If they need
// different nets on CE0 or RST0, nextpnr moves one net to a free pin. But it cannot make the output
// register follow, which would then obey a neighbour's enable or reset. So this instance leaves no
// pin free, and nextpnr can put it only beside multipliers that have the same nets.

`default_nettype none

module fwft_dsp_block #(
    parameter A_WIDTH           = 8,  // bits of one signed operand
    parameter B_WIDTH           = 8,  // bits of the other
    parameter OPERAND_REGISTERS = 1,  // before the multiplier
    parameter PRODUCT_REGISTERS = 1   // after it
) (
    input  wire                       clk,
    input  wire                       ce,
    input  wire [        A_WIDTH-1:0] a,
    input  wire [        B_WIDTH-1:0] b,
    output wire [A_WIDTH+B_WIDTH-1:0] product
);

  generate
    if (A_WIDTH < 2 || A_WIDTH > 18 || B_WIDTH < 2 || B_WIDTH > 18) begin : g_illegal
      illegal_parameter_A_WIDTH_and_B_WIDTH_must_be_from_2_to_18 u_stop ();
    end
  endgenerate

  localparam INNER_OPERAND_REGISTERS = OPERAND_REGISTERS > 1 ? 1 : OPERAND_REGISTERS;
  localparam INNER_PRODUCT_REGISTERS = PRODUCT_REGISTERS > 2 ? 2 : PRODUCT_REGISTERS;

  wire [A_WIDTH-1:0] a_q;
  wire [B_WIDTH-1:0] b_q;
  wire [17:0] wide_a = {{19 - A_WIDTH{a_q[A_WIDTH-1]}}, a_q[A_WIDTH-2:0]};
  wire [17:0] wide_b = {{19 - B_WIDTH{b_q[B_WIDTH-1]}}, b_q[B_WIDTH-2:0]};
  wire [35:0] p;
  wire unused_signs = ^p;

  // Three nets that take up the spare pins. No register of the block listens to them. Synthesis
  // merges these flip-flops across all instances with the same `clk` and `ce`, so those still share
  // blocks. The initial value keeps them from becoming constants where `ce` is tied high.
  reg [3:1] filler_q = 3'b111;

  always @(posedge clk) filler_q <= {filler_q[2:1], !ce};

  fwft_pipe #(
      .WIDTH(A_WIDTH + B_WIDTH),
      .DEPTH(OPERAND_REGISTERS - INNER_OPERAND_REGISTERS)
  ) u_operands (
      .clk     (clk),
      .ce      (ce),
      .in_data ({a, b}),
      .out_data({a_q, b_q})
  );

  MULT18X18D #(
      .REG_INPUTA_CLK  (INNER_OPERAND_REGISTERS > 0 ? "CLK0" : "NONE"),
      .REG_INPUTB_CLK  (INNER_OPERAND_REGISTERS > 0 ? "CLK0" : "NONE"),
      .REG_PIPELINE_CLK(INNER_PRODUCT_REGISTERS > 1 ? "CLK0" : "NONE"),
      .REG_OUTPUT_CLK  (INNER_PRODUCT_REGISTERS > 0 ? "CLK0" : "NONE"),
      .GSR             ("DISABLED")
  ) u_block (
      .SIGNEDA(1'b1), .SIGNEDB(1'b1), .SOURCEA(1'b0), .SOURCEB(1'b0), .CLK0(clk),
      .CE0(ce), .CE1(filler_q[1]), .CE2(filler_q[2]), .CE3(filler_q[3]),
      .RST0(1'b0), .RST1(filler_q[1]), .RST2(filler_q[2]), .RST3(filler_q[3]),
      .A0(wide_a[0]), .A1(wide_a[1]), .A2(wide_a[2]), .A3(wide_a[3]), .A4(wide_a[4]),
      .A5(wide_a[5]), .A6(wide_a[6]), .A7(wide_a[7]), .A8(wide_a[8]), .A9(wide_a[9]),
      .A10(wide_a[10]), .A11(wide_a[11]), .A12(wide_a[12]), .A13(wide_a[13]), .A14(wide_a[14]),
      .A15(wide_a[15]), .A16(wide_a[16]), .A17(wide_a[17]),
      .B0(wide_b[0]), .B1(wide_b[1]), .B2(wide_b[2]), .B3(wide_b[3]), .B4(wide_b[4]),
      .B5(wide_b[5]), .B6(wide_b[6]), .B7(wide_b[7]), .B8(wide_b[8]), .B9(wide_b[9]),
      .B10(wide_b[10]), .B11(wide_b[11]), .B12(wide_b[12]), .B13(wide_b[13]), .B14(wide_b[14]),
      .B15(wide_b[15]), .B16(wide_b[16]), .B17(wide_b[17]),
      .C0(1'b0), .C1(1'b0), .C2(1'b0), .C3(1'b0), .C4(1'b0), .C5(1'b0), .C6(1'b0), .C7(1'b0),
      .C8(1'b0), .C9(1'b0), .C10(1'b0), .C11(1'b0), .C12(1'b0), .C13(1'b0), .C14(1'b0), .C15(1'b0),
      .C16(1'b0), .C17(1'b0),
      .P0(p[0]), .P1(p[1]), .P2(p[2]), .P3(p[3]), .P4(p[4]), .P5(p[5]), .P6(p[6]), .P7(p[7]),
      .P8(p[8]), .P9(p[9]), .P10(p[10]), .P11(p[11]), .P12(p[12]), .P13(p[13]), .P14(p[14]),
      .P15(p[15]), .P16(p[16]), .P17(p[17]), .P18(p[18]), .P19(p[19]), .P20(p[20]), .P21(p[21]),
      .P22(p[22]), .P23(p[23]), .P24(p[24]), .P25(p[25]), .P26(p[26]), .P27(p[27]), .P28(p[28]),
      .P29(p[29]), .P30(p[30]), .P31(p[31]), .P32(p[32]), .P33(p[33]), .P34(p[34]), .P35(p[35])
  );

  fwft_pipe #(
      .WIDTH(A_WIDTH + B_WIDTH),
      .DEPTH(PRODUCT_REGISTERS - INNER_PRODUCT_REGISTERS)
  ) u_product (
      .clk     (clk),
      .ce      (ce),
      .in_data (p[A_WIDTH+B_WIDTH-1:0]),
      .out_data(product)
  );

endmodule

`default_nettype wire
