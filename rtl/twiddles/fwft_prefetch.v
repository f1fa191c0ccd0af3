// Runs a twiddle pipeline ahead of the samples, so that they never wait for it.
//
// After reset it fills the pipeline by itself; the generator makes sure that no sample can arrive
// sooner. From then on it advances once per beat. `count` is the number of the beat whose twiddles
// enter the pipeline.

`default_nettype none

module fwft_prefetch #(
    parameter BITS      = 4,  // bits of the beat count
    parameter LOOKAHEAD = 2   // the registers of the pipeline
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            next,
    output wire            advance,
    output wire [BITS-1:0] count
);

  generate
    if (LOOKAHEAD < 1) begin : g_illegal
      illegal_parameter_LOOKAHEAD_must_be_at_least_1 u_stop ();
    end
  endgenerate

  reg  [LOOKAHEAD-1:0] filled_q;
  wire [  LOOKAHEAD:0] filled = {filled_q, 1'b1};

  always @(posedge clk) begin
    if (rst) filled_q <= {LOOKAHEAD{1'b0}};
    else filled_q <= filled[LOOKAHEAD-1:0];
  end

  assign advance = next || !filled[LOOKAHEAD];

  fwft_counter #(
      .BITS(BITS)
  ) u_count (
      .clk  (clk),
      .rst  (rst),
      .step (advance),
      .count(count)
  );

`ifdef FWFT_ASSERTIONS
  reg is_armed = 1'b0;

  always @(posedge clk) begin
    if (rst) is_armed <= 1'b1;
    else if (is_armed && (next && !filled[LOOKAHEAD])) begin
      $display("FWFT_ASSERTIONS violated: a sample has come before its twiddle, in %m");
      is_armed <= 1'b0;
    end
  end
`endif

endmodule

`default_nettype wire
