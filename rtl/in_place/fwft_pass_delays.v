// Carries each group of a pass from the sequencer to the RAM's read, through the butterfly, and to
// the write. With READ_DELAY = 1, READ_CLOCKS = 1 and BUTTERFLY_LATENCY = 4, a group has this life:
//
//   clock  0        1        2          3        4            5 to 7       8
//          counted  indices  locations  RAM      enters the   in the       written
//                                       is read  butterfly    butterfly
//
// The passes never stall, so these are plain delays.

`default_nettype none

module fwft_pass_delays #(
    parameter LOCATION_BITS     = 7,  // bits of a group's location in a buffer
    parameter MODE_BITS         = 9,  // bits that tell the butterfly's steps what the pass does
    parameter READ_DELAY        = 1,  // clocks that a read waits, so that its twiddles are in time
    parameter READ_CLOCKS       = 1,  // clocks from a RAM's address to its data
    parameter BUTTERFLY_LATENCY = 4   // clocks through the butterfly
) (
    input wire clk,
    input wire rst,
    input wire clken,

    // From fwft_sequencer, on clock 0 and on clock 2.
    input wire                     counted,
    input wire                     counted_last,
    input wire [    MODE_BITS-1:0] counted_mode,
    input wire [LOCATION_BITS-1:0] next_read_location,
    input wire [LOCATION_BITS-1:0] next_write_location,

    output wire                     read,
    output wire [LOCATION_BITS-1:0] read_location,

    output wire                 operands_valid,
    output wire [MODE_BITS-1:0] operands_mode,

    output wire [LOCATION_BITS-1:0] write_location,
    output wire                     writes_last  // with a valid result: it is the pass's last
);

  generate
    if (READ_CLOCKS < 1) begin : g_illegal
      illegal_parameter_READ_CLOCKS_must_be_at_least_1 u_stop ();
    end
  endgenerate

  localparam LOCATED = 2;
  localparam READ = LOCATED + READ_DELAY;
  localparam OPERANDS = READ + READ_CLOCKS;
  localparam WRITTEN = OPERANDS + BUTTERFLY_LATENCY;

  // Bit k is set while a group is on clock k.
  reg [OPERANDS:1] valid_q;

  always @(posedge clk) begin
    if (rst) valid_q <= {OPERANDS{1'b0}};
    else if (clken) valid_q <= {valid_q[OPERANDS-1:1], counted};
  end

  assign read           = valid_q[READ];
  assign operands_valid = valid_q[OPERANDS];

  fwft_pipe #(
      .WIDTH(MODE_BITS),
      .DEPTH(OPERANDS)
  ) u_mode (
      .clk     (clk),
      .ce      (clken),
      .in_data (counted_mode),
      .out_data(operands_mode)
  );

  fwft_pipe #(
      .WIDTH(LOCATION_BITS),
      .DEPTH(READ - LOCATED)
  ) u_read_location (
      .clk     (clk),
      .ce      (clken),
      .in_data (next_read_location),
      .out_data(read_location)
  );

  fwft_pipe #(
      .WIDTH(LOCATION_BITS),
      .DEPTH(WRITTEN - LOCATED)
  ) u_write_location (
      .clk     (clk),
      .ce      (clken),
      .in_data (next_write_location),
      .out_data(write_location)
  );

  fwft_pipe #(
      .WIDTH(1),
      .DEPTH(WRITTEN)
  ) u_writes_last (
      .clk     (clk),
      .ce      (clken),
      .in_data (counted_last),
      .out_data(writes_last)
  );

endmodule

`default_nettype wire
