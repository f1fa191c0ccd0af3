// The twiddles of <{ source.stage }>, which are powers of exp(2 pi j / <{ source.length }>). Each is {im, re}, with
// <{ source.width }> bits per component and 1.0 as <{ source.one }>. The first lane's twiddle is in the lowest bits.

`default_nettype none

module <{ top }>_<{ source.stage }>_twiddles (
    input  wire clk,
{%- if source.counter.is_some() %}
    input  wire rst,
    input  wire next,
{%- else %}
    input  wire advance,
    input  wire [<{ source.octants.len() }>*<{ source.length_bits }>-1:0] angles,
    input  wire conjugate,
{%- endif %}
    output wire [<{ source.bits }>-1:0] twiddles
);
{%- if let Some(counter) = source.counter %}
{% if counter.lookahead == 0 %}
  wire unused_clock = clk & rst & next;

  <{ top }>_<{ source.stage }>_rom u_rom (.data(twiddles));
{%- else %}
  wire advance;
  wire [<{ counter.count_bits }>-1:0] count;
  wire unused_count = ^count;

  <{ top }>_prefetch #(
      .BITS     (<{ counter.count_bits }>),
      .LOOKAHEAD(<{ counter.lookahead }>)
  ) u_prefetch (
      .clk    (clk),
      .rst    (rst),
      .next   (next),
      .advance(advance),
      .count  (count)
  );
{%- if source.octants.is_empty() %}

  wire [<{ source.bits }>-1:0] row;

  <{ top }>_<{ source.stage }>_rom u_rom (
{%- if source.rom.clocks > 0 %}
      .clk    (clk),
      .read   (advance),
{%- endif %}
      .address({ {%- for bit in counter.address_bits.iter().rev() %}count[<{ bit }>]{% if !loop.last %}, {% endif %}{% endfor -%} }),
      .data   (row)
  );

  <{ top }>_pipe #(
      .WIDTH(<{ source.bits }>),
      .DEPTH(<{ counter.lookahead - source.rom.clocks }>)
  ) u_row (
      .clk     (clk),
      .ce      (advance),
      .in_data (row),
      .out_data(twiddles)
  );
{%- endif %}
{%- if !source.octants.is_empty() %}

  wire [<{ source.octants.len() }>*<{ source.length_bits }>-1:0] angles;
  wire conjugate = 1'b<{ counter.conjugate }>;
{%- endif %}
{%- for (octant, element_bits) in source.octants.iter().zip(counter.element_bits.iter()) %}

  wire [<{ source.length_bits }>-1:0] lane<{ octant.lane }>_element = {
    {% for bit in element_bits.iter().rev() %}
    {%- match bit %}{% when IndexBit::Count(bit) %}count[<{ bit }>]{% when IndexBit::Fixed(bit) %}1'b<{ bit }>{% endmatch %}
    {%- if !loop.last %}, {% endif %}
    {%- endfor %}
  };

  <{ top }>_stage_angle #(
      .BITS      (<{ source.length_bits }>),
      .DIGIT_BITS(<{ counter.digit_bits }>),
      .ROTATION  (<{ counter.rotation }>)
  ) u_lane<{ octant.lane }>_angle (
      .element(lane<{ octant.lane }>_element),
      .angle  (angles[<{ loop.index0 }>*<{ source.length_bits }>+:<{ source.length_bits }>])
  );
{%- endfor %}
{%- endif %}
{%- endif %}
{%- for octant in source.octants %}

  // Lane <{ octant.lane }>.
  wire [<{ source.rom.address_bits }>-1:0] lane<{ octant.lane }>_address;
  wire [<{ source.rom.bits }>-1:0] lane<{ octant.lane }>_entry;

  <{ top }>_octant #(
      .BITS      (<{ source.length_bits }>),
      .WIDTH     (<{ source.width }>),
      .ROM_CLOCKS(<{ source.rom.clocks }>),
      .DIAGONAL  (<{ source.rom.diagonal }>),
      .MINUS_ONE (<{ octant.minus_one }>)
  ) u_lane<{ octant.lane }> (
      .clk        (clk),
      .ce         (advance),
      .angle      (angles[<{ loop.index0 }>*<{ source.length_bits }>+:<{ source.length_bits }>]),
      .conjugate  (conjugate),
      .rom_address(lane<{ octant.lane }>_address),
      .rom_data   (lane<{ octant.lane }>_entry),
      .twiddle    (twiddles[<{ loop.index0 }>*2*<{ source.width }>+:2*<{ source.width }>])
  );

  <{ top }>_<{ source.stage }>_rom u_lane<{ octant.lane }>_rom (
{%- if source.rom.clocks > 0 %}
      .clk    (clk),
      .read   (advance),
{%- endif %}
      .address(lane<{ octant.lane }>_address),
      .data   (lane<{ octant.lane }>_entry)
  );
{%- endfor %}

endmodule

`default_nettype wire
