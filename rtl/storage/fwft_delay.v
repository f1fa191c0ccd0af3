// A delay line: a RAM that is used as a circular buffer, and then registers for the rest.

`default_nettype none

module fwft_delay #(
    parameter WIDTH     = 8,   // bits per word
    parameter DEPTH     = 32,  // the delay, in enabled clocks
    parameter RAM_WORDS = 0    // how much of that delay is in the RAM, which may be none
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             ce,
    input  wire [WIDTH-1:0] in_data,
    output wire [WIDTH-1:0] out_data
);

  generate
    if (RAM_WORDS < 0 || RAM_WORDS == 1 || RAM_WORDS > DEPTH) begin : g_illegal
      illegal_parameter_RAM_WORDS_must_be_0_or_from_2_to_DEPTH u_stop ();
    end
  endgenerate

  generate
    if (RAM_WORDS == 0) begin : g_no_ram
      wire unused_rst = rst;

      fwft_pipe #(
          .WIDTH(WIDTH),
          .DEPTH(DEPTH)
      ) u_registers (
          .clk     (clk),
          .ce      (ce),
          .in_data (in_data),
          .out_data(out_data)
      );
    end else begin : g_ram
      localparam BITS = $clog2(RAM_WORDS);
      localparam [31:0] LAST = RAM_WORDS - 1;

      // The write follows one word behind the read, so the two never meet.
      reg [BITS-1:0] read_address_q;
      reg [BITS-1:0] write_address_q;

      always @(posedge clk) begin
        if (rst || (ce && read_address_q == LAST[BITS-1:0])) read_address_q <= {BITS{1'b0}};
        else if (ce) read_address_q <= read_address_q + 1'b1;

        if (rst) write_address_q <= LAST[BITS-1:0];
        else if (ce) write_address_q <= read_address_q;
      end

      fwft_registered_ram #(
          .WIDTH           (WIDTH),
          .WORDS           (RAM_WORDS),
          .OUTPUT_REGISTERS(DEPTH - RAM_WORDS)
      ) u_ram (
          .clk          (clk),
          .write        (ce),
          .write_address(write_address_q),
          .write_data   (in_data),
          .read         (ce),
          .read_address (read_address_q),
          .read_data    (out_data)
      );
    end
  endgenerate

endmodule

`default_nettype wire
