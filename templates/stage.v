// The <{ stage.summary }>.
// It takes <{ stage.input }> to <{ stage.output }> in <{ stage.latency }> enabled clocks.

`default_nettype none

module <{ top }>_<{ stage.name }> (
    input wire clk,
    input wire rst,
    input wire ce,
{%- if let Some(bits) = stage.angle_port %}

    input wire [<{ bits }>-1:0] angles,
    input wire conjugate,
{%- endif %}

    input wire [<{ stage.side_bits }>-1:0] in_side,
    input wire [<{ stage.in_bits }>-1:0] in_data,

    output wire [<{ stage.side_bits }>-1:0] out_side,
    output wire [<{ stage.out_bits }>-1:0] out_data
);
{%- if !stage.is_clocked() %}

  wire unused_clock = clk & rst & ce;
{%- endif %}
{%- for step in stage.steps %}
{%- if let Some(bits) = step.twiddle_bits %}

  wire [<{ bits }>-1:0] twiddles;
  wire next_twiddles;
{%- if stage.angle_port.is_some() %}
  // The angles come ahead of the samples, with no need to ask for them.
  wire unused_next_twiddles = next_twiddles;
{%- endif %}

  <{ top }>_<{ stage.name }>_twiddles u_twiddles (
      .clk      (clk),
{%- if stage.angle_port.is_some() %}
      .advance  (ce),
      .angles   (angles),
      .conjugate(conjugate),
{%- else %}
      .rst      (rst),
      .next     (next_twiddles),
{%- endif %}
      .twiddles (twiddles)
  );
{%- endif %}

  wire [<{ stage.side_bits }>-1:0] <{ step.name }>_side;
  wire [<{ step.out_bits }>-1:0] <{ step.name }>_data;

  <{ top }>_<{ step.instance.module.name }> #(
      .<{ "{:1$}"|format("SIDE_BITS", step.instance.name_width()) }>(<{ stage.side_bits }>),
{%- for (name, value) in step.instance.parameters %}
      .<{ "{:1$}"|format(name, step.instance.name_width()) }>(<{ value }>){% if !loop.last %},{% endif %}
{%- endfor %}
  ) u_<{ step.name }> (
{%- if step.instance.clocked %}
      .clk          (clk),
      .rst          (rst),
      .ce           (ce),
{%- endif %}
{%- if step.twiddle_bits.is_some() %}
      .twiddles     (twiddles),
      .next_twiddles(next_twiddles),
{%- endif %}
      .in_side      (<{ step.feeder }>_side),
      .in_data      (<{ step.feeder }>_data),
      .out_side     (<{ step.name }>_side),
      .out_data     (<{ step.name }>_data)
  );
{%- if loop.last %}

  assign out_side = <{ step.name }>_side;
  assign out_data = <{ step.name }>_data;
{%- endif %}
{%- endfor %}

endmodule

`default_nettype wire
