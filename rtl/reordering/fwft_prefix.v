// Step: adds the cyclic prefix to a frame that arrives rotated, with its last STORED beats first.
//
// Those beats leave at once as the prefix, without the first SKIPPED, and are stored to leave again
// after the rest. So frames must arrive at least STORED - SKIPPED enabled clocks apart. A
// combinational path runs from input to output.
//
// With 8 beats, STORED = 4 and SKIPPED = 1, beats 4 5 6 7 0 1 2 3 become 5 6 7 0 1 2 3 4 5 6 7.

`default_nettype none

module fwft_prefix #(
    parameter LANES     = 1,  // samples per beat
    parameter SIDE_BITS = 2,  // bits of the sideband: see fwft_sideband_delay
    parameter WIDTH     = 8,  // bits per real or imaginary component
    parameter BITS      = 4,  // log2 of the beats in a frame, without the prefix
    parameter STORED    = 4,  // the beats by which a frame arrives rotated
    parameter SKIPPED   = 1,  // STORED minus the beats of the prefix
    parameter RAM_WORDS = 0   // the clocks of the delay line that are in a RAM, or 0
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
    end else if (STORED < 1 || STORED > (1 << BITS)) begin : g_illegal
      illegal_parameter_STORED_must_be_from_1_to_the_length_of_a_frame u_stop ();
    end else if (SKIPPED < 0 || SKIPPED >= STORED) begin : g_illegal
      illegal_parameter_SKIPPED_must_be_from_0_to_below_STORED u_stop ();
    end
  endgenerate

  wire in_valid = in_side[0];

  localparam [31:0] LAST_STORED = STORED - 1;
  localparam [31:0] LAST_SKIPPED = SKIPPED - 1;
  localparam REPLAY_BITS = $clog2(STORED + 1);

  wire [BITS-1:0] count;

  fwft_counter #(
      .BITS(BITS)
  ) u_count (
      .clk  (clk),
      .rst  (rst),
      .step (ce && in_valid),
      .count(count)
  );

  wire in_last = &count;
  wire in_overflow = in_side[1];

  reg storing_q, skipping_q, replaying_q, in_overflowed_q;
  // The sideband of the replayed beats: that of the frame's last beat, with all its overflows.
  reg [SIDE_BITS-1:0] replay_side_q;
  reg [REPLAY_BITS-1:0] replayed_q;

  always @(posedge clk) begin
    if (rst) begin
      storing_q       <= 1'b1;
      skipping_q      <= SKIPPED != 0;
      replaying_q     <= 1'b0;
      in_overflowed_q <= 1'b0;
    end else if (ce) begin
      if (in_valid) begin
        storing_q  <= in_last || (storing_q && count != LAST_STORED[BITS-1:0]);
        skipping_q <= SKIPPED != 0 && (in_last || (skipping_q && count != LAST_SKIPPED[BITS-1:0]));
      end
      replaying_q     <= in_last || (replaying_q && replayed_q != LAST_STORED[REPLAY_BITS-1:0]);
      in_overflowed_q <= !in_last && (in_overflowed_q || in_overflow);
    end
  end

  always @(posedge clk) begin
    if (ce && in_last) begin
      replayed_q       <= {REPLAY_BITS{1'b0}};
      replay_side_q    <= in_side;
      replay_side_q[1] <= in_overflowed_q || in_overflow;
    end else if (ce && replaying_q) begin
      replayed_q <= replayed_q + 1'b1;
    end
  end

  // The delay line shifts only while it stores a prefix or replays one. During the next frame's
  // skipped beats it may do both at once.
  wire [LANES*2*WIDTH-1:0] replay;

  fwft_delay #(
      .WIDTH    (LANES * 2 * WIDTH),
      .DEPTH    (STORED),
      .RAM_WORDS(RAM_WORDS)
  ) u_store (
      .clk     (clk),
      .rst     (rst),
      .ce      (ce && (replaying_q || (in_valid && storing_q))),
      .in_data (in_data),
      .out_data(replay)
  );

  localparam [SIDE_BITS-1:0] VALID = 1;
  localparam [SIDE_BITS-1:0] OVERFLOW = 2;

  wire [SIDE_BITS-1:0] passed_side = in_side & ~OVERFLOW & ~(VALID & {SIDE_BITS{skipping_q}});

  assign out_side = replaying_q ? replay_side_q | VALID : passed_side;
  assign out_data = replaying_q ? replay : in_data;

endmodule

`default_nettype wire
