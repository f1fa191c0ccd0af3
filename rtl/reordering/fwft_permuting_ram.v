// A RAM of one block, which is written in order and read with the bits of the beat number permuted.
//
// With SOURCES = 'h0123, bits 0 to 3 of a beat's number on output are bits 3 to 0 of its number on
// input, so a block leaves in the order 0, 8, 4, 12, 2, 10, ...
//
// Each new beat is written to the word that was read for the same beat number one block earlier. So
// one block of words is enough and the data needs no multiplexer, but the addresses change from
// block to block: see fwft_reorder_address. What instantiates it decides when a block is read.

`default_nettype none

module fwft_permuting_ram #(
    parameter        SIDE_BITS        = 2,         // bits of the sideband: see fwft_sideband_delay
    parameter        DATA_BITS        = 16,        // bits of a beat
    parameter        BITS             = 4,         // log2 of the beats in a block
    parameter [63:0] SOURCES          = 64'h0123,  // hex digit b: the bit of the input beat number
                                                   // that becomes bit b
    parameter        PERIOD           = 2,         // so many of these permutations change nothing
    parameter        WRITES_HAVE_GAPS = 0,         // 1 if a block's input may pause with `ce` high
    parameter        OUTPUT_REGISTERS = 0          // after the RAM; each adds a clock of latency
) (
    input wire clk,
    input wire rst,
    input wire ce,

    input wire                 in_valid,
    input wire [     BITS-1:0] write_count,
    input wire [DATA_BITS-1:0] in_data,

    // The sideband and the number of the beat to read.
    input wire [SIDE_BITS-1:0] read_side,
    input wire [     BITS-1:0] read_count,

    output wire [SIDE_BITS-1:0] out_side,
    output wire [DATA_BITS-1:0] out_data
);

  generate
    if (WRITES_HAVE_GAPS != 0 && WRITES_HAVE_GAPS != 1) begin : g_illegal
      illegal_parameter_WRITES_HAVE_GAPS_must_be_0_or_1 u_stop ();
    end
  endgenerate

  wire write = ce && in_valid;
  wire [BITS-1:0] write_address, read_address;

  fwft_reorder_address #(
      .BITS   (BITS),
      .SOURCES(SOURCES),
      .PERIOD (PERIOD),
      .FIRST  (0)
  ) u_write_address (
      .clk    (clk),
      .rst    (rst),
      .ce     (WRITES_HAVE_GAPS != 0 ? write : ce),
      .count  (write_count),
      .address(write_address)
  );

  fwft_reorder_address #(
      .BITS   (BITS),
      .SOURCES(SOURCES),
      .PERIOD (PERIOD),
      .FIRST  (1)
  ) u_read_address (
      .clk    (clk),
      .rst    (rst),
      .ce     (ce),
      .count  (read_count),
      .address(read_address)
  );

  fwft_registered_ram #(
      .WIDTH           (DATA_BITS),
      .WORDS           (1 << BITS),
      .OUTPUT_REGISTERS(OUTPUT_REGISTERS)
  ) u_ram (
      .clk          (clk),
      .write        (write),
      .write_address(write_address),
      .write_data   (in_data),
      .read         (ce),
      .read_address (read_address),
      .read_data    (out_data)
  );

  fwft_sideband_delay #(
      .SIDE_BITS(SIDE_BITS),
      .DEPTH    (1 + OUTPUT_REGISTERS)
  ) u_side (
      .clk     (clk),
      .rst     (rst),
      .ce      (ce),
      .in_side (read_side),
      .out_side(out_side)
  );

endmodule

`default_nettype wire
