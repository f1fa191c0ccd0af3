// What the shell promises, for any row of stages, any source and any sink, proven by induction. Its
// modules are wired here as in a generated top level. `valid`, `last` and `data` are the source's
// beats after fwft_realign, which has its own properties. Only enabled clocks count.

module fwft_shell_properties #(
    parameter IN_BITS   = 8,  // bits of an input beat
    parameter OUT_BITS  = 8,  // bits of an output beat
    parameter BEATS     = 4,  // per frame, without a prefix
    parameter DISCARDED = 0,  // beats of a forward frame's prefix
    parameter PAUSE     = 0,  // beats of an inverse frame's prefix
    parameter REALIGN   = 0,  // 1 with fwft_realign
    parameter BUFFERED  = 0   // 1 if the stages start with a frame buffer
) (
    input logic clk,
    input logic rst,
    input logic clken,

    input logic s_valid, s_last, m_ready, core_out_valid,
    input logic [IN_BITS-1:0] s_data,
    input logic [OUT_BITS-1:0] core_out_data
);

  localparam BITS = $clog2(BEATS);
  localparam [BITS:0] SKIPPED = DISCARDED[BITS:0];
  localparam [BITS:0] LAST = BEATS[BITS:0] + SKIPPED - 1'b1;

  wire s_ready, valid, ready, last, next_ready, last_missing, last_unexpected, m_valid;
  wire port_takes, started, at_last, frame_starts, frame_ends, wants_step, room, next_room;
  wire core_ce, core_in_valid;
  wire [BITS:0] position;
  wire [IN_BITS-1:0] data, core_in_data;
  wire [OUT_BITS-1:0] m_data;

  if (REALIGN != 0) begin : g_realign
    fwft_realign #(IN_BITS) u_realign (.*);
  end else begin : g_direct
    assign {valid, last, data, s_ready} = {s_valid, s_last, s_data, ready};
  end

  fwft_input_port #(IN_BITS, BITS) u_input (
      .next_inverse(1'b0), .next_minus_prefix(-SKIPPED), .size_shift(4'd0), .take(port_takes),
      .out_valid(core_in_valid), .out_data(core_in_data), .*
  );
  fwft_pacer #(PAUSE, BUFFERED) u_pacer (.take(port_takes), .discards(position[BITS]), .*);
  fwft_output_queue #(OUT_BITS) u_queue (
      .ce(core_ce), .in_valid(core_out_valid), .in_data(core_out_data), .*
  );

  // Their state, which induction must be told about. Yosys joins these by name when it flattens.
  /* verilator lint_off UNDRIVEN */
  (* hierconn *) wire \u_pacer.inside_q , \u_queue.ce_q , \u_queue.halted_q ;
  (* hierconn *) wire [1:0] \u_queue.held_q ;
  (* hierconn *) wire [OUT_BITS-1:0] \u_queue.newest_q , \u_queue.older_q ;
  /* verilator lint_on UNDRIVEN */
  wire ce_q = \u_queue.ce_q ;
  wire [2*OUT_BITS-1:0] skid = {\u_queue.newest_q , \u_queue.older_q };

  logic was_reset;
  initial was_reset = 1'b0;

  wire take = valid && ready;
  wire push = ce_q && core_out_valid;
  wire pop = m_valid && m_ready;

  // An ideal queue of all that the core has given and the sink has not taken, oldest lowest.
  logic [4*OUT_BITS-1:0] queue;
  logic [2:0] queued;
  wire [2:0] kept = queued - {2'd0, pop};
  wire [4*OUT_BITS-1:0] shifted = pop ? queue >> OUT_BITS : queue;

  // The number of the next input beat in its frame, and what happened in the last clock.
  logic [BITS:0] beat;
  logic passed, was_inside, was_missing, was_unexpected, stalled, was_full, is_awake, had_room;
  logic [IN_BITS-1:0] taken_data;
  logic [OUT_BITS-1:0] stalled_data;

  wire has_room = is_awake && queued + {2'd0, ce_q} < 3'd3;

  // All that the ports show, and the same before the last clock.
  wire [OUT_BITS+3:0] outputs = {s_ready, m_valid, last_missing, last_unexpected, m_data};
  logic [OUT_BITS+3:0] old_outputs;
  logic was_disabled;

  always @(posedge clk) begin
    was_reset <= was_reset || rst;
    {was_disabled, old_outputs} <= {!rst && !clken, outputs};
  end

  always @(posedge clk) if (rst || clken) begin
    {is_awake, had_room} <= {!rst, !rst && has_room};
    for (int place = 0; place < 4; place++) begin
      queue[place*OUT_BITS+:OUT_BITS] <= kept == place[2:0] ? core_out_data : shifted[place*OUT_BITS+:OUT_BITS];
    end
    queued <= rst ? 3'd0 : kept + {2'd0, push};
    beat <= rst || (take && beat == LAST) ? '0 : beat + {{BITS{1'b0}}, take};
    passed <= !rst && take && beat + 1'b1 > SKIPPED;
    was_inside <= !rst && beat > SKIPPED;
    was_missing <= !rst && take && beat == LAST && !last;
    was_unexpected <= !rst && take && beat != LAST && last;
    stalled <= !rst && m_valid && !m_ready;
    was_full <= !rst && (was_full || queued == 3'd3);
    {taken_data, stalled_data} <= {data, m_data};
  end

  always @* begin
    if (was_reset) begin
      holds_while_stalled : assert (!stalled || (m_valid && m_data == stalled_data));
      offers_all_that_it_has : assert (m_valid == (queued != 3'd0));
      offers_the_oldest : assert (!m_valid || m_data == queue[0+:OUT_BITS]);
      passes_each_beat_once : assert (core_in_valid == passed);
      passes_it_unchanged : assert (!passed || (ce_q && core_in_data == taken_data));
      leaves_no_gap_in_a_frame : assert (BUFFERED != 0 || !was_inside || ce_q == passed);
      waits_for_no_source : assert (!had_room || ce_q || (was_inside && BUFFERED == 0));
      marks_each_first_beat : assert (frame_starts == (take && beat == '0));
      marks_each_last_beat : assert (frame_ends == (take && beat == LAST));
      stops_the_core_when_disabled : assert (core_ce == (ce_q && clken));
      holds_while_disabled : assert (!was_disabled || outputs == old_outputs);
      flags_each_wrong_last : assert ({last_missing, last_unexpected} == {was_missing, was_unexpected});

      assert (\u_queue.halted_q == !ce_q && room == has_room);
      assert (queued == {1'b0, \u_queue.held_q } && queued + {2'd0, ce_q} + {2'd0, room} <= 3'd3);
      assert (queued != 3'd2 || skid[OUT_BITS+:OUT_BITS] == queue[OUT_BITS+:OUT_BITS]);
      assert (queued != 3'd3 || skid == queue[OUT_BITS+:2*OUT_BITS]);
      assert (beat <= LAST && \u_pacer.inside_q == (beat > SKIPPED) && (room || !ready));
      assert (started == (beat != '0) && (is_awake || !started));
      assert (!is_awake || (position == beat - SKIPPED && at_last == (beat == LAST)));

      fills_and_drains : cover (was_full && queued == 3'd0);
      stalls_inside_a_frame : cover (was_inside && !ce_q && stalled);
      ends_a_frame_at_full_rate : cover (take && passed && beat == LAST && push && pop);
      sees_a_wrong_last : cover (last_missing);
    end
  end

endmodule
