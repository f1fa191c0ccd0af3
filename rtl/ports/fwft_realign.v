// Makes each AXI4-Stream packet one frame, whatever its length. With frames of four beats:
//
//   a b c d     gives  a b c d
//   a b         gives  a b 0 0, and `s_ready` is low while the zeros go in
//   a b c d e f gives  a b c d, and e and f are taken and dropped
//
// `last` is the source's own on each beat that is passed on, and right on each zero. A packet of
// the wrong length therefore causes one event. `s_ready` comes from a register.

`default_nettype none

module fwft_realign #(
    parameter BITS = 8   // bits of a beat
) (
    input wire clk,
    input wire rst,
    input wire clken,

    input  wire            s_valid,
    output wire            s_ready,
    input  wire            s_last,
    input  wire [BITS-1:0] s_data,

    output wire            valid,
    input  wire            ready,
    output wire            last,
    output wire [BITS-1:0] data,

    // What `ready` will be after this clock, and whether the next beat ends a frame.
    input wire next_ready,
    input wire at_last
);

  generate
    if (BITS < 1) begin : g_illegal
      illegal_parameter_BITS_must_be_at_least_1 u_stop ();
    end
  endgenerate

  reg padding_q, dropping_q, ready_q;

  wire take = valid && ready;
  wire next_padding = take ? !at_last && (padding_q || s_last) : padding_q;
  wire next_dropping = dropping_q ? !(s_valid && s_last) : take && at_last && !last;

  always @(posedge clk) begin
    if (rst) begin
      {padding_q, dropping_q, ready_q} <= 3'b000;
    end else if (clken) begin
      padding_q  <= next_padding;
      dropping_q <= next_dropping;
      ready_q    <= next_dropping || (next_ready && !next_padding);
    end
  end

  assign s_ready = ready_q;
  assign valid   = padding_q || (s_valid && !dropping_q);
  assign last    = padding_q ? at_last : s_last;
  assign data    = padding_q ? {BITS{1'b0}} : s_data;

endmodule

`default_nettype wire
