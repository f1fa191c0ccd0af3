// Numbers the beats of each output frame, and gives the natural index of each beat's first sample.
//
// An inverse frame starts with its prefix, and is in natural order. A forward frame has no prefix,
// and is in ORDER, whose digits count from the right. With 'h102, bits 0, 1 and 2 of a sample's
// position are bits 2, 0 and 1 of its index, so the stream holds y0, y4, y1, y5, y2, y6, y3, y7.

`default_nettype none

module fwft_framer #(
    parameter        SIZE_BITS = 4,         // log2 of the samples in the longest frame
    parameter        LANE_BITS = 0,         // log2 of the samples per beat
    parameter [63:0] ORDER     = 64'h0123,  // hex digit p: the index bit that is position bit p
    parameter        PERMUTED  = 1          // 0 if a forward frame is in natural order too
) (
    input wire clk,

    input wire restart,  // goes to a frame's first beat
    input wire step,     // goes to the next beat, and from a frame's last to the next frame

    input wire                         inverse,
    input wire [SIZE_BITS-LANE_BITS:0] minus_prefix,  // in beats
    input wire [                  3:0] size_shift,    // the frame has 2^(SIZE_BITS - this) samples

    output wire [SIZE_BITS-LANE_BITS:0] position,  // of the beat; negative in the prefix
    output wire                         at_last,
    output wire [        SIZE_BITS-1:0] index
);

  generate
    if (LANE_BITS < 0 || LANE_BITS > SIZE_BITS) begin : g_illegal
      illegal_parameter_LANE_BITS_must_be_from_0_to_SIZE_BITS u_stop ();
    end
  endgenerate

  localparam BITS = SIZE_BITS - LANE_BITS;

  fwft_frame_counter #(
      .BITS(BITS)
  ) u_position (
      .clk       (clk),
      .restart   (restart),
      .step      (step),
      .first     (inverse ? minus_prefix : {BITS + 1{1'b0}}),
      .size_shift(size_shift),
      .position  (position),
      .at_last   (at_last)
  );

  // The position of the beat's first sample. Modulo the size, a prefix's is that of what it
  // repeats.
  wire [BITS+SIZE_BITS:0] padded = {position, {SIZE_BITS{1'b0}}};
  wire [SIZE_BITS-1:0] sample = padded[BITS+:SIZE_BITS] & ({SIZE_BITS{1'b1}} >> size_shift);
  wire unused_padding = ^padded;

  fwft_permute_bits #(
      .BITS (SIZE_BITS),
      .ORDER(ORDER)
  ) u_index (
      .enable    (PERMUTED != 0 && !inverse),
      .size_shift(size_shift),
      .index     (sample),
      .result    (index)
  );

endmodule

`default_nettype wire
