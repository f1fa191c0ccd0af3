// The address at which fwft_permuting_ram keeps beat `count` of the present block.
//
// Block 0 is written at the addresses `count`, and read with their bits permuted once. Block 1 is
// written to those same addresses, so it is read with the bits permuted twice, and so on. After
// PERIOD blocks the addresses repeat.

`default_nettype none

module fwft_reorder_address #(
    parameter        BITS    = 4,         // log2 of the beats in a block
    parameter [63:0] SOURCES = 64'h0123,  // hex digit b: the input beat bit that becomes bit b
    parameter        PERIOD  = 2,         // so many of these permutations change nothing
    parameter        FIRST   = 0          // permutations for block 0: 0 to write, 1 to read
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            ce,
    input  wire [BITS-1:0] count,
    output wire [BITS-1:0] address
);

  generate
    if (BITS < 1 || BITS > 16) begin : g_illegal
      illegal_parameter_BITS_must_be_from_1_to_16 u_stop ();
    end else if (PERIOD < 2) begin : g_illegal
      illegal_parameter_PERIOD_must_be_at_least_2 u_stop ();
    end else if (!is_restored(PERIOD)) begin : g_illegal
      illegal_parameter_PERIOD_must_bring_each_bit_of_SOURCES_back u_stop ();
    end
  endgenerate

  localparam PHASE_BITS = $clog2(PERIOD);
  localparam [31:0] LAST_PHASE = PERIOD - 1;

  // The address bit that carries `count_bit` after so many permutations.
  function integer address_bit(input integer count_bit, input integer permutations);
    integer done;
    begin
      address_bit = count_bit;
      for (done = 0; done < permutations; done = done + 1) begin
        address_bit = {28'd0, SOURCES[4*address_bit+:4]};
      end
    end
  endfunction

  function is_restored(input integer permutations);
    integer count_bit;
    begin
      is_restored = 1'b1;
      for (count_bit = 0; count_bit < BITS; count_bit = count_bit + 1) begin
        if (address_bit(count_bit, permutations) != count_bit) is_restored = 1'b0;
      end
    end
  endfunction

  // The number of the present block, modulo PERIOD.
  reg [PHASE_BITS-1:0] phase_q;

  always @(posedge clk) begin
    if (rst) phase_q <= {PHASE_BITS{1'b0}};
    else if (ce && &count) begin
      phase_q <= phase_q == LAST_PHASE[PHASE_BITS-1:0] ? {PHASE_BITS{1'b0}} : phase_q + 1'b1;
    end
  end

  // For each address bit, the count bit that it carries in each phase.
  wire [(BITS<<PHASE_BITS)-1:0] choices;

  genvar b, phase;
  generate
    for (b = 0; b < BITS; b = b + 1) begin : g_bit
      for (phase = 0; phase < (1 << PHASE_BITS); phase = phase + 1) begin : g_phase
        localparam ADDRESS_BIT = address_bit(b, FIRST + phase);
        assign choices[(ADDRESS_BIT<<PHASE_BITS)+phase] = count[b];
      end

      wire [(1<<PHASE_BITS)-1:0] by_phase = choices[b<<PHASE_BITS+:1<<PHASE_BITS];
      assign address[b] = by_phase[phase_q];
    end
  endgenerate

endmodule

`default_nettype wire
