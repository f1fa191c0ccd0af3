// Decides when a row of stages advances, and when it can take a beat.
//
// The stages need each frame with no gap, so inside a frame they advance only with a beat. Between
// frames they run freely, and so drain. After each frame they get PAUSE enabled clocks with no
// beat, in which the output repeats a cyclic prefix.

`default_nettype none

module fwft_pacer #(
    parameter PAUSE    = 2,  // beats of the prefix that the stages add
    parameter BUFFERED = 0   // 1 if they start with a frame buffer, which allows gaps in a frame
) (
    input wire clk,
    input wire rst,
    input wire clken,

    // From fwft_input_port.
    input  wire take,
    input  wire discards,  // the next beat is in a prefix, and will not reach the stages
    input  wire at_last,
    output wire next_ready,

    // From fwft_output_queue.
    input  wire room,
    input  wire next_room,
    output wire wants_step
);

  generate
    if (PAUSE < 0) begin : g_illegal
      illegal_parameter_PAUSE_must_be_at_least_0 u_stop ();
    end
  endgenerate

  localparam BITS = $clog2(PAUSE);
  localparam [31:0] MINUS_PAUSE = -PAUSE;

  // `pause_q` counts up to 0, so its sign bit says that the pause still lasts.
  reg [BITS:0] pause_q;
  reg inside_q;

  wire [BITS:0] pause = take && at_last ? MINUS_PAUSE[BITS:0]
                      : pause_q[BITS] && room ? pause_q + 1'b1 : pause_q;

  always @(posedge clk) begin
    if (rst) begin
      pause_q  <= {BITS + 1{1'b0}};
      inside_q <= 1'b0;
    end else if (clken) begin
      pause_q  <= pause;
      inside_q <= take ? !discards && !at_last : inside_q;
    end
  end

  assign next_ready = next_room && !(PAUSE != 0 && pause[BITS]);
  assign wants_step = take || !inside_q || BUFFERED != 0;

endmodule

`default_nettype wire
