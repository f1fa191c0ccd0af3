// A RAM and the registers that follow it, for an ECP5.
//
// Yosys infers a block RAM without its output register, and its output then takes most of a clock.
// So a RAM that is too deep for LUTs, and has such a register, is built from instances.

`default_nettype none

module fwft_registered_ram #(
    parameter WIDTH            = 8,   // bits per word
    parameter WORDS            = 32,  // the number of words
    parameter OUTPUT_REGISTERS = 1    // after the RAM's own one, all enabled by `read`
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
    if (OUTPUT_REGISTERS < 0) begin : g_illegal
      illegal_parameter_OUTPUT_REGISTERS_must_be_at_least_0 u_stop ();
    end
  endgenerate

  localparam DEEPEST_IN_LUTS = 32;
  localparam IN_BLOCKS = WORDS > DEEPEST_IN_LUTS && OUTPUT_REGISTERS > 0 ? 1 : 0;

  wire [WIDTH-1:0] word;

  generate
    if (IN_BLOCKS != 0) begin : g_blocks
      fwft_block_ram #(
          .WIDTH(WIDTH),
          .BITS ($clog2(WORDS))
      ) u_ram (
          .clk          (clk),
          .write        (write),
          .write_address(write_address),
          .write_data   (write_data),
          .read         (read),
          .read_address (read_address),
          .read_data    (word)
      );
    end else begin : g_inferred
      fwft_ram #(
          .WIDTH(WIDTH),
          .WORDS(WORDS)
      ) u_ram (
          .clk          (clk),
          .write        (write),
          .write_address(write_address),
          .write_data   (write_data),
          .read         (read),
          .read_address (read_address),
          .read_data    (word)
      );
    end
  endgenerate

  fwft_pipe #(
      .WIDTH(WIDTH),
      .DEPTH(OUTPUT_REGISTERS - IN_BLOCKS)
  ) u_registers (
      .clk     (clk),
      .ce      (read),
      .in_data (word),
      .out_data(read_data)
  );

endmodule

`default_nettype wire
