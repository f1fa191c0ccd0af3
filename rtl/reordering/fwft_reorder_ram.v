// Step: reorders each block of 2^BITS beats by permuting the bits of their numbers, in one RAM.
//
// With SOURCES = 'h0123, bits 0 to 3 of a beat's number on output are bits 3 to 0 of its number on
// input, so a block leaves in the order 0, 8, 4, 12, 2, 10, ...
//
// Reading need not wait for a whole block. Above, beat 8 leaves 7 beats early and beat 12 leaves 9
// early, which is the most; that is ADVANCE. The latency is ADVANCE + 2, and the RAM cuts every
// path.

`default_nettype none

module fwft_reorder_ram #(
    parameter        LANES            = 1,         // samples per beat
    parameter        SIDE_BITS        = 2,         // bits of the sideband: see fwft_sideband_delay
    parameter        WIDTH            = 8,         // bits per real or imaginary component
    parameter        BITS             = 4,         // log2 of the beats in a block
    parameter [63:0] SOURCES          = 64'h0123,  // hex digit b: the bit of the input beat number
                                                   // that becomes bit b
    parameter        PERIOD           = 2,         // so many of these permutations change nothing
    parameter        ADVANCE          = 9,         // the most beats by which any beat leaves early
    parameter        OUTPUT_REGISTERS = 0          // after the RAM; each adds a clock of latency
) (
    input  wire clk,
    input  wire rst,
    input  wire ce,

    input  wire [SIDE_BITS-1:0] in_side,
    input  wire [LANES*2*WIDTH-1:0] in_data,

    output wire [SIDE_BITS-1:0] out_side,
    output wire [LANES*2*WIDTH-1:0] out_data
);

  generate
    if (LANES < 1 || (LANES & (LANES - 1)) != 0) begin : g_illegal
      illegal_parameter_LANES_must_be_a_power_of_two u_stop ();
    end else if (SIDE_BITS < 2) begin : g_illegal
      illegal_parameter_SIDE_BITS_must_be_at_least_2 u_stop ();
    end else if (ADVANCE < most_advance(BITS)) begin : g_illegal
      illegal_parameter_ADVANCE_must_be_at_least_what_SOURCES_needs u_stop ();
    end else if (ADVANCE >= (1 << BITS)) begin : g_illegal
      illegal_parameter_ADVANCE_must_be_below_the_length_of_a_block u_stop ();
    end
  endgenerate

  // Each bit that moves down brings the beats that have it set forward.
  function integer most_advance(input integer count);
    integer target, distance;
    begin
      most_advance = 0;
      for (target = 0; target < count; target = target + 1) begin
        distance = (1 << SOURCES[4*target+:4]) - (1 << target);
        if (distance > 0) most_advance = most_advance + distance;
      end
    end
  endfunction

  wire [SIDE_BITS-1:0] read_side;
  wire [BITS-1:0] write_count, read_count;

  fwft_block_timer #(
      .SIDE_BITS(SIDE_BITS),
      .BITS     (BITS),
      .DELAY    (ADVANCE + 1)
  ) u_timer (
      .clk      (clk),
      .rst      (rst),
      .ce       (ce),
      .in_side  (in_side),
      .in_count (write_count),
      .out_side (read_side),
      .out_count(read_count)
  );

  fwft_permuting_ram #(
      .SIDE_BITS       (SIDE_BITS),
      .DATA_BITS       (LANES * 2 * WIDTH),
      .BITS            (BITS),
      .SOURCES         (SOURCES),
      .PERIOD          (PERIOD),
      .WRITES_HAVE_GAPS(0),
      .OUTPUT_REGISTERS(OUTPUT_REGISTERS)
  ) u_ram (
      .clk        (clk),
      .rst        (rst),
      .ce         (ce),
      .in_valid   (in_side[0]),
      .write_count(write_count),
      .in_data    (in_data),
      .read_side  (read_side),
      .read_count (read_count),
      .out_side   (out_side),
      .out_data   (out_data)
  );

endmodule

`default_nettype wire
