{%- import "ports.v" as list -%}
// The top level: <{ core.summary }>.
// Its datasheet is <{ core.top }>.md, and <{ core.top }>_engine has a picture of it.

`default_nettype none

module <{ core.top }> (
{%- call list::declare(core.ports) %}{% endcall %}
);

  wire rst = !aresetn;
  wire [<{ core.in_bits }>-1:0] in_data;
  wire [<{ core.out_bits }>-1:0] out_data;

  <{ core.top }>_repack #(
      .COUNT    (2),
      .IN_WIDTH (<{ core.in_port_width }>),
      .OUT_WIDTH(<{ core.input.width() }>)
  ) u_unpad (
      .in_data (s_axis_tdata),
      .out_data(in_data)
  );

  wire [<{ engine.bits }>+7:0] next_settings;
  wire settings_change, frame_starts;
{% if core.config.run_time.any() %}
  <{ core.top }>_settings_port #(
      .BITS         (<{ engine.bits }>),
      .WORD_BITS    (<{ core.config.run_time.word_bits() }>),
      .SIZE_LSB     (<{ self.lsb("size") }>),
      .PREFIX_LSB   (<{ self.lsb("prefix") }>),
      .DIRECTION_LSB(<{ self.lsb("direction") }>),
      .TRANSFORM_LSB(<{ self.lsb("transform") }>),
      .SIZE         (5'd<{ core.config.size_bits() }>),
      .PREFIX       (16'd<{ core.config.cyclic_prefix }>),
      .DIRECTION    (1'd{% if core.config.inverse %}0{% else %}1{% endif %}),
      .TRANSFORM    (2'd<{ core.config.transform.code() }>)
  ) u_settings_port (
      .clk         (aclk),
      .rst         (rst),
      .clken       (<{ core.clken() }>),
      .valid       (s_axis_config_tvalid),
      .ready       (s_axis_config_tready),
      .word        (s_axis_config_tdata),
      .error       (event_config_error),
      .frame_starts(frame_starts),
      .accepts     (settings_change),
      .settings    (next_settings)
  );
{%- else %}
  // Every frame has the same settings.
  assign {settings_change, next_settings} = {1'b0, <{ engine.packed(core.config.settings()) }>};
{%- endif %}

  wire [9:0] row_address;
  wire [<{ mode::BITS }>+20:0] row;
  wire [<{ engine.lanes }>*<{ engine.bits }>-1:0] elements;
  wire [6:0] twiddle;
  wire [<{ engine.bits }>-1:0] minus_rotation, index;
  wire [7:0] exponent;
  wire conjugate, output_ce, overflow;
  wire [<{ butterfly.side_bits }>-1:0] butterfly_in_side, butterfly_out_side;
  wire [<{ butterfly.in_bits }>-1:0] butterfly_in_data, butterfly_out_data;
  wire [<{ output.side_bits }>-1:0] output_in_side, output_out_side;
  wire [<{ output.in_bits }>-1:0] output_in_data;
  wire [<{ output.out_bits }>-1:0] output_out_data;

  <{ core.top }>_engine #(
{%- for (name, value) in instance.parameters %}
      .<{ "{:1$}"|format(name, instance.name_width()) }>(<{ value }>){% if !loop.last %},{% endif %}
{%- endfor %}
  ) u_engine (
      .clk               (aclk),
      .rst               (rst),
      .clken             (<{ core.clken() }>),
      .s_valid           (s_axis_tvalid),
      .s_ready           (s_axis_tready),
      .s_last            (s_axis_tlast),
      .s_data            (in_data),
      .last_missing      (event_tlast_missing),
      .last_unexpected   (event_tlast_unexpected),
      .m_valid           (m_axis_tvalid),
      .m_ready           (m_axis_tready),
      .m_last            (m_axis_tlast),
      .m_data            (out_data),
      .m_overflow        (overflow),
      .m_index           (index),
      .m_exponent        (exponent),
      .next_settings     (next_settings),
      .settings_change   (settings_change),
      .frame_starts      (frame_starts),
      .row_address       (row_address),
      .row               (row),
      .elements          (elements),
      .twiddle           (twiddle),
      .minus_rotation    (minus_rotation),
      .conjugate         (conjugate),
      .butterfly_in_side (butterfly_in_side),
      .butterfly_in_data (butterfly_in_data),
      .butterfly_out_side(butterfly_out_side),
      .butterfly_out_data(butterfly_out_data),
      .output_ce         (output_ce),
      .output_in_side    (output_in_side),
      .output_in_data    (output_in_data),
      .output_out_side   (output_out_side),
      .output_out_data   (output_out_data)
  );

  <{ core.top }>_passes u_passes (
      .address(row_address),
      .row    (row)
  );
{% if engine.twiddle_lanes.is_empty() %}
  wire unused_twiddles = ^{elements, twiddle, minus_rotation, conjugate};
{%- else %}
  wire [<{ engine.twiddle_lanes.len() }>*2*<{ engine.rom.width }>-1:0] twiddles;

  <{ core.top }>_butterfly_twiddles u_twiddles (
      .clk           (aclk),
      .clken         (<{ core.clken() }>),
      .elements      (elements),
      .twiddle       (twiddle),
      .minus_rotation(minus_rotation),
      .conjugate     (conjugate),
      .twiddles      (twiddles)
  );
{%- endif %}
{% if core.multipliers_may_need_enable() %}
  // The enable is no constant, since Yosys maps multipliers without one wrongly for an iCE40.
{%- endif %}
  <{ core.top }>_butterfly u_butterfly (
      .clk(aclk),
      .rst(rst),
      .ce ({% if core.multipliers_may_need_enable() %}aresetn{% if core.config.clock_enable %} && aclken{% endif %}{% else %}<{ core.clken() }>{% endif %}),
{%- if !engine.twiddle_lanes.is_empty() %}
      .twiddles(twiddles),
{%- endif %}
      .in_side (butterfly_in_side),
      .in_data (butterfly_in_data),
      .out_side(butterfly_out_side),
      .out_data(butterfly_out_data)
  );

  <{ core.top }>_output u_output (
      .clk     (aclk),
      .rst     (rst),
      .ce      (output_ce),
      .in_side (output_in_side),
      .in_data (output_in_data),
      .out_side(output_out_side),
      .out_data(output_out_data)
  );

  <{ core.top }>_repack #(
      .COUNT    (2),
      .IN_WIDTH (<{ core.output.width() }>),
      .OUT_WIDTH(<{ core.out_port_width }>)
  ) u_pad (
      .in_data (out_data),
      .out_data(m_axis_tdata)
  );

  wire unused_user = ^{exponent, index};
{%- include "tuser.v" %}

endmodule

`default_nettype wire
