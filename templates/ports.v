{#- A module's ports, an instance that connects each to a signal of its name, and its parameters. -#}

{%- macro declare(ports) -%}
{%- for port in ports %}
    <{ "{:6}"|format(port.direction) }> wire <{ port.range()|fmt("{:>10}") }> <{ port.name }>{% if !loop.last %},{% endif %}
{%- endfor %}
{%- endmacro -%}

{%- macro connect(ports) -%}
{%- for port in ports %}
      .<{ port.name }>(<{ port.name }>){% if !loop.last %},{% endif %}
{%- endfor %}
{%- endmacro -%}

{%- macro parameters(instance) -%}
{%- for (name, value) in instance.parameters.iter() %}
      .<{ "{:1$}"|format(name, instance.name_width()) }>(<{ value }>){% if !loop.last %},{% endif %}
{%- endfor %}
{%- endmacro -%}
