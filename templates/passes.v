// The program of each kind of frame: a row for each pass. A row's fields are described in
// the module <{ top }>_sequencer, and those of its `twiddle` in <{ top }>_pass_angle. Each row's comment
// names the bits of its `mode`.

`default_nettype none

module <{ top }>_passes (
{%- for field in address.fields() %}
    input  wire [<{ field.width }>-1:0] <{ field.name }>,
{%- endfor %}
    output wire [<{ ROW.bits() }>-1:0] row
);

  // Vendors' tools read this on the variable, and Yosys reads the one on the case statement.
  (* <{ attributes.on_register }> *)
  reg [<{ ROW.bits() }>-1:0] fields;

  // A row is { {%- for field in ROW.fields().rev() %}<{ field.name }>{% if !loop.last %}, {% endif %}{% endfor -%} }.
  always @* begin
    (* <{ attributes.on_case }> *)
    case ({ {%- for field in address.fields().rev() %}<{ field.name }>{% if !loop.last %}, {% endif %}{% endfor -%} })
{%- for program in programs %}
      // <{ program.title }>.
{%- for row in program.rows %}
      <{ row.address }>: fields = { {%- for field in row.fields %}<{ field }>{% if !loop.last %}, {% endif %}{% endfor -%} };  // <{ row.remark }>
{%- endfor %}
{%- endfor %}
      default: fields = <{ ROW.bits() }>'d0;
    endcase
  end

  assign row = fields;

endmodule

`default_nettype wire
