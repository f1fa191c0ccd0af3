{%- import "ports.v" as list -%}
{%- let bus = core.settings.layout -%}
// The top level: <{ core.summary }>.
// Its datasheet is <{ core.top }>.md. It has the ports, and the datapath is in <{ core.top }>_core:
//
//   s_axis --> unpad --> {% if core.config.realigns() %}realign --> {% endif %}input port --> core --> output queue --> pad --> m_axis

`default_nettype none

module <{ core.top }> (
{%- call list::declare(core.ports) %}{% endcall %}
);

  wire rst = !aresetn;
  wire clken = {% if core.config.clock_enable %}aclken{% else %}1'b1{% endif %};

  // From the input port: whether it takes a beat, and where that beat is in its frame.
  wire take, started, at_last, frame_starts, frame_ends;
  wire [<{ core.settings.count_bits }>:0] position;

  // From the body: whether it can take a beat on the next clock, and whether it can advance.
  wire next_ready, wants_step;

  // From the output queue: whether it has room, now and on the next clock, and the body's enable.
  wire room, next_room, ce;

  // The settings of the frame that starts next, and of the one that is coming in.
  wire [<{ bus.bits() }>-1:0] next_settings, settings;
  wire settings_change;
{% if core.config.run_time.any() %}
{%- let settings_port = self.settings_port() %}
  <{ core.top }>_settings_port #(
{%- call list::parameters(settings_port) %}{% endcall %}
  ) u_settings_port (
      .clk              (aclk),
      .rst              (rst),
      .clken            (clken),
      .valid            (s_axis_config_tvalid),
      .ready            (s_axis_config_tready),
      .word             (s_axis_config_tdata),
      .error            (event_config_error),
      .frame_starts     (frame_starts),
      .accepts          (settings_change),
{%- for field in bus.fields() %}
      .next_<{ "{:12}"|format(field.name) }>(next_settings[<{ field }>]){% if !loop.last %},{% endif %}
{%- endfor %}
  );

  <{ core.top }>_settings_register #(
      .BITS         (<{ bus.bits() }>),
      .RUN_TIME_BITS(<{ core.run_time_bits() }>)
  ) u_settings (
      .clk         (aclk),
      .load        (clken && !started),
      .in_settings (next_settings),
      .out_settings(settings)
  );
{%- else %}
  assign next_settings = <{ core.first_settings() }>;
  assign {settings_change, settings} = {1'b0, next_settings};
{%- endif %}

  // The input.

  wire [<{ core.in_bits }>-1:0] source_data, in_data;
  wire in_valid;

  <{ core.top }>_repack #(
      .COUNT    (2 * <{ core.config.lanes }>),
      .IN_WIDTH (<{ core.in_port_width }>),
      .OUT_WIDTH(<{ core.input.width() }>)
  ) u_unpad (
      .in_data (s_axis_tdata),
      .out_data(source_data)
  );

  wire port_valid, port_ready, port_last;
  wire [<{ core.in_bits }>-1:0] port_data;
{% if core.config.realigns() %}
  <{ core.top }>_realign #(
      .BITS(<{ core.in_bits }>)
  ) u_realign (
      .clk       (aclk),
      .rst       (rst),
      .clken     (clken),
      .s_valid   (s_axis_tvalid),
      .s_ready   (s_axis_tready),
      .s_last    (s_axis_tlast),
      .s_data    (source_data),
      .valid     (port_valid),
      .ready     (port_ready),
      .last      (port_last),
      .data      (port_data),
      .next_ready(next_ready),
      .at_last   (at_last)
  );
{%- else %}
  assign {port_valid, port_last, port_data} = {s_axis_tvalid, s_axis_tlast, source_data};
  assign s_axis_tready = port_ready;
{%- endif %}

  <{ core.top }>_input_port #(
      .DATA_BITS (<{ core.in_bits }>),
      .COUNT_BITS(<{ core.settings.count_bits }>)
  ) u_input (
      .clk              (aclk),
      .rst              (rst),
      .clken            (clken),
      .valid            (port_valid),
      .ready            (port_ready),
      .last             (port_last),
      .data             (port_data),
      .last_missing     (event_tlast_missing),
      .last_unexpected  (event_tlast_unexpected),
      .next_inverse     (next_settings[<{ bus.field("inverse") }>]),
      .next_minus_prefix(next_settings[<{ bus.field("minus_prefix") }>]),
      .size_shift       (settings[<{ bus.field("size_shift") }>]),
      .next_ready       (next_ready),
      .take             (take),
      .started          (started),
      .position         (position),
      .at_last          (at_last),
      .frame_starts     (frame_starts),
      .frame_ends       (frame_ends),
      .out_valid        (in_valid),
      .out_data         (in_data)
  );

  // The datapath, and what decides when it advances.
{% match body %}
{%- when Body::Pipeline(_) %}
  <{ core.top }>_pacer #(
      .PAUSE   (<{ core.output_prefix_beats }>),
      .BUFFERED(<{ u8::from(core.config.has_frame_buffer()) }>)
  ) u_pacer (
      .clk       (aclk),
      .rst       (rst),
      .clken     (clken),
      .take      (take),
      .discards  (position[<{ core.settings.count_bits }>]),
      .at_last   (at_last),
      .next_ready(next_ready),
      .room      (room),
      .next_room (next_room),
      .wants_step(wants_step)
  );
{%- when Body::Engine(_) %}
  // The engine says itself when it can take a beat, and unloads whenever the queue has room.
  assign wants_step = 1'b1;
{%- endmatch %}

  wire clk = aclk;
  wire out_valid, out_last, out_overflow;
  wire [<{ core.out_bits }>-1:0] out_data;
{%- for field in self.result_fields() %}{% if field.width > 1 %}
  wire [<{ field.width }>-1:0] out_<{ field.name }>;
{%- endif %}{% endfor %}

  <{ core.top }>_core u_core (
{%- call list::connect(core_ports) %}{% endcall %}
  );

  // The output.

  wire [<{ core.out_bits }>-1:0] sink_data;
{%- for field in core.tuser.fields() %}
  wire [<{ field.width }>-1:0] <{ field.name }>;
{%- endfor %}

  <{ core.top }>_output_queue #(
      .DATA_BITS(1{% for field in self.result_fields() %} + <{ field.width }>{% endfor %} + <{ core.out_bits }>)
  ) u_queue (
      .clk       (aclk),
      .rst       (rst),
      .clken     (clken),
      .wants_step(wants_step),
      .room      (room),
      .next_room (next_room),
      .ce        (ce),
      .in_valid  (out_valid),
      .in_data   ({out_last, {% for field in self.result_fields() %}out_<{ field.name }>, {% endfor %}out_data}),
      .m_valid   (m_axis_tvalid),
      .m_ready   (m_axis_tready),
      .m_data    ({m_axis_tlast, {% for field in self.result_fields() %}<{ field.name }>, {% endfor %}sink_data})
  );

  <{ core.top }>_repack #(
      .COUNT    (2 * <{ core.config.lanes }>),
      .IN_WIDTH (<{ core.output.width() }>),
      .OUT_WIDTH(<{ core.out_port_width }>)
  ) u_pad (
      .in_data (sink_data),
      .out_data(m_axis_tdata)
  );
{%- if core.config.user_width > 0 %}

  <{ core.top }>_tag_queue #(
      .WIDTH(<{ core.config.user_width }>),
      .BITS (<{ core.tag_words.ilog2() }>)
  ) u_tags (
      .clk         (aclk),
      .rst         (rst),
      .clken       (clken),
      .frame_starts(frame_starts),
      .in_tag      (s_axis_tuser),
      .frame_ends  (m_axis_tvalid && m_axis_tready && m_axis_tlast),
      .out_tag     (user)
  );
{%- endif %}

  assign m_axis_tuser = {
{%- for (field, padding) in self.padded_tuser() %}<{ field.name }>{% if padding > 0 %}, <{ padding }>'d0{% endif %}{% if !loop.last %}, {% endif %}{% endfor -%} };

  // Each body and each option reads only some of these.
  wire unused_status = ^{started, at_last, frame_starts, frame_ends, position, room, next_room};
  wire unused_settings = ^{settings_change, settings};

endmodule

`default_nettype wire
