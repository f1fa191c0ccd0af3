// What fwft_realign promises, for any source. It is instantiated inside that module, and proven by
// induction with the shell around it.

module fwft_realign_properties #(
    parameter BITS = 8
) (
    input logic clk,
    input logic rst,
    input logic clken,

    input logic s_valid, s_ready, s_last, valid, ready, last, at_last,
    input logic [BITS-1:0] s_data, data,

    // The module's own state, which induction must be told about.
    input logic padding_q, dropping_q
);

  logic was_reset;
  initial was_reset = 1'b0;

  wire accepted = s_valid && s_ready;
  wire passed = valid && ready;

  // Whether a packet of the source, and a frame of the core, has started and not yet ended.
  logic in_packet, in_frame;

  always @(posedge clk) begin
    was_reset <= was_reset || rst;
    if (rst) {in_packet, in_frame} <= 2'b00;
    else if (clken) begin
      if (accepted) in_packet <= !s_last;
      if (passed) in_frame <= !at_last;
    end
  end

  wire is_short = in_frame && !in_packet;
  wire is_long = in_packet && !in_frame;

  always @* begin
    if (was_reset) begin
      starts_each_frame_with_a_packet :
      assert ((accepted && !in_packet) == (passed && !in_frame));
      pads_with_zeros : assert (!is_short || (valid && data == '0 && last == at_last && !s_ready));
      drops_the_rest : assert (!is_long || (s_ready && !valid));
      changes_nothing_else :
      assert (is_short || is_long
              || {valid, s_ready, last, data} == {s_valid, ready, s_last, s_data});

      assert ({padding_q, dropping_q} == {is_short, is_long});

      ends_a_short_packet : cover (is_short && passed && at_last);
      ends_a_long_packet : cover (is_long && accepted && s_last);
    end
  end

endmodule
