// A model of an ECP5's block RAM, with one clock for both ports, of which at most one writes.
//
// Whatever a core has no use for gives unknown data: a reset, and a word that is read in the clock
// in which it is written. Synthesis must use the real block, and so skips this file. If your
// simulation has a model of its own, define FWFT_HAS_DP16KD. It must take the INITVAL parameters as
// numbers, as Yosys does; Lattice's takes only text.

`ifndef SYNTHESIS
`ifndef FWFT_HAS_DP16KD
`define FWFT_HAS_DP16KD

`default_nettype none

module DP16KD #(
    parameter DATA_WIDTH_A        = 18,         // 1, 2, 4, 9 or 18; or 36, with B's data pins
    parameter DATA_WIDTH_B        = 18,         // the same; 36 reads with A's data pins
    parameter [47:0] REGMODE_A    = "NOREG",    // "OUTREG" registers DOA
    parameter [47:0] REGMODE_B    = "NOREG",    // "OUTREG" registers DOB
    parameter CSDECODE_A          = "0b000",    // the value of CSA that selects the block
    parameter CSDECODE_B          = "0b000",    // and that of CSB
    parameter CLKAMUX             = "CLKA",     // the clock must not be inverted
    parameter CLKBMUX             = "CLKB",     // nor this one
    parameter WRITEMODE_A         = "NORMAL",   // ignored, as a port that writes reads nothing here
    parameter WRITEMODE_B         = "NORMAL",   // ignored too
    parameter RESETMODE           = "SYNC",     // ignored, as no reset is modelled
    parameter ASYNC_RESET_RELEASE = "SYNC",     // ignored too
    parameter GSR                 = "ENABLED",  // ignored too
    // What it starts with: 16 times 18 bits in each, padded to 20.
    parameter [319:0]
        INITVAL_00 = 320'd0, INITVAL_01 = 320'd0, INITVAL_02 = 320'd0, INITVAL_03 = 320'd0,
        INITVAL_04 = 320'd0, INITVAL_05 = 320'd0, INITVAL_06 = 320'd0, INITVAL_07 = 320'd0,
        INITVAL_08 = 320'd0, INITVAL_09 = 320'd0, INITVAL_0A = 320'd0, INITVAL_0B = 320'd0,
        INITVAL_0C = 320'd0, INITVAL_0D = 320'd0, INITVAL_0E = 320'd0, INITVAL_0F = 320'd0,
        INITVAL_10 = 320'd0, INITVAL_11 = 320'd0, INITVAL_12 = 320'd0, INITVAL_13 = 320'd0,
        INITVAL_14 = 320'd0, INITVAL_15 = 320'd0, INITVAL_16 = 320'd0, INITVAL_17 = 320'd0,
        INITVAL_18 = 320'd0, INITVAL_19 = 320'd0, INITVAL_1A = 320'd0, INITVAL_1B = 320'd0,
        INITVAL_1C = 320'd0, INITVAL_1D = 320'd0, INITVAL_1E = 320'd0, INITVAL_1F = 320'd0,
        INITVAL_20 = 320'd0, INITVAL_21 = 320'd0, INITVAL_22 = 320'd0, INITVAL_23 = 320'd0,
        INITVAL_24 = 320'd0, INITVAL_25 = 320'd0, INITVAL_26 = 320'd0, INITVAL_27 = 320'd0,
        INITVAL_28 = 320'd0, INITVAL_29 = 320'd0, INITVAL_2A = 320'd0, INITVAL_2B = 320'd0,
        INITVAL_2C = 320'd0, INITVAL_2D = 320'd0, INITVAL_2E = 320'd0, INITVAL_2F = 320'd0,
        INITVAL_30 = 320'd0, INITVAL_31 = 320'd0, INITVAL_32 = 320'd0, INITVAL_33 = 320'd0,
        INITVAL_34 = 320'd0, INITVAL_35 = 320'd0, INITVAL_36 = 320'd0, INITVAL_37 = 320'd0,
        INITVAL_38 = 320'd0, INITVAL_39 = 320'd0, INITVAL_3A = 320'd0, INITVAL_3B = 320'd0,
        INITVAL_3C = 320'd0, INITVAL_3D = 320'd0, INITVAL_3E = 320'd0, INITVAL_3F = 320'd0
) (
    input wire CLKA, CEA, WEA, OCEA, RSTA, CSA2, CSA1, CSA0,
    input wire CLKB, CEB, WEB, OCEB, RSTB, CSB2, CSB1, CSB0,
    input wire ADA13, ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3, ADA2, ADA1,
        ADA0, ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3, ADB2, ADB1,
        ADB0,
    input wire DIA17, DIA16, DIA15, DIA14, DIA13, DIA12, DIA11, DIA10, DIA9, DIA8, DIA7, DIA6,
        DIA5, DIA4, DIA3, DIA2, DIA1, DIA0, DIB17, DIB16, DIB15, DIB14, DIB13, DIB12, DIB11, DIB10,
        DIB9, DIB8, DIB7, DIB6, DIB5, DIB4, DIB3, DIB2, DIB1, DIB0,
    output wire DOA17, DOA16, DOA15, DOA14, DOA13, DOA12, DOA11, DOA10, DOA9, DOA8, DOA7, DOA6,
        DOA5, DOA4, DOA3, DOA2, DOA1, DOA0, DOB17, DOB16, DOB15, DOB14, DOB13, DOB12, DOB11, DOB10,
        DOB9, DOB8, DOB7, DOB6, DOB5, DOB4, DOB3, DOB2, DOB1, DOB0
);

  generate
    if (CSDECODE_A != "0b000" || CSDECODE_B != "0b000") begin : g_illegal
      illegal_parameter_CSDECODE_A_and_CSDECODE_B_must_be_0b000 u_stop ();
    end else if (CLKAMUX != "CLKA" || CLKBMUX != "CLKB") begin : g_illegal
      illegal_parameter_CLKAMUX_and_CLKBMUX_must_not_invert u_stop ();
    end
  endgenerate

  localparam [64*320-1:0] INIT = {
      INITVAL_3F, INITVAL_3E, INITVAL_3D, INITVAL_3C, INITVAL_3B, INITVAL_3A, INITVAL_39,
      INITVAL_38, INITVAL_37, INITVAL_36, INITVAL_35, INITVAL_34, INITVAL_33, INITVAL_32,
      INITVAL_31, INITVAL_30, INITVAL_2F, INITVAL_2E, INITVAL_2D, INITVAL_2C, INITVAL_2B,
      INITVAL_2A, INITVAL_29, INITVAL_28, INITVAL_27, INITVAL_26, INITVAL_25, INITVAL_24,
      INITVAL_23, INITVAL_22, INITVAL_21, INITVAL_20, INITVAL_1F, INITVAL_1E, INITVAL_1D,
      INITVAL_1C, INITVAL_1B, INITVAL_1A, INITVAL_19, INITVAL_18, INITVAL_17, INITVAL_16,
      INITVAL_15, INITVAL_14, INITVAL_13, INITVAL_12, INITVAL_11, INITVAL_10, INITVAL_0F,
      INITVAL_0E, INITVAL_0D, INITVAL_0C, INITVAL_0B, INITVAL_0A, INITVAL_09, INITVAL_08,
      INITVAL_07, INITVAL_06, INITVAL_05, INITVAL_04, INITVAL_03, INITVAL_02, INITVAL_01,
      INITVAL_00};

  // Port B's half of each vector is above port A's.
  wire [27:0] pins = {
      ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3, ADB2, ADB1, ADB0, ADA13,
      ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3, ADA2, ADA1, ADA0};
  wire [35:0] data = {
      DIB17, DIB16, DIB15, DIB14, DIB13, DIB12, DIB11, DIB10, DIB9, DIB8, DIB7, DIB6, DIB5, DIB4,
      DIB3, DIB2, DIB1, DIB0, DIA17, DIA16, DIA15, DIA14, DIA13, DIA12, DIA11, DIA10, DIA9, DIA8,
      DIA7, DIA6, DIA5, DIA4, DIA3, DIA2, DIA1, DIA0};
  wire [1:0] enabled = {CEB && !(CSB2 || CSB1 || CSB0), CEA && !(CSA2 || CSA1 || CSA0)};
  wire [1:0] writes = enabled & {WEB, WEA};
  wire [1:0] resets = {RSTB, RSTA};
  wire unused = ^{CLKB, WRITEMODE_A, WRITEMODE_B, RESETMODE, ASYNC_RESET_RELEASE, GSR};

  // A row has four bytes of 9 bits. A word of under 9 bits leaves each ninth bit unused.
  reg [35:0] rows_q[0:511];
  integer number;

  initial begin
    for (number = 0; number < 512; number = number + 1) begin
      rows_q[number] = {INIT[40*number+20+:18], INIT[40*number+:18]};
    end
  end

  // The row of each port, and the bits of it that the port writes. Port A's are lowest.
  wire [2*9-1:0] port_rows;
  wire [2*36-1:0] port_written;

  genvar port;
  generate
    for (port = 0; port < 2; port = port + 1) begin : g_port
      localparam WIDTH = port == 0 ? DATA_WIDTH_A : DATA_WIDTH_B;
      // The address pins count single bits. Those below a wide word's address enable its bytes.
      localparam [31:0] ALIGNED = -(WIDTH - WIDTH / 9);

      wire [8:0] row = pins[14*port+5+:9];
      wire [4:0] low = pins[14*port+:5];
      wire [4:0] position = low & ALIGNED[4:0];
      wire [5:0] lsb = {1'b0, position} + {4'd0, position[4:3]};
      wire [35:0] bytes = {{9{low[3]}}, {9{low[2]}}, {9{low[1]}}, {9{low[0]}}};
      wire [35:0] word = {36{1'b1}} >> (36 - WIDTH);
      wire [35:0] written = !writes[port] ? 36'd0 : (WIDTH > 9 ? word & bytes : word) << lsb;
      wire [35:0] placed = (data >> (18 * port)) << lsb;
      wire collides = writes[1-port] && port_rows[9*(1-port)+:9] == row
                   && (port_written[36*(1-port)+:36] & (word << lsb)) != 36'd0;
      reg [35:0] word_q;

      assign {port_rows[9*port+:9], port_written[36*port+:36]} = {row, written};

      always @(posedge CLKA) begin
        if (resets[port] || writes[port] || (enabled[port] && collides)) word_q <= 36'bx;
        else if (enabled[port]) word_q <= (rows_q[row] >> lsb) & word;
      end
    end
  endgenerate

  wire [8:0] write_row = writes[1] ? g_port[1].row : g_port[0].row;
  wire [35:0] mask = writes[1] ? g_port[1].written : g_port[0].written;
  wire [35:0] new_bits = writes[0] == writes[1] ? 36'bx
                       : writes[1] ? g_port[1].placed : g_port[0].placed;
  wire [35:0] words = DATA_WIDTH_B == 36 ? g_port[1].word_q
                                         : {g_port[1].word_q[17:0], g_port[0].word_q[17:0]};
  wire unused_word = ^g_port[0].word_q;
  reg [35:0] outputs_q;

  always @(posedge CLKA) begin
    if (writes != 2'b00) rows_q[write_row] <= (rows_q[write_row] & ~mask) | (new_bits & mask);
    if (OCEB) outputs_q[35:18] <= words[35:18];
    if (DATA_WIDTH_B == 36 ? OCEB : OCEA) outputs_q[17:0] <= words[17:0];
  end

  assign {DOA17, DOA16, DOA15, DOA14, DOA13, DOA12, DOA11, DOA10, DOA9, DOA8, DOA7, DOA6, DOA5,
      DOA4, DOA3, DOA2, DOA1, DOA0} = REGMODE_A == "OUTREG" ? outputs_q[17:0] : words[17:0];
  assign {DOB17, DOB16, DOB15, DOB14, DOB13, DOB12, DOB11, DOB10, DOB9, DOB8, DOB7, DOB6, DOB5,
      DOB4, DOB3, DOB2, DOB1, DOB0} = REGMODE_B == "OUTREG" ? outputs_q[35:18] : words[35:18];

endmodule

`default_nettype wire

`endif
`endif
