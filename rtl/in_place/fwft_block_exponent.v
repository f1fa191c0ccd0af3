// Block floating point for one buffer: finds a frame's headroom as it is written, and its exponent.
//
// Two clocks after the last write of a load or a pass, `shift` is the number of redundant sign bits
// that all components have. With WIDTH = 8 and components from -20 to 20, that is 2. Whatever reads
// the frame next shifts it left by that much. One clock later, `exponent` is that of the output, if
// no further pass follows.

`default_nettype none

module fwft_block_exponent #(
    parameter LANES  = 4,  // words per access: 1 (serial) or 4 (parallel)
    parameter WIDTH  = 8,  // bits per component
    parameter OFFSET = 0   // the exponent of a frame that no shift or pass has scaled
) (
    input wire clk,
    input wire rst,
    input wire clken,

    input wire [        LANES-1:0] write_lanes,
    input wire [LANES*2*WIDTH-1:0] write_data,
    input wire                     load_ends,
    input wire                     pass_ends,

    output wire [4:0] shift,
    output wire [7:0] exponent
);

  generate
    if (WIDTH < 4) begin : g_illegal
      illegal_parameter_WIDTH_must_be_at_least_4 u_stop ();
    end
  endgenerate

  // Each pass divides by 4 more than its transform does, so that it cannot overflow.
  localparam [7:0] HEADROOM = 2;
  localparam [31:0] FIRST = OFFSET;

  // Bit b is set if bits b and b - 1 differ in any component. The highest such bit is the sign bit
  // that the frame needs, and those above it are redundant.
  function [WIDTH-1:0] changes(input [LANES-1:0] lanes, input [LANES*2*WIDTH-1:0] data);
    integer part;
    begin
      changes = {WIDTH{1'b0}};
      for (part = 0; part < 2 * LANES; part = part + 1) begin
        if (lanes[part/2]) begin
          changes = changes | (data[part*WIDTH+:WIDTH] ^ (data[part*WIDTH+:WIDTH] << 1));
        end
      end
    end
  endfunction

  // Five bits hold the count, unless the frame is all zeros: a loaded frame has at most 31
  // redundant sign bits, as an input has at most 32 bits, and a pass leaves at most 7.
  function [4:0] leading_zeros(input [WIDTH-1:0] bits);
    integer zeros;
    begin
      leading_zeros = 5'd0;
      for (zeros = WIDTH > 32 ? 31 : WIDTH - 1; zeros >= 0; zeros = zeros - 1) begin
        if (bits[WIDTH-1-zeros]) leading_zeros = zeros[4:0];
      end
    end
  endfunction

  reg [WIDTH-1:0] changes_q;
  reg [4:0] shift_q;
  reg [7:0] exponent_q;
  // One and two clocks after the last write.
  reg [2:1] ended_q, load_ended_q;
  reg all_zero_q;

  always @(posedge clk) begin
    if (rst || (clken && ended_q[1])) changes_q <= {WIDTH{1'b0}};
    else if (clken) changes_q <= changes_q | changes(write_lanes, write_data);

    if (rst) ended_q <= 2'b00;
    else if (clken) ended_q <= {ended_q[1], load_ends || pass_ends};

    if (clken) begin
      load_ended_q <= {load_ended_q[1], load_ends};

      if (ended_q[1]) {all_zero_q, shift_q} <= {~|changes_q, leading_zeros(changes_q)};

      if (ended_q[2] && all_zero_q) exponent_q <= 8'd0;
      else if (ended_q[2]) begin
        exponent_q <= (load_ended_q[2] ? FIRST[7:0] : exponent_q + HEADROOM) - {3'd0, shift_q};
      end
    end
  end

  assign shift    = shift_q;
  assign exponent = exponent_q;

  // The output stage shifts by at most 7.
`ifdef FWFT_ASSERTIONS
  reg is_armed = 1'b0;

  always @(posedge clk) begin
    if (rst) is_armed <= 1'b1;
    else if (is_armed && (ended_q[2] && !load_ended_q[2] && !all_zero_q && shift_q > 5'd7)) begin
      $display("FWFT_ASSERTIONS violated: a pass has left more than 7 redundant sign bits, in %m");
      is_armed <= 1'b0;
    end
  end
`endif

endmodule

`default_nettype wire
