{%- import "ports.v" as list -%}
// The datapath: <{ core.summary }>.
// It takes <{ core.input }> to <{ core.output }>. Its datasheet is <{ core.top }>.md.

`default_nettype none

module <{ module }> (
{%- call list::declare(ports) %}{% endcall %}
);
{% match body %}
{%- when Body::Pipeline(_) %}
  // The sideband that travels with each beat: {overflow, valid}.
  wire [1:0] in_side = {1'b0, in_valid};
{%- when Body::Engine(_) %}
  wire [<{ side.bits() }>-1:0] engine_side;
  wire [<{ stages[0].in_bits }>-1:0] engine_data;

  <{ core.top }>_engine u_engine (
{%- for port in core.engine_ports() %}
      .<{ port.name }>(<{ port.name }>),
{%- endfor %}
      .clk(clk),
      .rst(rst),
      .ce(ce),
      .in_valid(in_valid),
      .in_data(in_data),
      .out_side(engine_side),
      .out_data(engine_data)
  );
{%- endmatch %}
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

  assign out_valid = <{ last }>_side[<{ side.field("valid") }>];
  assign out_data  = <{ last }>_data;

  wire at_last;
{% match body %}
{%- when Body::Pipeline(_) %}
  wire [<{ core.settings.count_bits }>:0] unused_position;
{%- if !core.config.index %}
  wire [<{ core.config.size_bits() }>-1:0] unused_index;
{%- endif %}

  <{ core.top }>_framer #(
      .SIZE_BITS(<{ core.config.size_bits() }>),
      .LANE_BITS(<{ core.config.lane_bits() }>),
      .ORDER    (<{ Literal::digits(core.config.order_bits().as_slice()) }>),
      .PERMUTED (<{ u8::from(!core.config.order_bits().is_sorted()) }>)
  ) u_framer (
      .clk         (clk),
      .restart     (rst),
      .step        (ce && out_valid),
      .inverse     (1'b{% if core.config.inverse %}1{% else %}0{% endif %}),
      .minus_prefix(<{ core.first_minus_prefix() }>),
      .size_shift  (4'd0),
      .position    (unused_position),
      .at_last     (at_last),
      .index       ({% if core.config.index %}out_index{% else %}unused_index{% endif %})
  );
{%- when Body::Engine(_) %}
  // The engine has numbered the beats already, as that is also how it finds them in its RAM.
  wire unused_side = ^<{ last }>_side;

  assign at_last = <{ last }>_side[<{ side.field("last") }>];
{%- for name in ["index", "exponent"] %}{% if let Some(field) = core.tuser.get(name) %}
  assign out_<{ name }> = <{ last }>_side[<{ side.field(name).lsb }>+:<{ field.width }>];
{%- endif %}{% endfor %}
{%- endmatch %}

  <{ core.top }>_frame_flags #(
      .FLAGS_OVERFLOW(<{ u8::from(!core.config.has_block_scaling()) }>)
  ) u_flags (
      .clk           (clk),
      .rst           (rst),
      .ce            (ce),
      .valid         (out_valid),
      .at_last       (at_last),
      .overflow      (<{ last }>_side[<{ side.field("overflow") }>]),
      .last          (out_last),
      .frame_overflow(out_overflow)
  );

endmodule

`default_nettype wire
