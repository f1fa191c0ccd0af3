// The position of a beat in its frame, and whether that beat is the frame's last.
//
// A frame starts with its cyclic prefix, whose positions are negative. With a prefix of 2 beats and
// 4 more, they run -2, -1, 0, 1, 2, 3. After the last it starts again. Both outputs are registers.

`default_nettype none

module fwft_frame_counter #(
    parameter BITS = 4   // log2 of the beats in the longest frame, without its prefix
) (
    input wire clk,

    input wire restart,  // goes to `first`, whatever `step` is
    input wire step,

    input wire [BITS:0] first,       // minus the beats of the prefix
    input wire [   3:0] size_shift,  // the frame has 2^(BITS - size_shift) beats after that

    output wire [BITS:0] position,
    output wire          at_last
);

  generate
    if (BITS < 0 || BITS > 16) begin : g_illegal
      illegal_parameter_BITS_must_be_from_0_to_16 u_stop ();
    end
  endgenerate

  localparam [BITS:0] ALL_ONES = {BITS + 1{1'b1}};

  reg [BITS:0] position_q;
  reg at_last_q;

  wire [BITS:0] before_last = (ALL_ONES >> 2 >> size_shift) << 1;

  always @(posedge clk) begin
    if (restart || (step && at_last)) {position_q, at_last_q} <= {first, 1'b0};
    else if (step) {position_q, at_last_q} <= {position_q + 1'b1, position_q == before_last};
  end

  assign position = position_q;
  assign at_last  = BITS == 0 || at_last_q;

endmodule

`default_nettype wire
