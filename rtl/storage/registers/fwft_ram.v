// A RAM in registers alone, with one write port and one read port that takes one clock.
//
// A replacement must hold read_data while `read` is low. It may have any read-during-write
// behaviour: the core never uses a word that it reads in the clock in which it writes it.

`default_nettype none

module fwft_ram #(
    parameter WIDTH = 8,   // bits per word
    parameter WORDS = 16   // the number of words, a power of two
) (
    input wire clk,

    input wire                     write,
    input wire [$clog2(WORDS)-1:0] write_address,
    input wire [        WIDTH-1:0] write_data,

    input  wire                     read,
    input  wire [$clog2(WORDS)-1:0] read_address,
    output wire [        WIDTH-1:0] read_data
);

  generate
    if (WORDS < 2 || (WORDS & (WORDS - 1)) != 0) begin : g_illegal
      illegal_parameter_WORDS_must_be_a_power_of_two_from_2_on u_stop ();
    end
  endgenerate

  // Rows, columns and slices of the words keep each vector within the 65536 bits, and each generate
  // loop within the length, that all tools accept.
  localparam BITS = $clog2(WORDS);
  localparam ROW_BITS = BITS / 2;
  localparam COLUMN_BITS = BITS - ROW_BITS;
  localparam WIDEST_SLICE = 65536 >> COLUMN_BITS;

  wire [WIDTH-1:0] selected;

  genvar lsb, row, column;
  generate
    for (lsb = 0; lsb < WIDTH; lsb = lsb + WIDEST_SLICE) begin : g_slice
      localparam SLICE = WIDTH - lsb < WIDEST_SLICE ? WIDTH - lsb : WIDEST_SLICE;

      wire [(SLICE<<ROW_BITS)-1:0] rows;

      for (row = 0; row < (1 << ROW_BITS); row = row + 1) begin : g_row
        reg [(SLICE<<COLUMN_BITS)-1:0] words_q;

        for (column = 0; column < (1 << COLUMN_BITS); column = column + 1) begin : g_column
          localparam [31:0] ADDRESS = (row << COLUMN_BITS) + column;

          always @(posedge clk) begin
            if (write && write_address == ADDRESS[BITS-1:0])
              words_q[column*SLICE+:SLICE] <= write_data[lsb+:SLICE];
          end
        end

        fwft_select #(
            .BITS (COLUMN_BITS),
            .WIDTH(SLICE)
        ) u_column (
            .number(read_address[COLUMN_BITS-1:0]),
            .words (words_q),
            .word  (rows[row*SLICE+:SLICE])
        );
      end

      if (ROW_BITS == 0) begin : g_one_row
        assign selected[lsb+:SLICE] = rows;
      end else begin : g_rows
        fwft_select #(
            .BITS (ROW_BITS),
            .WIDTH(SLICE)
        ) u_row (
            .number(read_address[BITS-1:COLUMN_BITS]),
            .words (rows),
            .word  (selected[lsb+:SLICE])
        );
      end
    end
  endgenerate

  reg [WIDTH-1:0] read_data_q;

  always @(posedge clk) begin
    if (read) read_data_q <= selected;
  end

  assign read_data = read_data_q;

endmodule

`default_nettype wire
