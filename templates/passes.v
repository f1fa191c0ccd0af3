// The passes of each kind of frame. <{ top }>_sequencer describes a row,
// and <{ top }>_pass_angle its twiddle. The address is {transform, inverse, shrink, pass}.

`default_nettype none

module <{ top }>_passes (
    input  wire [9:0] address,
    output wire [<{ mode::BITS }>+20:0] row
);

  // Vendors' tools read this on the variable, and Yosys reads the one on the case statement.
  (* <{ attributes.on_register }> *)
  reg [<{ mode::BITS }>+20:0] fields;

  // {mode, enable, reversed, radix2, shift, wait, is_last, write_reversed, read_reversed, odd_only, low}
  always @* begin
    (* <{ attributes.on_case }> *)
    case (address)
{%- for program in programs %}
      // <{ program.title }>.
{%- for row in program.rows %}
      <{ row.address }>: fields = { {%- for field in row.fields %}<{ field }>{% if !loop.last %}, {% endif %}{% endfor -%} };  // <{ row.remark }>
{%- endfor %}
{%- endfor %}
      default: fields = {<{ mode::BITS }> + 21{1'b0}};
    endcase
  end

  assign row = fields;

endmodule

`default_nettype wire
