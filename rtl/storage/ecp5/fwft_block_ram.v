// A RAM or a ROM from an ECP5's DP16KD blocks, with their output registers. A read takes two clocks
// in which `read` is high.
//
// Each block is set to the widest shape that is deep enough, from 512 x 36 to 16384 x 1, and holds
// one column of the words. A deeper RAM has several rows of blocks. Port A writes and port B reads;
// at 36 bits each also borrows the other's data pins.

`default_nettype none

module fwft_block_ram #(
    parameter              WIDTH = 8,  // bits per word
    parameter              BITS  = 6,  // log2 of the number of words
    parameter [64*320-1:0] INIT  = 0   // every block's INITVAL_00 to _3F, the first lowest. So a
                                       // ROM takes one instance for each block
) (
    input wire clk,

    input wire             write,
    input wire [ BITS-1:0] write_address,
    input wire [WIDTH-1:0] write_data,

    input  wire             read,
    input  wire [ BITS-1:0] read_address,
    output wire [WIDTH-1:0] read_data
);

  generate
    if (BITS < 1 || BITS > 16) begin : g_illegal
      illegal_parameter_BITS_must_be_from_1_to_16 u_stop ();
    end
  endgenerate

  localparam BLOCK_BITS = BITS < 9 ? 9 : BITS > 14 ? 14 : BITS;
  localparam BLOCK_WIDTH = BLOCK_BITS > 11 ? 1 << (14 - BLOCK_BITS) : 9 << (11 - BLOCK_BITS);
  localparam COLUMNS = (WIDTH + BLOCK_WIDTH - 1) / BLOCK_WIDTH;
  localparam ROWS = BITS > 14 ? 1 << (BITS - 14) : 1;
  // A block's address pins count single bits. Below a wide word's address are its byte enables.
  localparam LOW_PINS = 14 - BLOCK_BITS;
  localparam [13:0] BYTE_ENABLES = BLOCK_WIDTH == 36 ? 15 : BLOCK_WIDTH == 18 ? 3 : 0;

  // The address pins, with two bits above them that select a row.
  function [15:0] pins(input [BITS-1:0] address);
    begin
      pins = 16'd0;
      pins[LOW_PINS+:BITS] = address;
    end
  endfunction

  wire [15:0] write_pins = pins(write_address) | {2'b00, BYTE_ENABLES};
  wire [15:0] read_pins = pins(read_address);
  wire [WIDTH+35:0] padded_data = {36'd0, write_data};
  wire [WIDTH-1:0] words[0:3];
  wire unused_padding = ^padded_data;

  reg [1:0] row_q, output_row_q;

  always @(posedge clk) begin
    if (read) {output_row_q, row_q} <= {row_q, read_pins[15:14]};
  end

  genvar row, column;
  generate
    for (row = 0; row < ROWS; row = row + 1) begin : g_row
      wire writes = write && write_pins[15:14] == row;
      wire [COLUMNS*BLOCK_WIDTH-1:0] word;
      wire unused_word = ^word;

      for (column = 0; column < COLUMNS; column = column + 1) begin : g_column
        wire [13:0] wa = write_pins[13:0];
        wire [13:0] ra = read_pins[13:0];
        wire [35:0] d = padded_data[column*BLOCK_WIDTH+:36] & ({36{1'b1}} >> (36 - BLOCK_WIDTH));
        wire [35:0] q;
        wire unused_q = ^q;

        DP16KD #(
            .DATA_WIDTH_A(BLOCK_WIDTH),
            .DATA_WIDTH_B(BLOCK_WIDTH),
            .REGMODE_A   ("OUTREG"),
            .REGMODE_B   ("OUTREG"),
            .GSR         ("DISABLED"),
            .INITVAL_00(INIT[ 0*320+:320]), .INITVAL_01(INIT[ 1*320+:320]),
            .INITVAL_02(INIT[ 2*320+:320]), .INITVAL_03(INIT[ 3*320+:320]),
            .INITVAL_04(INIT[ 4*320+:320]), .INITVAL_05(INIT[ 5*320+:320]),
            .INITVAL_06(INIT[ 6*320+:320]), .INITVAL_07(INIT[ 7*320+:320]),
            .INITVAL_08(INIT[ 8*320+:320]), .INITVAL_09(INIT[ 9*320+:320]),
            .INITVAL_0A(INIT[10*320+:320]), .INITVAL_0B(INIT[11*320+:320]),
            .INITVAL_0C(INIT[12*320+:320]), .INITVAL_0D(INIT[13*320+:320]),
            .INITVAL_0E(INIT[14*320+:320]), .INITVAL_0F(INIT[15*320+:320]),
            .INITVAL_10(INIT[16*320+:320]), .INITVAL_11(INIT[17*320+:320]),
            .INITVAL_12(INIT[18*320+:320]), .INITVAL_13(INIT[19*320+:320]),
            .INITVAL_14(INIT[20*320+:320]), .INITVAL_15(INIT[21*320+:320]),
            .INITVAL_16(INIT[22*320+:320]), .INITVAL_17(INIT[23*320+:320]),
            .INITVAL_18(INIT[24*320+:320]), .INITVAL_19(INIT[25*320+:320]),
            .INITVAL_1A(INIT[26*320+:320]), .INITVAL_1B(INIT[27*320+:320]),
            .INITVAL_1C(INIT[28*320+:320]), .INITVAL_1D(INIT[29*320+:320]),
            .INITVAL_1E(INIT[30*320+:320]), .INITVAL_1F(INIT[31*320+:320]),
            .INITVAL_20(INIT[32*320+:320]), .INITVAL_21(INIT[33*320+:320]),
            .INITVAL_22(INIT[34*320+:320]), .INITVAL_23(INIT[35*320+:320]),
            .INITVAL_24(INIT[36*320+:320]), .INITVAL_25(INIT[37*320+:320]),
            .INITVAL_26(INIT[38*320+:320]), .INITVAL_27(INIT[39*320+:320]),
            .INITVAL_28(INIT[40*320+:320]), .INITVAL_29(INIT[41*320+:320]),
            .INITVAL_2A(INIT[42*320+:320]), .INITVAL_2B(INIT[43*320+:320]),
            .INITVAL_2C(INIT[44*320+:320]), .INITVAL_2D(INIT[45*320+:320]),
            .INITVAL_2E(INIT[46*320+:320]), .INITVAL_2F(INIT[47*320+:320]),
            .INITVAL_30(INIT[48*320+:320]), .INITVAL_31(INIT[49*320+:320]),
            .INITVAL_32(INIT[50*320+:320]), .INITVAL_33(INIT[51*320+:320]),
            .INITVAL_34(INIT[52*320+:320]), .INITVAL_35(INIT[53*320+:320]),
            .INITVAL_36(INIT[54*320+:320]), .INITVAL_37(INIT[55*320+:320]),
            .INITVAL_38(INIT[56*320+:320]), .INITVAL_39(INIT[57*320+:320]),
            .INITVAL_3A(INIT[58*320+:320]), .INITVAL_3B(INIT[59*320+:320]),
            .INITVAL_3C(INIT[60*320+:320]), .INITVAL_3D(INIT[61*320+:320]),
            .INITVAL_3E(INIT[62*320+:320]), .INITVAL_3F(INIT[63*320+:320])
        ) u_block (
            .CLKA(clk), .CEA(writes), .WEA(1'b1), .OCEA(read), .RSTA(1'b0),
            .CLKB(clk), .CEB(read), .WEB(1'b0), .OCEB(read), .RSTB(1'b0),
            .CSA0(1'b0), .CSA1(1'b0), .CSA2(1'b0), .CSB0(1'b0), .CSB1(1'b0), .CSB2(1'b0),
            .ADA0(wa[0]), .ADA1(wa[1]), .ADA2(wa[2]), .ADA3(wa[3]), .ADA4(wa[4]), .ADA5(wa[5]),
            .ADA6(wa[6]), .ADA7(wa[7]), .ADA8(wa[8]), .ADA9(wa[9]), .ADA10(wa[10]), .ADA11(wa[11]),
            .ADA12(wa[12]), .ADA13(wa[13]),
            .ADB0(ra[0]), .ADB1(ra[1]), .ADB2(ra[2]), .ADB3(ra[3]), .ADB4(ra[4]), .ADB5(ra[5]),
            .ADB6(ra[6]), .ADB7(ra[7]), .ADB8(ra[8]), .ADB9(ra[9]), .ADB10(ra[10]), .ADB11(ra[11]),
            .ADB12(ra[12]), .ADB13(ra[13]),
            .DIA0(d[0]), .DIA1(d[1]), .DIA2(d[2]), .DIA3(d[3]), .DIA4(d[4]), .DIA5(d[5]),
            .DIA6(d[6]), .DIA7(d[7]), .DIA8(d[8]), .DIA9(d[9]), .DIA10(d[10]), .DIA11(d[11]),
            .DIA12(d[12]), .DIA13(d[13]), .DIA14(d[14]), .DIA15(d[15]), .DIA16(d[16]),
            .DIA17(d[17]),
            .DIB0(d[18]), .DIB1(d[19]), .DIB2(d[20]), .DIB3(d[21]), .DIB4(d[22]), .DIB5(d[23]),
            .DIB6(d[24]), .DIB7(d[25]), .DIB8(d[26]), .DIB9(d[27]), .DIB10(d[28]), .DIB11(d[29]),
            .DIB12(d[30]), .DIB13(d[31]), .DIB14(d[32]), .DIB15(d[33]), .DIB16(d[34]),
            .DIB17(d[35]),
            .DOA0(q[0]), .DOA1(q[1]), .DOA2(q[2]), .DOA3(q[3]), .DOA4(q[4]), .DOA5(q[5]),
            .DOA6(q[6]), .DOA7(q[7]), .DOA8(q[8]), .DOA9(q[9]), .DOA10(q[10]), .DOA11(q[11]),
            .DOA12(q[12]), .DOA13(q[13]), .DOA14(q[14]), .DOA15(q[15]), .DOA16(q[16]),
            .DOA17(q[17]),
            .DOB0(q[18]), .DOB1(q[19]), .DOB2(q[20]), .DOB3(q[21]), .DOB4(q[22]), .DOB5(q[23]),
            .DOB6(q[24]), .DOB7(q[25]), .DOB8(q[26]), .DOB9(q[27]), .DOB10(q[28]), .DOB11(q[29]),
            .DOB12(q[30]), .DOB13(q[31]), .DOB14(q[32]), .DOB15(q[33]), .DOB16(q[34]),
            .DOB17(q[35])
        );

        assign word[column*BLOCK_WIDTH+:BLOCK_WIDTH] = q[(BLOCK_WIDTH == 36 ? 0 : 18)+:BLOCK_WIDTH];
      end
    end

    for (row = 0; row < 4; row = row + 1) begin : g_word
      assign words[row] = g_row[row%ROWS].word[WIDTH-1:0];
    end
  endgenerate

  assign read_data = ROWS == 1 ? words[0] : words[output_row_q];

endmodule

`default_nettype wire
