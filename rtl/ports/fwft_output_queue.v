// The AXI4-Stream output: a register, and a skid buffer of two for the beats in flight at a stall.
//
// It also makes the clock enable of what feeds it. `step` decides that the feeder will advance, and
// `ce` makes it do so one clock later, from a register. A step therefore needs room for all beats
// that may arrive by then. While `clken` is low, only a reset changes anything.

`default_nettype none

module fwft_output_queue #(
    parameter DATA_BITS = 8   // bits of a beat, with its last and user bits
) (
    input wire clk,
    input wire rst,
    input wire clken,

    input  wire wants_step,  // the feeder can advance, as far as its own input goes
    output wire room,        // a step is allowed on this clock
    output wire next_room,   // and on the next
    output wire ce,

    input wire                 in_valid,
    input wire [DATA_BITS-1:0] in_data,

    output wire                 m_valid,
    input  wire                 m_ready,
    output wire [DATA_BITS-1:0] m_data
);

  generate
    if (DATA_BITS < 1) begin : g_illegal
      illegal_parameter_DATA_BITS_must_be_at_least_1 u_stop ();
    end
  endgenerate

  reg [1:0] held_q;
  reg room_q, ce_q, valid_q;
  reg [DATA_BITS-1:0] data_q, newest_q, older_q;

  // `ce_q` goes all over the chip. `halted_q` is a local copy, inverted so that it is not merged.
  reg halted_q;

  wire step = room_q && wants_step;
  wire push = !halted_q && in_valid;
  wire pop = valid_q && m_ready;
  wire [1:0] held = held_q + {1'b0, push} - {1'b0, pop};

  assign next_room = held < 2'd2 || (held == 2'd2 && !step);

  always @(posedge clk) begin
    if (rst) begin
      {held_q, room_q, ce_q} <= 4'd0;
      halted_q <= 1'b1;
      valid_q  <= 1'b0;
    end else if (clken) begin
      {held_q, room_q, ce_q} <= {held, next_room, step};
      halted_q <= !step;
      valid_q  <= held != 2'd0;
    end
  end

  always @(posedge clk) begin
    if (clken) begin
      if (push) {newest_q, older_q} <= {in_data, newest_q};
      if (!valid_q || m_ready) data_q <= !held_q[1] ? in_data : held_q[0] ? older_q : newest_q;
    end
  end

  assign room    = room_q;
  assign ce      = ce_q && clken;
  assign m_valid = valid_q;
  assign m_data  = data_q;

`ifdef FWFT_ASSERTIONS
  reg is_armed = 1'b0;

  always @(posedge clk) begin
    if (rst) is_armed <= 1'b1;
    else if (is_armed && (clken && push && !pop && held_q == 2'd3)) begin
      $display("FWFT_ASSERTIONS violated: a beat arrives at a full output queue, in %m");
      is_armed <= 1'b0;
    end
  end
`endif

endmodule

`default_nettype wire
