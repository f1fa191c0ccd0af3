{#- The bench of src/verilog/step_tests.rs. -#}
// Runs some steps side by side, each alone, and prints their outputs on each enabled clock.
//
// Each step stalls at random, with X on its inputs meanwhile. It is reset a second time in mid-stream,
// and only what follows is printed.

module step_bench;
{%- for case in cases %}
{%- let number = loop.index0 %}
{%- let bus = case.step.bus() %}
{%- let instance = case.step.instance() %}

  if (1) begin : g_case<{ number }>
    localparam SIDE_BITS = <{ case.side_bits }>;
    localparam IN_BITS = <{ bus.in_bits() }>;
    localparam CLOCKS = <{ case.inputs.len() }>;

    reg clk = 0, rst, ce;
    reg [SIDE_BITS-1:0] in_side;
    reg [IN_BITS-1:0] in_data;
    wire [SIDE_BITS-1:0] out_side;
    wire [<{ bus.out_bits() }>-1:0] out_data;
    reg [SIDE_BITS+IN_BITS-1:0] inputs[0:CLOCKS-1];
    integer seed = <{ number }>, round, clock;
{%- if let Some(multiplication) = case.step.multiplication() %}

    localparam ROWS = <{ case.twiddle_rows().len() }>;
    reg [<{ multiplication.twiddles.bits() }>-1:0] twiddles[0:ROWS-1];
    wire next_twiddles;
    integer row;

    initial $readmemb("<{ number }>.twiddles", twiddles);
    always @(posedge clk) row <= rst ? 0 : (row + next_twiddles) % ROWS;
{%- endif %}

    <{ case.plan.config().top() }>_<{ instance.module.name }> #(
{%- for (name, value) in instance.parameters %}
        .<{ name }>(<{ value }>),
{%- endfor %}
        .SIDE_BITS(SIDE_BITS)
    ) u_step (
{%- if instance.clocked %}
        .clk(clk), .rst(rst), .ce(ce),
{%- endif %}
{%- if case.step.multiplication().is_some() %}
        .twiddles(twiddles[row]), .next_twiddles(next_twiddles),
{%- endif %}
        .in_side(in_side), .in_data(in_data), .out_side(out_side), .out_data(out_data)
    );

    initial begin
      $readmemb("<{ number }>.inputs", inputs);
      for (round = 0; round < 2; round = round + 1) begin
        {rst, ce, in_side} = {1'b1, $random(seed) < 0, {SIDE_BITS{1'b1}}};
        #1 clk = 1;
        #1 {clk, rst} = 0;
        clock = 0;
        while (clock < (round == 0 ? CLOCKS / 4 : CLOCKS)) begin
          ce = $random(seed) % 4 != 0;
          {in_side, in_data} = ce ? inputs[clock] : {SIDE_BITS + IN_BITS{1'bx}};
          #1 if (ce && round == 1) $display("<{ number }> %b %b", out_side, out_data);
          clk = 1;
          #1 clk = 0;
          clock = clock + ce;
        end
      end
    end
  end
{%- endfor %}

endmodule
