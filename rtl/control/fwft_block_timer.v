// The control of a step that holds blocks of 2^BITS beats for DELAY enabled clocks.
//
// It numbers the beats of a block on the way in and on the way out, and delays the sideband. A long
// delay needs no shift register for that: a block has no gap, so its output starts when the input
// count reaches DELAY. An overflow flag then moves to its block's last beat.

`default_nettype none

module fwft_block_timer #(
    parameter SIDE_BITS = 3,  // bits of the sideband: see fwft_sideband_delay
    parameter BITS      = 4,  // log2 of the beats in a block
    parameter DELAY     = 8,  // the latency of the step
    parameter ONE_BEAT  = 0   // 1 if a block is a single beat, so that the counts mean nothing
) (
    input wire clk,
    input wire rst,
    input wire ce,

    input  wire [SIDE_BITS-1:0] in_side,
    output wire [     BITS-1:0] in_count,

    output wire [SIDE_BITS-1:0] out_side,
    output wire [     BITS-1:0] out_count
);

  generate
    if (DELAY > 4 && DELAY > (1 << BITS)) begin : g_illegal
      illegal_parameter_DELAY_must_be_at_most_4_or_the_length_of_a_block u_stop ();
    end else if (ONE_BEAT != 0 && DELAY > 4) begin : g_illegal
      illegal_parameter_DELAY_must_be_at_most_4_for_ONE_BEAT u_stop ();
    end
  endgenerate

  fwft_counter #(
      .BITS(BITS)
  ) u_in_count (
      .clk  (clk),
      .rst  (rst),
      .step (ce && in_side[0]),
      .count(in_count)
  );

  fwft_counter #(
      .BITS(BITS)
  ) u_out_count (
      .clk  (clk),
      .rst  (rst),
      .step (ce && out_side[0]),
      .count(out_count)
  );

  generate
    if (DELAY <= 4) begin : g_short
      fwft_sideband_delay #(
          .SIDE_BITS(SIDE_BITS),
          .DEPTH    (DELAY)
      ) u_side (
          .clk     (clk),
          .rst     (rst),
          .ce      (ce),
          .in_side (in_side),
          .out_side(out_side)
      );
    end else begin : g_long
      localparam [31:0] START = DELAY - 1;

      wire in_overflow = in_side[1];
      wire in_last = &in_count;
      wire out_last = &out_count;

      reg  valid_q;
      reg  in_overflowed_q;
      reg  out_overflowed_q;

      always @(posedge clk) begin
        if (rst) begin
          valid_q         <= 1'b0;
          in_overflowed_q <= 1'b0;
        end else if (ce) begin
          valid_q         <= in_count == START[BITS-1:0] || (valid_q && !out_last);
          in_overflowed_q <= !in_last && (in_overflowed_q || in_overflow);
        end
      end

      always @(posedge clk) begin
        if (ce && in_last) out_overflowed_q <= in_overflowed_q || in_overflow;
      end

      assign out_side[1:0] = {out_last && out_overflowed_q, valid_q};

      if (SIDE_BITS > 2) begin : g_rest
        reg [SIDE_BITS-1:2] rest_q;

        always @(posedge clk) begin
          if (ce && in_count == START[BITS-1:0]) rest_q <= in_side[SIDE_BITS-1:2];
        end

        assign out_side[SIDE_BITS-1:2] = rest_q;
      end
    end
  endgenerate

`ifdef FWFT_ASSERTIONS
  reg is_armed = 1'b0;

  always @(posedge clk) begin
    if (rst) is_armed <= 1'b1;
    else if (is_armed && ONE_BEAT == 0 && ce && !in_side[0] && |in_count) begin
      $display("FWFT_ASSERTIONS violated: valid is low inside a block of beats, in %m");
      is_armed <= 1'b0;
    end
  end
`endif

endmodule

`default_nettype wire
