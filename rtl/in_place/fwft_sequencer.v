// Runs the passes over a loaded frame, as the rows of a table describe them.
//
// A pass goes through the frame in groups of four elements, whose indices differ in two
// neighbouring bits. With bits 2 and 3 those are 0, 4, 8, 12, then 1, 5, 9, 13, and so on. With one
// lane a group takes four clocks, and with four lanes one. Each group's results go back to its own
// four words.
//
// The `row_` inputs are the fields of the next pass's row.
//
// Counted from the clock in which `count_q` holds a group, its indices are ready after 1 clock and
// its locations after 2.

`default_nettype none

module fwft_sequencer #(
    parameter        LANES         = 4,         // words per access: 1 (serial) or 4 (parallel)
    parameter        BITS          = 4,         // log2 of the words in a buffer
    parameter [63:0] ORDER         = 64'h0123,  // hex digit b: the address bit that index bit b
                                                // becomes in the permuted mapping
    parameter        LOCATION_BITS = 7,         // BITS with one lane, and 2 BITS - 1 with four
    parameter        TWIDDLE_BITS  = 7,         // bits of a row that say which twiddles it has
    parameter        MODE_BITS     = 9,         // bits of a row that switch the butterfly's steps
    parameter        REORDERS      = 1          // 1 if any row reads and writes in different orders
) (
    input wire clk,
    input wire rst,
    input wire clken,

    // The buffer that is next to be computed.
    input wire       buffer_loaded,
    input wire [3:0] size_shift,     // its frame has 2^(BITS - this) points
    input wire       permuted,

    // The number of the next pass, and its row.
    output wire [             2:0] pass,
    input  wire [             3:0] row_low,             // the lower of a group's two index bits
    input  wire                    row_odd_only,        // skips the elements with an even index
    input  wire                    row_read_reversed,   // reads a group in the order 0, 2, 1, 3
    input  wire                    row_write_reversed,  // writes it in that order
    input  wire                    row_is_last,         // no pass follows
    input  wire [             5:0] row_wait,            // idle clocks, so no word is read too early
    input  wire [TWIDDLE_BITS-1:0] row_twiddle,
    input  wire [   MODE_BITS-1:0] row_mode,

    // In the clock in which `count_q` holds a group.
    output wire                 valid,
    output wire                 pass_ends,
    output wire [MODE_BITS-1:0] mode,
    // One clock later: the element that each lane will write.
    output wire [  LANES*BITS-1:0] elements,
    output wire [TWIDDLE_BITS-1:0] twiddle,
    // Two clocks later.
    output wire [LOCATION_BITS-1:0] read_location,
    output wire [LOCATION_BITS-1:0] write_location,

    // The frame is computed: the last pass and its idle clocks are over.
    output wire ends
);

  generate
    if (LANES != 1 && LANES != 4) begin : g_illegal
      illegal_parameter_LANES_must_be_1_or_4 u_stop ();
    end
  endgenerate

  localparam [BITS-1:0] STEP = LANES == 1 ? 1 : 4;
  // Bit 2 of the count is the LSB of the group's number. `odd_only` holds it at 1, which skips the
  // groups of even indices.
  localparam [BITS-1:0] ODD = 4;

  reg busy_q, counting_q, is_last_q, write_reversed_q, read_reversed_q, odd_only_q;
  reg [2:0] pass_q;
  reg [5:0] wait_q;
  reg [TWIDDLE_BITS-1:0] twiddle_q;
  reg [MODE_BITS-1:0] mode_q;
  // {group, member of the group}, and a mask of the index bits below `low`.
  reg [BITS-1:0] count_q, below_q;

  wire at_last = &(count_q | (STEP - 1'b1) | ~({BITS{1'b1}} >> size_shift));
  wire is_free = !counting_q && wait_q == 6'd0;
  wire starts_pass = is_free && (busy_q ? !is_last_q : buffer_loaded);

  assign ends = is_free && busy_q && is_last_q;

  always @(posedge clk) begin
    if (rst) begin
      {busy_q, counting_q, pass_q, wait_q} <= 11'd0;
    end else if (clken) begin
      busy_q     <= starts_pass || (busy_q && !ends);
      counting_q <= starts_pass || (counting_q && !at_last);
      if (starts_pass) {pass_q, wait_q} <= {row_is_last ? 3'd0 : pass_q + 1'b1, row_wait};
      else if (!counting_q && !is_free) wait_q <= wait_q - 1'b1;
    end

    // Nothing reads these between passes, so they load on every idle clock, and not only at a
    // start.
    if (clken && is_free) begin
      {mode_q, twiddle_q, is_last_q} <= {row_mode, row_twiddle, row_is_last};
      {write_reversed_q, read_reversed_q} <= {row_write_reversed, row_read_reversed};
      {odd_only_q, below_q} <= {row_odd_only, ~({BITS{1'b1}} << row_low)};
    end

    if (clken) begin
      if (counting_q) count_q <= (count_q + STEP) | (ODD & {BITS{odd_only_q}});
      else count_q <= ODD & {BITS{row_odd_only}};
    end
  end

  // A group's first index is its number with two zeros put in at `low`.
  wire [BITS-1:0] group = count_q >> 2;
  wire [BITS-1:0] first = (group & below_q) | ((group & ~below_q) << 2);
  wire [BITS-1:0] low_bit = {below_q[BITS-2:0], 1'b1} & ~below_q;
  wire [BITS-1:0] high_bit = low_bit << 1;

  // Port 0 reads. Port 1 writes, and exists only with REORDERS; otherwise port 0 serves for both.
  genvar port, lane;
  generate
    for (port = 0; port <= REORDERS; port = port + 1) begin : g_port
      wire reversed = port == 0 ? read_reversed_q : write_reversed_q;
      wire [BITS-1:0] member_bit0 = reversed ? high_bit : low_bit;
      wire [BITS-1:0] member_bit1 = reversed ? low_bit : high_bit;
      wire [1:0] member = LANES == 1 ? count_q[1:0] : 2'd0;
      wire [LOCATION_BITS-1:0] location;

      reg [BITS-1:0] index_q, lane_bit0_q, lane_bit1_q;
      reg [LOCATION_BITS-1:0] location_q;

      always @(posedge clk) begin
        if (clken) begin
          index_q <= first | (member_bit0 & {BITS{member[0]}}) | (member_bit1 & {BITS{member[1]}});
          {lane_bit0_q, lane_bit1_q} <= {member_bit0, member_bit1};
          location_q <= location;
        end
      end

      fwft_locate #(
          .LANES        (LANES),
          .BITS         (BITS),
          .ORDER        (ORDER),
          .LOCATION_BITS(LOCATION_BITS)
      ) u_locate (
          .permuted  (permuted),
          .size_shift(size_shift),
          .index     (index_q),
          .lane_bit0 (lane_bit0_q),
          .lane_bit1 (lane_bit1_q),
          .location  (location)
      );
    end

    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      assign elements[lane*BITS+:BITS] = g_port[REORDERS].index_q
                                       | (g_port[REORDERS].lane_bit0_q & {BITS{lane % 2 == 1}})
                                       | (g_port[REORDERS].lane_bit1_q & {BITS{lane / 2 == 1}});
    end
  endgenerate

  assign pass           = pass_q;
  assign valid          = counting_q;
  assign pass_ends      = at_last;
  assign mode           = mode_q;
  // `elements` lags by a clock. Passes are at least a clock apart, so this row still matches it.
  assign twiddle        = twiddle_q;
  assign read_location  = g_port[0].location_q;
  assign write_location = g_port[REORDERS].location_q;

endmodule

`default_nettype wire
