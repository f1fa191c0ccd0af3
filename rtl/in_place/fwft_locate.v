// The address generator: from the index of an element (one of a frame's N values) to its location
// in a buffer. With four lanes it locates a butterfly's four elements. It is combinational.
//
// The passes leave a frame in bit-reversed order, so one port reads or writes it with its address
// bits permuted by ORDER. The next frame is loaded into the words that unloading frees, so frames
// alternate between two address mappings: the index itself, and the index permuted. With 8 words, a
// frame that is loaded at 0, 1, 2, 3, ... is unloaded from 0, 4, 2, 6, ...; the next is loaded at
// those addresses, and unloaded from 0, 1, 2, 3, ...
//
// With one lane, a location is that address. With four, the buffer has four banks, and a word's
// bank is {parity of its odd address bits, parity of its even address bits}. A butterfly's elements
// differ in two neighbouring bits, one odd and one even, so they never share a bank: addresses 1,
// 5, 9 and 13 are in banks 1, 0, 3 and 2. The location is then
//
//   {crossed, bank, differing[BITS-1:2], address[BITS-1:2]}
//
//   address, bank  Those of lane 0.
//   differing      A mask of the two address bits in which the lanes differ.
//   crossed        Set if lanes 0 and 1 differ in the odd one of those bits.

`default_nettype none

module fwft_locate #(
    parameter        LANES         = 4,         // words per access: 1 (serial) or 4 (parallel)
    parameter        BITS          = 4,         // log2 of the words in a buffer
    parameter [63:0] ORDER         = 64'h0123,  // hex digit b: the address bit that index bit b
                                                // becomes in the permuted mapping
    parameter        LOCATION_BITS = 7          // BITS with one lane, and 2 BITS - 1 with four
) (
    // Which mapping to use, and the frame's size as 2^(BITS - size_shift).
    input wire       permuted,
    input wire [3:0] size_shift,

    // The index of lane 0's element. `lane_bit0` is the one-hot index bit that lanes 1 and 3 have
    // set, and `lane_bit1` that of lanes 2 and 3. Both are 0 to locate a single word.
    input wire [BITS-1:0] index,
    input wire [BITS-1:0] lane_bit0,
    input wire [BITS-1:0] lane_bit1,

    output wire [LOCATION_BITS-1:0] location
);

  generate
    if (LANES != 1 && LANES != 4) begin : g_illegal
      illegal_parameter_LANES_must_be_1_or_4 u_stop ();
    end else if (LOCATION_BITS != (LANES == 1 ? BITS : 2 * BITS - 1)) begin : g_illegal
      illegal_parameter_LOCATION_BITS_must_suit_LANES_and_BITS u_stop ();
    end
  endgenerate

  wire [BITS-1:0] address;

  fwft_permute_bits #(
      .BITS (BITS),
      .ORDER(ORDER)
  ) u_address (
      .enable    (permuted),
      .size_shift(size_shift),
      .index     (index),
      .result    (address)
  );

  generate
    if (LANES == 1) begin : g_one_bank
      wire unused_lane_bits = ^{lane_bit0, lane_bit1};
      assign location = address;
    end else begin : g_four_banks
      localparam [15:0] ODD = 16'haaaa;

      wire [BITS-1:0] first, second;

      fwft_permute_bits #(
          .BITS (BITS),
          .ORDER(ORDER)
      ) u_first (
          .enable    (permuted),
          .size_shift(size_shift),
          .index     (lane_bit0),
          .result    (first)
      );

      fwft_permute_bits #(
          .BITS (BITS),
          .ORDER(ORDER)
      ) u_second (
          .enable    (permuted),
          .size_shift(size_shift),
          .index     (lane_bit1),
          .result    (second)
      );

      wire [1:0] bank = {^(address & ODD[BITS-1:0]), ^(address & ~ODD[BITS-1:0])};
      wire crossed = |(first & ODD[BITS-1:0]);
      wire [1:0] unused_low_bits = second[1:0];

      assign location = {crossed, bank, first[BITS-1:2] | second[BITS-1:2], address[BITS-1:2]};
    end
  endgenerate

endmodule

`default_nettype wire
