{%- macro row(fields) -%}
{ {%- for field in fields.iter().rev() %}<{ field }>{% if !loop.last %}, {% endif %}{% endfor -%} }
{%- endmacro -%}
// <{ rom.title }>

`default_nettype none

module <{ top }>_<{ stage }>_rom (
{%- if rom.clocks > 0 %}
    input  wire clk,
    input  wire read,
{%- endif %}
{%- if rom.address_bits > 0 %}
    input  wire [<{ rom.address_bits }>-1:0] address,
{%- endif %}
    output wire [<{ rom.bits }>-1:0] data
);
{% if rom.address_bits == 0 %}
  assign data = {% call row(rom.rows[0]) %}{% endcall %};
{%- else if rom.clocks == 0 %}
{%- for slice in rom.lookups() %}
  <{ top }>_lookup #(
      .BITS (<{ rom.address_bits }>),
      .WIDTH(<{ slice.bits }>),
      .ROWS ({
{%- for fields in slice.contents %}
        {% call row(fields) %}{% endcall %}{% if loop.last %} {% else %},{% endif %}  // <{ loop.index0 }>
{%- endfor %}
      })
  ) u_lookup<{ loop.index0 }> (
      .address(address),
      .data   (data[<{ slice.lsb }>+:<{ slice.bits }>])
  );
{%- endfor %}
{%- else if !rom.blocks.is_empty() %}
{%- for slice in rom.blocks %}
  <{ top }>_block_ram #(
      .WIDTH(<{ slice.bits }>),
      .BITS (<{ rom.address_bits }>),
      .INIT ({
{%- for term in slice.contents %}
        <{ term }>{% if !loop.last %},{% endif %}
{%- endfor %}
      })
  ) u_block<{ loop.index0 }> (
      .clk          (clk),
      .write        (1'b0),
      .write_address(<{ rom.address_bits }>'d0),
      .write_data   (<{ slice.bits }>'d0),
      .read         (read),
      .read_address (address),
      .read_data    (data[<{ slice.lsb }>+:<{ slice.bits }>])
  );
{%- endfor %}
{%- else %}
{%- if let Some(attributes) = rom.logic_attributes %}
  // Vendors' tools read this on the register, and Yosys reads the one on the case statement.
  (* <{ attributes.on_register }> *)
{%- endif %}
  reg [<{ rom.bits }>-1:0] data_q;

  always @(posedge clk) begin
    if (read) begin
{%- if let Some(attributes) = rom.logic_attributes %}
      (* <{ attributes.on_case }> *)
{%- endif %}
      case (address)
{%- for fields in rom.rows %}
        <{ rom.address_bits }>'d<{ loop.index0 }>: data_q <= {% call row(fields) %}{% endcall %};
{%- endfor %}
      endcase
    end
  end

  assign data = data_q;
{%- endif %}

endmodule

`default_nettype wire
