// What the models of RAMB18E1 and RAMB36E1 share. They serve `fwft synth --verify`, and cover what
// Yosys makes of a core's RAMs: one clock, no output register, and at most one port that writes.
//
// Whatever a core has no use for gives unknown data: a reset, and a word that is read in the clock
// in which it is written.

`default_nettype none

module fwft_xc7_block_ram #(
    parameter BYTES         = 4,  // of 9 bits in each of the 512 rows: 4 or 8
    parameter IS_SIMPLE     = 0,  // 1 for simple dual port: A reads, and B writes
    parameter READ_WIDTH_A  = 9,  // 0 if the port never reads
    parameter READ_WIDTH_B  = 9,  // likewise
    parameter WRITE_WIDTH_A = 9,  // 0 if the port never writes
    parameter WRITE_WIDTH_B = 9,  // likewise
    parameter [BYTES*4096-1:0] INIT  = 0,  // the low 8 bits of each byte at the start
    parameter [ BYTES*512-1:0] INITP = 0   // and the ninth, its parity bit
) (
    // Port B's half of each vector is above port A's.
    input  wire                            clk,
    input  wire [                     1:0] enables,
    input  wire [                     1:0] resets,
    input  wire [2*(12+$clog2(BYTES))-1:0] addresses,
    input  wire [             2*BYTES-1:0] byte_writes,
    input  wire [             8*BYTES-1:0] in_data,
    input  wire [               BYTES-1:0] in_parity,
    output wire [             8*BYTES-1:0] out_data,
    output wire [               BYTES-1:0] out_parity
);

  generate
    if (BYTES != 4 && BYTES != 8) begin : g_illegal
      illegal_parameter_BYTES_must_be_4_or_8 u_stop ();
    end
  endgenerate

  localparam ROW = 9 * BYTES;
  localparam HALF = ROW / 2;
  localparam LOW_BITS = 3 + $clog2(BYTES);
  localparam ADDRESS_BITS = 9 + LOW_BITS;

  reg [ROW-1:0] rows_q[0:511];
  integer number;

  initial begin
    for (number = 0; number < 512 * BYTES; number = number + 1) begin
      rows_q[number/BYTES][number%BYTES*9+:9] = {INITP[number], INIT[8*number+:8]};
    end
  end

  // The address pins count single bits. A word of under 9 bits leaves the parity bits unused.
  function integer lsb(input [LOW_BITS-1:0] low, input integer width);
    integer position;
    begin
      position = {{32 - LOW_BITS{1'b0}}, low} & (-1 << $clog2(width - width / 9));
      lsb = position + position / 8;
    end
  endfunction

  wire [ROW-1:0] data, words;
  // The row of each port, and the bits of it that the port writes. Port A's are lowest.
  wire [2*9-1:0] port_rows;
  wire [2*ROW-1:0] port_written;

  genvar port, lane;
  generate
    for (port = 0; port < 2; port = port + 1) begin : g_port
      localparam READ_WIDTH = port == 0 ? READ_WIDTH_A : READ_WIDTH_B;
      localparam WRITE_WIDTH = port == 0 ? WRITE_WIDTH_A : WRITE_WIDTH_B;

      wire [8:0] row = addresses[ADDRESS_BITS*port+LOW_BITS+:9];
      wire [LOW_BITS-1:0] low = addresses[ADDRESS_BITS*port+:LOW_BITS];
      wire [ROW-1:0] enabled_bits;
      wire [ROW-1:0] read_bits = ~({ROW{1'b1}} << READ_WIDTH);
      wire [ROW-1:0] written =
          (enabled_bits & ~({ROW{1'b1}} << WRITE_WIDTH)) << lsb(low, WRITE_WIDTH);
      wire [ROW-1:0] new_bits =
          data >> (WRITE_WIDTH == ROW ? 0 : HALF * port) << lsb(low, WRITE_WIDTH);
      wire writes = written != 0;
      wire collides = port_rows[9*(1-port)+:9] == row
                   && (port_written[ROW*(1-port)+:ROW] & read_bits << lsb(low, READ_WIDTH)) != 0;
      reg [ROW-1:0] word_q;

      assign {port_rows[9*port+:9], port_written[ROW*port+:ROW]} = {row, written};

      for (lane = 0; lane < BYTES; lane = lane + 1) begin : g_lane
        assign enabled_bits[9*lane+:9] = {9{enables[port] && byte_writes[BYTES*port+lane]}};
      end

      always @(posedge clk) begin
        if (enables[port] && (resets[port] || writes || collides)) word_q <= {ROW{1'bx}};
        else if (enables[port]) word_q <= rows_q[row] >> lsb(low, READ_WIDTH) & read_bits;
      end
    end

    for (lane = 0; lane < BYTES; lane = lane + 1) begin : g_lane
      assign data[9*lane+:9] = {in_parity[lane], in_data[8*lane+:8]};
      assign {out_parity[lane], out_data[8*lane+:8]} = words[9*lane+:9];
    end
  endgenerate

  wire [8:0] write_row = g_port[1].writes ? g_port[1].row : g_port[0].row;
  wire [ROW-1:0] mask = g_port[1].written | g_port[0].written;
  wire [ROW-1:0] new_bits = g_port[0].writes == g_port[1].writes ? {ROW{1'bx}}
                          : g_port[1].writes ? g_port[1].new_bits : g_port[0].new_bits;
  wire unused_word = ^g_port[1].word_q;

  always @(posedge clk) begin
    if (mask != 0) rows_q[write_row] <= (rows_q[write_row] & ~mask) | (new_bits & mask);
  end

  assign words = IS_SIMPLE != 0 ? g_port[0].word_q
                                : {g_port[1].word_q[HALF-1:0], g_port[0].word_q[HALF-1:0]};

endmodule

`default_nettype wire
