// Marks the last beat of each output frame, and gathers the frame's overflow flags onto that beat.

`default_nettype none

module fwft_frame_flags #(
    parameter FLAGS_OVERFLOW = 1   // 0 for block floating point, which saturates only a value that
                                   // rounding took one LSB past full scale, and flags no frame
) (
    input wire clk,
    input wire rst,
    input wire ce,

    input wire valid,
    input wire at_last,
    input wire overflow,  // high only with `valid`

    output wire last,
    output wire frame_overflow
);

  generate
    if (FLAGS_OVERFLOW != 0 && FLAGS_OVERFLOW != 1) begin : g_illegal
      illegal_parameter_FLAGS_OVERFLOW_must_be_0_or_1 u_stop ();
    end
  endgenerate

  reg overflowed_q;

  assign last = valid && at_last;
  assign frame_overflow = FLAGS_OVERFLOW != 0 && last && (overflowed_q || overflow);

  always @(posedge clk) begin
    if (rst || (ce && last)) overflowed_q <= 1'b0;
    else if (ce && overflow) overflowed_q <= 1'b1;
  end

endmodule

`default_nettype wire
