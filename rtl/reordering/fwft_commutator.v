// Step: a multi-path delay commutator (MDC) of radix 2 or 4. It swaps one or two bits of the lane
// number with as many neighbouring bits of the beat number.
//
// Those lane bits give each lane its rank r, from 0 to RADIX - 1. With D = 2^BEAT_BIT, a lane is
// delayed by r D before the switch and by (RADIX - 1 - r) D after it. A combinational path runs
// from the input lanes of the lowest rank to the output lanes of the highest.

`default_nettype none

module fwft_commutator #(
    parameter        LANES     = 4,       // samples per beat
    parameter        SIDE_BITS = 2,       // bits of the sideband: see fwft_sideband_delay
    parameter        WIDTH     = 8,       // bits per real or imaginary component
    parameter        BITS      = 2,       // how many bits it swaps: 1 or 2
    parameter [63:0] LANE_BITS = 64'h01,  // digit k is the lane bit for beat bit BEAT_BIT + k
    parameter        BEAT_BIT  = 3,       // the lowest of the beat bits
    parameter [63:0] RAM_WORDS = 64'h0    // the RAM's part of delays D, 2 D and 3 D: 16 bits each
) (
    input  wire clk,
    input  wire rst,
    input  wire ce,

    input  wire [SIDE_BITS-1:0] in_side,
    input  wire [LANES*2*WIDTH-1:0] in_data,

    output wire [SIDE_BITS-1:0] out_side,
    output wire [LANES*2*WIDTH-1:0] out_data
);

  // With one bit, the two are the same.
  localparam LOW_MASK = 1 << LANE_BITS[3:0];
  localparam HIGH_MASK = BITS == 2 ? 1 << LANE_BITS[7:4] : LOW_MASK;

  generate
    if (LANES < 1 || (LANES & (LANES - 1)) != 0) begin : g_illegal
      illegal_parameter_LANES_must_be_a_power_of_two u_stop ();
    end else if (SIDE_BITS < 2) begin : g_illegal
      illegal_parameter_SIDE_BITS_must_be_at_least_2 u_stop ();
    end else if (BITS != 1 && BITS != 2) begin : g_illegal
      illegal_parameter_BITS_must_be_1_or_2 u_stop ();
    end else if ((LOW_MASK | HIGH_MASK) >= LANES || (BITS == 2 && LOW_MASK == HIGH_MASK))
    begin : g_illegal
      illegal_parameter_LANE_BITS_must_be_different_bits_of_the_lane_number u_stop ();
    end else if (BEAT_BIT < 0) begin : g_illegal
      illegal_parameter_BEAT_BIT_must_be_at_least_0 u_stop ();
    end
  endgenerate

  localparam RADIX = 1 << BITS;
  localparam SAMPLE = 2 * WIDTH;
  // The bits of a group: all lanes of one rank.
  localparam GROUP = LANES / RADIX * SAMPLE;

  // Where a lane comes when the lanes are sorted by rank.
  function integer sorted(input integer lane);
    integer other;
    begin
      sorted = 0;
      for (other = 0; other < LANES; other = other + 1) begin
        if (rank(other) < rank(lane) || (rank(other) == rank(lane) && other < lane)) begin
          sorted = sorted + 1;
        end
      end
    end
  endfunction

  function integer rank(input integer lane);
    rank = ((lane & LOW_MASK) != 0 ? 1 : 0) + (BITS == 2 && (lane & HIGH_MASK) != 0 ? 2 : 0);
  endfunction

  wire [BEAT_BIT+BITS-1:0] in_count;
  wire [BEAT_BIT+BITS-1:0] unused_out_count;
  wire unused_low_count = ^in_count;

  fwft_block_timer #(
      .SIDE_BITS(SIDE_BITS),
      .BITS     (BEAT_BIT + BITS),
      .DELAY    ((RADIX - 1) << BEAT_BIT)
  ) u_timer (
      .clk      (clk),
      .rst      (rst),
      .ce       (ce),
      .in_side  (in_side),
      .in_count (in_count),
      .out_side (out_side),
      .out_count(unused_out_count)
  );

  wire [RADIX*GROUP-1:0] inputs, delayed, switched, outputs;

  // The input of the switch that each output selects. Output 0 takes inputs 0, 1, 2 and 3 for D
  // clocks each, from the start of a block. Output r does the same r D clocks later. Its selection
  // goes through a delay line, as a counter would not follow a pause between frames.
  wire [BITS-1:0] sources[0:RADIX-1];

  assign sources[0] = in_count[BEAT_BIT+:BITS];
  assign delayed[0+:GROUP] = inputs[0+:GROUP];
  assign outputs[(RADIX-1)*GROUP+:GROUP] = switched[(RADIX-1)*GROUP+:GROUP];

  genvar number;
  generate
    for (number = 0; number < LANES; number = number + 1) begin : g_lane
      localparam LSB = sorted(number) * SAMPLE;

      assign inputs[LSB+:SAMPLE] = in_data[number*SAMPLE+:SAMPLE];
      assign out_data[number*SAMPLE+:SAMPLE] = outputs[LSB+:SAMPLE];
    end

    // Each length occurs once on either side. The two share a memory and its addresses.
    for (number = 1; number < RADIX; number = number + 1) begin : g_delay
      localparam AFTER = RADIX - 1 - number;
      localparam LINE = 2 * GROUP + (BITS == 2 ? 2 : 0);

      wire [2*GROUP+BITS-1:0] line_in = {
        in_count[BEAT_BIT+:BITS], inputs[number*GROUP+:GROUP], switched[AFTER*GROUP+:GROUP]
      };
      wire [LINE-1:0] line_out;
      wire unused_source = line_in[2*GROUP];

      fwft_delay #(
          .WIDTH    (LINE),
          .DEPTH    (number << BEAT_BIT),
          .RAM_WORDS({16'd0, RAM_WORDS[16*(number-1)+:16]})
      ) u_delay (
          .clk     (clk),
          .rst     (rst),
          .ce      (ce),
          .in_data (line_in[LINE-1:0]),
          .out_data(line_out)
      );

      assign {delayed[number*GROUP+:GROUP], outputs[AFTER*GROUP+:GROUP]} = line_out[2*GROUP-1:0];
      // Of two ranks, each takes the one that the other leaves.
      assign sources[number] = BITS == 2 ? line_out[LINE-1-:BITS] : ~in_count[BEAT_BIT+:BITS];
    end

    for (number = 0; number < RADIX; number = number + 1) begin : g_switch
      fwft_select #(
          .BITS (BITS),
          .WIDTH(GROUP)
      ) u_select (
          .number(sources[number]),
          .words (delayed),
          .word  (switched[number*GROUP+:GROUP])
      );
    end
  endgenerate

endmodule

`default_nettype wire
