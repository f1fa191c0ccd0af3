// Reads a computed frame out of its buffer, one word per enabled clock.
//
// An inverse frame's twiddles have rotated it by its cyclic prefix, rounded up to a multiple of 4.
// The prefix is therefore at the buffer's start, and is read a second time at the end. With 8
// points and a prefix of 3, the buffer holds x4 x5 x6 x7 x0 x1 x2 x3. Reading starts at x5 and
// wraps round, which gives x5 x6 x7 x0 ... x7.

`default_nettype none

module fwft_unloader #(
    parameter        LANES          = 4,         // words per access: 1 (serial) or 4 (parallel)
    parameter        BITS           = 4,         // log2 of the words in a buffer
    parameter [63:0] ORDER          = 64'h0123,  // hex digit b: the address bit that index bit b
                                                 // becomes in the permuted mapping
    parameter        LOCATION_BITS  = 7,         // BITS with one lane, and 2 BITS - 1 with four
    parameter [63:0] INDEX_ORDER    = 64'h3210,  // hex digit p: the bit of a forward frame's
                                                 // natural index that is bit p of its position
    parameter        INDEX_PERMUTED = 0,         // 0 if a forward frame is in natural order
    parameter        ADDS_PREFIX    = 1,         // 1 if any frame can leave with a prefix
    parameter        READ_CLOCKS    = 1          // clocks from a RAM's address to its data
) (
    input wire clk,
    input wire rst,
    input wire clken,
    // Low whenever `clken` is.
    input wire ce,

    // The buffer that is next to be unloaded, and the frame in it.
    input wire          buffer_computed,
    input wire          buffer_permuted,
    input wire          buffer_overflowed,
    input wire          inverse,
    input wire [   3:0] size_shift,    // it has 2^(BITS - this) points
    input wire [BITS:0] minus_prefix,

    // The position of the next sample in its frame, which is negative in a prefix.
    output wire [BITS:0] position,

    // To the buffer. A word that `repeats` is in the prefix, and will be read once more.
    output wire                     read,
    output wire [LOCATION_BITS-1:0] location,
    output wire                     repeats,

    // These come with the word that was read. `ends` frees the buffer.
    output wire            valid,
    output wire            last,
    output wire            overflow,
    output wire [BITS-1:0] index,
    output wire            ends
);

  generate
    if (ADDS_PREFIX != 0 && ADDS_PREFIX != 1) begin : g_illegal
      illegal_parameter_ADDS_PREFIX_must_be_0_or_1 u_stop ();
    end
  endgenerate

  reg busy_q, counting_q;
  reg [BITS-1:0] rotated_q;
  // By the enabled clocks since a position: 1 is at the RAM's address, and OUT at its output.
  localparam OUT = 1 + READ_CLOCKS;
  reg [OUT:1] valid_q, last_q;

  wire is_idle = clken && !busy_q;
  wire at_last;
  wire [BITS-1:0] next_index;

  // The position stays at the last word until the buffer is free, as the loader may be following
  // it.
  fwft_framer #(
      .SIZE_BITS(BITS),
      .LANE_BITS(0),
      .ORDER    (INDEX_ORDER),
      .PERMUTED (INDEX_PERMUTED)
  ) u_framer (
      .clk         (clk),
      .restart     (is_idle),
      .step        (ce && !at_last),
      .inverse     (inverse),
      .minus_prefix(minus_prefix),
      .size_shift  (size_shift),
      .position    (position),
      .at_last     (at_last),
      .index       (next_index)
  );

  // The buffer stays in use until the last word has left the RAM's output register.
  assign ends = ce && last_q[OUT];

  always @(posedge clk) begin
    if (rst) {busy_q, counting_q} <= 2'b00;
    else if (!busy_q) {busy_q, counting_q} <= {2{clken && buffer_computed}};
    else {busy_q, counting_q} <= {!ends, counting_q && !(ce && at_last)};

    if (rst) {valid_q, last_q} <= {2 * OUT{1'b0}};
    else if (ce) begin
      valid_q <= {valid_q[OUT-1:1], counting_q};
      last_q  <= {last_q[OUT-1:1], counting_q && at_last};
    end

    // The prefix starts 0 to 3 words into the buffer.
    if (is_idle) rotated_q <= {{BITS - 2{1'b0}}, inverse ? minus_prefix[1:0] : 2'b00};
    else if (ce) rotated_q <= (rotated_q + 1'b1) & ({BITS{1'b1}} >> size_shift);
  end

  wire [LOCATION_BITS-1:0] next_location;

  fwft_locate #(
      .LANES        (LANES),
      .BITS         (BITS),
      .ORDER        (ORDER),
      .LOCATION_BITS(LOCATION_BITS)
  ) u_locate (
      .permuted  (buffer_permuted),
      .size_shift(size_shift),
      .index     (ADDS_PREFIX != 0 ? rotated_q : position[BITS-1:0]),
      .lane_bit0 ({BITS{1'b0}}),
      .lane_bit1 ({BITS{1'b0}}),
      .location  (next_location)
  );

  fwft_pipe #(
      .WIDTH(LOCATION_BITS + 1),
      .DEPTH(1)
  ) u_location (
      .clk     (clk),
      .ce      (ce),
      .in_data ({position[BITS], next_location}),
      .out_data({repeats, location})
  );

  fwft_pipe #(
      .WIDTH(BITS),
      .DEPTH(OUT)
  ) u_index_delay (
      .clk     (clk),
      .ce      (ce),
      .in_data (next_index),
      .out_data(index)
  );

  assign read     = ce && valid_q[1];
  assign valid    = valid_q[OUT];
  assign last     = last_q[OUT];
  assign overflow = last_q[OUT] && buffer_overflowed;

endmodule

`default_nettype wire
