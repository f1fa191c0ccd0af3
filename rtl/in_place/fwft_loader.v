// Says when a buffer can take the next sample of a frame, and where that sample goes.
//
// Loading can overlap unloading. While the previous frame leaves the buffer, the loader follows a
// few words behind the unloader and writes to the words that have just been read. Both frames must
// have the same size for that, and the previous one must leave without a prefix, which would free
// its words out of order.

`default_nettype none

module fwft_loader #(
    parameter        LANES         = 4,         // words per access: 1 (serial) or 4 (parallel)
    parameter        BITS          = 4,         // log2 of the words in a buffer
    parameter [63:0] ORDER         = 64'h0123,  // hex digit b: the address bit that index bit b
                                                // becomes in the permuted mapping
    parameter        LOCATION_BITS = 7,         // BITS with one lane, and 2 BITS - 1 with four
    parameter        OVERLAPS      = 1          // 1 lets loading overlap unloading. ORDER must then
                                                // be its own inverse
) (
    input wire clk,
    input wire rst,
    input wire clken,

    // From fwft_input_port.
    input  wire          take,
    input  wire          started,
    input  wire          frame_ends,
    input  wire [BITS:0] position,
    output wire          next_ready,

    // The settings of the frame. Between frames they follow `settings_change` by two clocks.
    input wire       settings_change,
    input wire       inverse,
    input wire [3:0] size_shift,

    // The buffer that is next to be loaded, the frame in it, and how far the unloader has got.
    input wire          buffer_loaded,
    input wire          buffer_computed,
    input wire          buffer_inverse,
    input wire [   3:0] buffer_size_shift,
    input wire [BITS:0] buffer_minus_prefix,
    input wire          buffer_permuted,
    input wire [BITS:0] unload_position,

    // Where to write the sample that was taken on the last clock, and in which mapping.
    output wire [LOCATION_BITS-1:0] location,
    output wire                     permuted
);

  generate
    if (OVERLAPS != 0 && OVERLAPS != 1) begin : g_illegal
      illegal_parameter_OVERLAPS_must_be_0_or_1 u_stop ();
    end
  endgenerate

  // How far the unloader is ahead. It must be at least 4 words: up to two more samples are taken
  // before `s_axis_tready` can react, and the unloader may not yet have read the last word it
  // counted.
  wire [BITS+1:0] distance = {unload_position[BITS], unload_position} - {position[BITS], position};
  wire is_behind = !distance[BITS+1] && |distance[BITS:2];
  wire buffer_adds_prefix = buffer_inverse && buffer_minus_prefix[BITS];
  wire can_follow = OVERLAPS != 0 && buffer_size_shift == size_shift && !buffer_adds_prefix;
  wire unused_low_bits = ^{distance[1:0], buffer_minus_prefix[BITS-1:0]};

  // After a frame, or after new settings between frames, `has_room_q` is stale for three clocks.
  reg has_room_q;
  reg [1:0] settling_q;

  wire unsettles = frame_ends || (settings_change && !started && !take);

  assign next_ready = has_room_q && !unsettles && settling_q == 2'b00;

  always @(posedge clk) begin
    if (rst) settling_q <= 2'b11;
    else if (clken) settling_q <= {settling_q[0], unsettles};
    if (clken) has_room_q <= !buffer_loaded && (!buffer_computed || (can_follow && is_behind));
  end

  wire [LOCATION_BITS-1:0] next_location;
  reg  [LOCATION_BITS-1:0] location_q;

  assign permuted = OVERLAPS != 0 ? buffer_permuted : inverse;

  fwft_locate #(
      .LANES        (LANES),
      .BITS         (BITS),
      .ORDER        (ORDER),
      .LOCATION_BITS(LOCATION_BITS)
  ) u_locate (
      .permuted  (permuted),
      .size_shift(size_shift),
      .index     (position[BITS-1:0]),
      .lane_bit0 ({BITS{1'b0}}),
      .lane_bit1 ({BITS{1'b0}}),
      .location  (next_location)
  );

  always @(posedge clk) begin
    if (clken) location_q <= next_location;
  end

  assign location = location_q;

endmodule

`default_nettype wire
