// Keeps the tag of each frame in flight, from its first input beat to its last output beat.
//
// `out_tag` is the oldest tag, from the second enabled clock after it was written. It comes from a
// register. The queue has no full flag: the generator gives it a word for every frame that the core
// can hold.

`default_nettype none

module fwft_tag_queue #(
    parameter WIDTH = 8,  // bits of a tag
    parameter BITS  = 2   // log2 of the most frames in flight
) (
    input wire clk,
    input wire rst,
    input wire clken,

    input wire             frame_starts,
    input wire [WIDTH-1:0] in_tag,

    input  wire             frame_ends,
    output wire [WIDTH-1:0] out_tag
);

  generate
    if (BITS < 1) begin : g_illegal
      illegal_parameter_BITS_must_be_at_least_1 u_stop ();
    end
  endgenerate

  reg [BITS-1:0] free_q, oldest_q;

  wire [BITS-1:0] oldest = frame_ends ? oldest_q + 1'b1 : oldest_q;

  always @(posedge clk) begin
    if (rst) begin
      {free_q, oldest_q} <= {2 * BITS{1'b0}};
    end else if (clken) begin
      if (frame_starts) free_q <= free_q + 1'b1;
      oldest_q <= oldest;
    end
  end

  fwft_ram #(
      .WIDTH(WIDTH),
      .WORDS(1 << BITS)
  ) u_ram (
      .clk          (clk),
      .write        (clken && frame_starts),
      .write_address(free_q),
      .write_data   (in_tag),
      .read         (clken),
      .read_address (oldest),
      .read_data    (out_tag)
  );

`ifdef FWFT_ASSERTIONS
  reg is_armed = 1'b0;
  reg [BITS:0] held;

  always @(posedge clk) begin
    if (rst) {is_armed, held} <= {1'b1, {BITS + 1{1'b0}}};
    else if (is_armed && clken) begin
      held <= held + {{BITS{1'b0}}, frame_starts} - {{BITS{1'b0}}, frame_ends};
      if (frame_starts && !frame_ends && held[BITS]) begin
        $display("FWFT_ASSERTIONS violated: more frames are in flight than tags fit, in %m");
        is_armed <= 1'b0;
      end
    end
  end
`endif

endmodule

`default_nettype wire
