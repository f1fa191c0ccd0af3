// Takes the beats of the AXI4-Stream input, counts them into frames, and checks their `tlast`.
//
// The body decides one clock ahead whether it can take a beat, so `ready` comes from a register.
// Each beat is passed on one clock after it was taken, unless it is in a forward frame's prefix.
// While `clken` is low, only a reset changes anything.

`default_nettype none

module fwft_input_port #(
    parameter DATA_BITS  = 8,  // bits of a beat
    parameter COUNT_BITS = 2   // log2 of the beats in the longest frame, without its prefix
) (
    input wire clk,
    input wire rst,
    input wire clken,

    input  wire                 valid,
    output wire                 ready,
    input  wire                 last,
    input  wire [DATA_BITS-1:0] data,
    output wire                 last_missing,
    output wire                 last_unexpected,

    // The direction and the prefix of the frame that starts next, and the size of the present one.
    input wire                next_inverse,
    input wire [COUNT_BITS:0] next_minus_prefix,
    input wire [         3:0] size_shift,

    input  wire                next_ready,    // what `ready` is to be after this clock
    output wire                take,          // a beat is taken on this clock
    output wire                started,       // a frame's first beat is in, and not its last
    output wire [COUNT_BITS:0] position,      // of the next beat; negative in a prefix
    output wire                at_last,       // the next beat ends its frame
    output wire                frame_starts,  // the beat that is taken is a frame's first
    output wire                frame_ends,    // or its last

    output wire                 out_valid,
    output wire [DATA_BITS-1:0] out_data
);

  generate
    if (DATA_BITS < 1) begin : g_illegal
      illegal_parameter_DATA_BITS_must_be_at_least_1 u_stop ();
    end
  endgenerate

  reg ready_q, started_q, valid_q, last_missing_q, last_unexpected_q;
  reg [DATA_BITS-1:0] data_q;

  assign take         = valid && ready_q;
  assign frame_starts = take && !started_q;
  assign frame_ends   = take && at_last;

  // Between frames the count follows the settings. That also sets it after a reset.
  fwft_frame_counter #(
      .BITS(COUNT_BITS)
  ) u_position (
      .clk       (clk),
      .restart   (clken && !started_q && !take),
      .step      (clken && take),
      .first     (next_inverse ? {COUNT_BITS + 1{1'b0}} : next_minus_prefix),
      .size_shift(size_shift),
      .position  (position),
      .at_last   (at_last)
  );

  always @(posedge clk) begin
    if (rst) begin
      {ready_q, started_q, valid_q, last_missing_q, last_unexpected_q} <= 5'd0;
    end else if (clken) begin
      ready_q           <= next_ready;
      started_q         <= take ? !at_last : started_q;
      valid_q           <= take && !position[COUNT_BITS];
      last_missing_q    <= frame_ends && !last;
      last_unexpected_q <= take && !at_last && last;
    end
    if (clken) data_q <= data;
  end

  assign ready           = ready_q;
  assign started         = started_q;
  assign last_missing    = last_missing_q;
  assign last_unexpected = last_unexpected_q;
  assign out_valid       = valid_q;
  assign out_data        = data_q;

endmodule

`default_nettype wire
