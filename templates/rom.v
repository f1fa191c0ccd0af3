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
  <{ top }>_lookup #(
      .BITS (<{ rom.address_bits }>),
      .WIDTH(<{ rom.bits }>),
      .ROWS ({
{%- for fields in rom.rows %}
        {% call row(fields) %}{% endcall %}{% if loop.last %} {% else %},{% endif %}  // <{ loop.index0 }>
{%- endfor %}
      })
  ) u_lookup (
      .address(address),
      .data   (data)
  );
{%- else if !rom.blocks.is_empty() %}
  <{ top }>_block_ram #(
      .WIDTH      (<{ rom.bits }>),
      .BITS       (<{ rom.address_bits }>),
      .INIT_BLOCKS(<{ rom.blocks.len() }>),
      .INIT       ({
{%- for terms in rom.blocks %}
{%- let is_last_block = loop.last %}
{%- for term in terms %}
        <{ term }>{% if !(is_last_block && loop.last) %},{% endif %}
{%- endfor %}
{%- endfor %}
      })
  ) u_blocks (
      .clk          (clk),
      .write        (1'b0),
      .write_address(<{ rom.address_bits }>'d0),
      .write_data   (<{ rom.bits }>'d0),
      .read         (read),
      .read_address (address),
      .read_data    (data)
  );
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
