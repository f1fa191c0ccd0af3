{%- import "ports.v" as list -%}
{%- let bus = core.settings.layout -%}
{%- let operands = engine.butterfly.sideband -%}
{%- macro addressing() %}
      .LANES        (<{ engine.lanes }>),
      .BITS         (<{ engine.bits }>),
      .ORDER        (<{ self.order(engine.addresses.order.as_slice()) }>),
      .LOCATION_BITS(<{ engine.location_bits() }>),
{%- endmacro -%}
// The engine: it loads a frame into a buffer, runs each pass over it, and unloads it.
//
//   in_data --> loader --> buffers --> unloader --> out_data
//                           |   ^
//                           v   |
//   passes --> sequencer --> butterfly
//
// A buffer is the RAM for one frame, with one complex sample per word. The passes never stall. The
// unloader advances with `ce`. With the settings after reset, and input always on offer, frames A, B
// and C go as follows, from clock 0 to clock <{ overlap.last_clock }>:
//
{%- for line in overlap.lines %}
//   <{ line }>
{%- endfor %}

`default_nettype none

module <{ core.top }>_engine (
{%- for port in core.engine_ports() %}
    <{ "{:6}"|format(port.direction) }> wire <{ port.range()|fmt("{:>10}") }> <{ port.name }>,  // <{ port.meaning }>
{%- endfor %}

    input wire clk,
    input wire rst,
    input wire ce,

    input  wire in_valid,
    input  wire [<{ core.in_bits }>-1:0] in_data,
    output wire [<{ side.bits() }>-1:0] out_side,
    output wire [2*<{ engine.word.width() }>-1:0] out_data
);

  // Loading.

  wire earlier_loaded, earlier_computed, earlier_permuted, load_permuted;
  wire [<{ bus.bits() }>-1:0] earlier_settings;
  wire [<{ engine.bits }>:0] unload_position;
  wire [<{ engine.location_bits() }>-1:0] load_location;
  wire [2*<{ engine.word.width() }>-1:0] load_data;

  <{ core.top }>_loader #(
{%- call addressing() %}{% endcall %}
      .OVERLAPS     (<{ u8::from(engine.addresses.allow_overlap()) }>)
  ) u_loader (
      .clk                (clk),
      .rst                (rst),
      .clken              (clken),
      .take               (take),
      .started            (started),
      .frame_ends         (frame_ends),
      .position           (position),
      .next_ready         (next_ready),
      .settings_change    (settings_change),
      .inverse            (settings[<{ bus.field("inverse") }>]),
      .size_shift         (settings[<{ bus.field("size_shift") }>]),
      .buffer_loaded      (earlier_loaded),
      .buffer_computed    (earlier_computed),
      .buffer_inverse     (earlier_settings[<{ bus.field("inverse") }>]),
      .buffer_size_shift  (earlier_settings[<{ bus.field("size_shift") }>]),
      .buffer_minus_prefix(earlier_settings[<{ bus.field("minus_prefix") }>]),
      .buffer_permuted    (earlier_permuted),
      .unload_position    (unload_position),
      .location           (load_location),
      .permuted           (load_permuted)
  );

  <{ core.top }>_widen #(
      .IN_WIDTH (<{ core.input.width() }>),
      .OUT_WIDTH(<{ engine.word.width() }>),
      .SHIFT    (<{ engine.load_shift }>)
  ) u_widen (
      .narrow(in_data),
      .wide  (load_data)
  );

  // The passes.

  wire pass_loaded, pass_permuted, counted, counted_last, read, writes_last, compute_ends;
  wire [<{ bus.bits() }>-1:0] pass_settings;
  wire [<{ address.field("pass").width }>-1:0] pass;
  wire [<{ ROW.bits() }>-1:0] row;
  wire [<{ TWIDDLE.bits() }>-1:0] twiddle;
  wire [<{ MODE.bits() }>-1:0] counted_mode;
  wire [<{ engine.lanes }>*<{ engine.bits }>-1:0] elements;
  wire [<{ engine.location_bits() }>-1:0] next_read_location, next_write_location, read_location, write_location;
  wire [<{ operands.bits() }>-1:0] operands_side, results_side;
  wire [<{ engine.lanes }>*2*<{ engine.word.width() }>-1:0] operands, results;

  <{ core.top }>_passes u_passes (
{%- for field in address.fields() %}
      .<{ "{:10}"|format(field.name) }>({% if field.name == "pass" %}pass{% else %}pass_settings[<{ bus.field(field.name) }>]{% endif %}),
{%- endfor %}
      .row       (row)
  );

  <{ core.top }>_sequencer #(
{%- call addressing() %}{% endcall %}
      .TWIDDLE_BITS (<{ TWIDDLE.bits() }>),
      .MODE_BITS    (<{ MODE.bits() }>),
      .REORDERS     (<{ u8::from(self.any_row_reorders()) }>)
  ) u_sequencer (
      .clk               (clk),
      .rst               (rst),
      .clken             (clken),
      .buffer_loaded     (pass_loaded),
      .size_shift        (pass_settings[<{ bus.field("size_shift") }>]),
      .permuted          (pass_permuted),
      .pass              (pass),
{%- for field in ROW.fields() %}
      .row_<{ "{:14}"|format(field.name) }>(row[<{ field }>]),
{%- endfor %}
      .valid             (counted),
      .pass_ends         (counted_last),
      .mode              (counted_mode),
      .elements          (elements),
      .twiddle           (twiddle),
      .read_location     (next_read_location),
      .write_location    (next_write_location),
      .ends              (compute_ends)
  );

  <{ core.top }>_pass_delays #(
      .LOCATION_BITS    (<{ engine.location_bits() }>),
      .MODE_BITS        (<{ MODE.bits() }>),
      .READ_DELAY       (<{ engine.clocks.read_delay }>),
      .READ_CLOCKS      (<{ engine.clocks.ram }>),
      .BUTTERFLY_LATENCY(<{ engine.clocks.butterfly }>)
  ) u_delays (
      .clk                (clk),
      .rst                (rst),
      .clken              (clken),
      .counted            (counted),
      .counted_last       (counted_last),
      .counted_mode       (counted_mode),
      .next_read_location (next_read_location),
      .next_write_location(next_write_location),
      .read               (read),
      .read_location      (read_location),
      .operands_valid     (operands_side[<{ operands.field("valid") }>]),
      .operands_mode      (operands_side[<{ operands.field("mode") }>]),
      .write_location     (write_location),
      .writes_last        (writes_last)
  );

  assign operands_side[<{ operands.field("overflow") }>] = 1'b0;
{%- if let Some(angles) = angles %}

  wire [<{ angles.lanes.len() }>*<{ angles.bits }>-1:0] angles;
{%- for lane in angles.lanes %}

  <{ core.top }>_pass_angle #(
      .BITS      (<{ engine.bits }>),
      .ANGLE_BITS(<{ angles.bits }>),
      .DELAY     (<{ engine.clocks.angle_delay }>)
  ) u_lane<{ lane }>_angle (
      .clk         (clk),
      .clken       (clken),
      .element     (elements[<{ lane }>*<{ engine.bits }>+:<{ engine.bits }>]),
{%- for field in TWIDDLE.fields() %}
      .<{ "{:12}"|format(field.name) }>(twiddle[<{ field }>]),
{%- endfor %}
      .inverse     (pass_settings[<{ bus.field("inverse") }>]),
      .minus_prefix(pass_settings[<{ bus.field("minus_prefix") }>]),
      .angle       (angles[<{ loop.index0 }>*<{ angles.bits }>+:<{ angles.bits }>])
  );
{%- endfor %}
{%- endif %}
{% if core.multipliers_may_need_enable() %}
  // The enable is no constant, since Yosys maps multipliers without one wrongly for an iCE40.
{%- endif %}
  <{ core.top }>_butterfly u_butterfly (
      .clk      (clk),
      .rst      (rst),
      .ce       (clken{% if core.multipliers_may_need_enable() %} && !rst{% endif %}),
{%- if angles.is_some() %}
      .angles   (angles),
      .conjugate(pass_settings[<{ bus.field("inverse") }>]),
{%- endif %}
      .in_side  (operands_side),
      .in_data  (operands),
      .out_side (results_side),
      .out_data (results)
  );

  // Unloading.

  wire unload_computed, unload_permuted, unload_overflowed, unload_read, unload_repeats, unload_ends;
  wire [<{ bus.bits() }>-1:0] unload_settings;
  wire [<{ engine.location_bits() }>-1:0] unload_location;

  <{ core.top }>_unloader #(
{%- call addressing() %}{% endcall %}
      .INDEX_ORDER   (<{ self.order(core.config.order_bits().as_slice()) }>),
      .INDEX_PERMUTED(<{ u8::from(!core.config.order_bits().is_sorted()) }>),
      .ADDS_PREFIX   (<{ u8::from(self.any_frame_adds_prefix()) }>),
      .READ_CLOCKS   (<{ engine.clocks.ram }>)
  ) u_unloader (
      .clk              (clk),
      .rst              (rst),
      .clken            (clken),
      .ce               (ce),
      .buffer_computed  (unload_computed),
      .buffer_permuted  (unload_permuted),
      .buffer_overflowed(unload_overflowed),
      .inverse          (unload_settings[<{ bus.field("inverse") }>]),
      .size_shift       (unload_settings[<{ bus.field("size_shift") }>]),
      .minus_prefix     (unload_settings[<{ bus.field("minus_prefix") }>]),
      .position         (unload_position),
      .read             (unload_read),
      .location         (unload_location),
      .repeats          (unload_repeats),
      .valid            (out_side[<{ side.field("valid") }>]),
      .last             (out_side[<{ side.field("last") }>]),
      .overflow         (out_side[<{ side.field("overflow") }>]),
      .index            (out_side[<{ side.field("index") }>]),
      .ends             (unload_ends)
  );

  // The RAM that those three share.

  <{ core.top }>_buffers #(
      .BUFFERS        (<{ engine.buffers }>),
      .LANES          (<{ engine.lanes }>),
      .BITS           (<{ engine.bits }>),
      .LOCATION_BITS  (<{ engine.location_bits() }>),
      .WIDTH          (<{ engine.word.width() }>),
      .READ_CLOCKS    (<{ engine.clocks.ram }>),
      .BLOCK_SCALING  (<{ u8::from(core.config.has_block_scaling()) }>),
      .EXPONENT_OFFSET(<{ core.input.width() }> - <{ core.output.width() }>),
      .SETTINGS_BITS  (<{ bus.bits() }>),
      .RUN_TIME_BITS  (<{ core.run_time_bits() }>),
      .PERMUTES       (<{ Literal::flags(engine.addresses.permutes.as_slice()) }>)
  ) u_buffers (
      .clk                (clk),
      .rst                (rst),
      .clken              (clken),
      .load_write         (in_valid),
      .load_location      (load_location),
      .load_data          (load_data),
      .load_ends          (frame_ends),
      .load_settings      (settings),
      .load_transform     (settings[<{ bus.field("transform") }>]),
      .load_inverse       (settings[<{ bus.field("inverse") }>]),
      .load_permuted      (load_permuted),
      .earlier_loaded     (earlier_loaded),
      .earlier_computed   (earlier_computed),
      .earlier_settings   (earlier_settings),
      .earlier_permuted   (earlier_permuted),
      .pass_loaded        (pass_loaded),
      .pass_settings      (pass_settings),
      .pass_permuted      (pass_permuted),
      .pass_read          (read),
      .pass_read_location (read_location),
      .pass_operands      (operands),
      .pass_shift         (operands_side[<{ operands.field("shift") }>]),
      .pass_write         (results_side[<{ operands.field("valid") }>]),
      .pass_write_location(write_location),
      .pass_results       (results),
      .pass_overflow      (results_side[<{ operands.field("overflow") }>]),
      .pass_ends          (writes_last),
      .compute_ends       (compute_ends),
      .unload_computed    (unload_computed),
      .unload_settings    (unload_settings),
      .unload_permuted    (unload_permuted),
      .unload_ce          (ce),
      .unload_read        (unload_read),
      .unload_location    (unload_location),
      .unload_repeats     (unload_repeats),
      .unload_data        (out_data),
      .unload_overflowed  (unload_overflowed),
      .unload_shift       (out_side[<{ side.field("shift") }>]),
      .unload_exponent    (out_side[<{ side.field("exponent") }>]),
      .unload_ends        (unload_ends)
  );

  // Each of the three reads only some fields, and not every lane has twiddles.
  wire unused_fields = ^{earlier_settings, pass_settings, unload_settings, results_side};
  wire unused_twiddles = ^{elements, twiddle};

endmodule

`default_nettype wire
