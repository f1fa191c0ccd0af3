{%- import "ports.v" as list -%}
// The datapath: <{ core.summary }>.
// It takes <{ core.input }> to <{ core.output }> in <{ latency }> enabled clocks. Its datasheet is <{ core.top }>.md.

`default_nettype none

module <{ module }> (
{%- call list::declare(ports) %}{% endcall %}
);

  // The sideband that travels with each beat: {overflow, valid}.
  wire [1:0] in_side = {1'b0, in_valid};
{%- let is_ce_guarded = core.config.device.profile().multipliers_need_enable && !core.is_axis() %}
{%- if is_ce_guarded %}

  // The stages halt in reset, so that their enable is no constant even if `ce` is tied high.
  // Yosys maps multipliers without an enable wrongly for an iCE40.
{%- endif %}
{%- for stage in stages %}

  // The <{ stage.summary }>.
  wire [<{ stage.side_bits }>-1:0] <{ stage.name }>_side;
  wire [<{ stage.out_bits }>-1:0] <{ stage.name }>_data;

  <{ core.top }>_<{ stage.name }> u_<{ stage.name }> (
      .clk     (clk),
      .rst     (rst),
      .ce      (ce{% if is_ce_guarded %} && !rst{% endif %}),
      .in_side (<{ stage.feeder }>_side),
      .in_data (<{ stage.feeder }>_data),
      .out_side(<{ stage.name }>_side),
      .out_data(<{ stage.name }>_data)
  );
{%- endfor %}
{% if !core.config.index %}
  wire [<{ core.config.size_bits() }>-1:0] unused_index;
{% endif %}
  <{ core.top }>_framer #(
      .SIZE_BITS(<{ core.config.size_bits() }>),
      .LANE_BITS(<{ core.config.lane_bits() }>),
      .PREFIX   (<{ core.output_prefix_beats }>),
      .ORDER    (<{ order }>)
  ) u_framer (
      .clk           (clk),
      .rst           (rst),
      .ce            (ce),
      .valid         (<{ last }>_side[0]),
      .overflow      (<{ last }>_side[1]),
      .last          (out_last),
      .frame_overflow(out_overflow),
      .index         ({% if core.config.index %}out_index{% else %}unused_index{% endif %})
  );

  assign out_valid = <{ last }>_side[0];
  assign out_data  = <{ last }>_data;

endmodule

`default_nettype wire
