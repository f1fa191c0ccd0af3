// Holds a frame's settings. One that the core does not take at run time is a constant, and so is
// passed through and gets no register.

`default_nettype none

module fwft_settings_register #(
    parameter            BITS          = 12,      // bits of the packed settings
    parameter [BITS-1:0] RUN_TIME_BITS = 12'h2ff  // those that can change from frame to frame
) (
    input  wire            clk,
    input  wire            load,
    input  wire [BITS-1:0] in_settings,
    output wire [BITS-1:0] out_settings
);

  generate
    if (BITS < 1) begin : g_illegal
      illegal_parameter_BITS_must_be_at_least_1 u_stop ();
    end
  endgenerate

  reg [BITS-1:0] settings_q;

  always @(posedge clk) begin
    if (load) settings_q <= in_settings;
  end

  assign out_settings = (settings_q & RUN_TIME_BITS) | (in_settings & ~RUN_TIME_BITS);

endmodule

`default_nettype wire
