// One frame's RAM, with that frame's state, overflow flag and exponent.
//
// A frame is loaded, computed and then unloaded:
//
//   `loaded`    is high from the end of loading until the last pass has ended.
//   `computed`  is high from then until the end of unloading.
//
// The loader and the passes share the write port, and the passes and the unloader the read port, so
// the next frame can be loaded while this one leaves.

`default_nettype none

module fwft_buffer #(
    parameter LANES           = 1,  // words per access: 1 (serial) or 4 (parallel)
    parameter BITS            = 4,  // log2 of the words in a buffer
    parameter LOCATION_BITS   = 4,  // BITS with one lane, and 2 BITS - 1 with four
    parameter WIDTH           = 8,  // bits per component
    parameter READ_CLOCKS     = 1,  // clocks from a RAM's address to its data
    parameter BLOCK_SCALING   = 0,  // 1 for block floating point
    parameter EXPONENT_OFFSET = 0   // the exponent of a frame that no shift or pass has scaled
) (
    input wire clk,
    input wire rst,
    input wire clken,

    // From the loader. `load_ends` comes one clock before the last write.
    input wire                     load_write,
    input wire [LOCATION_BITS-1:0] load_location,
    input wire [      2*WIDTH-1:0] load_data,
    input wire                     load_ends,
    input wire                     load_inverse,
    input wire                     load_permuted,
    input wire                     load_changes_order,  // it leaves in the other address mapping

    // From the passes.
    input wire                     pass_read,
    input wire [LOCATION_BITS-1:0] pass_read_location,
    input wire                     pass_write,
    input wire [LOCATION_BITS-1:0] pass_write_location,
    input wire [LANES*2*WIDTH-1:0] pass_data,
    input wire                     pass_overflow,
    input wire                     pass_ends,
    input wire                     compute_ends,

    // From the unloader.
    input wire                     unload_ce,
    input wire                     unload_read,
    input wire [LOCATION_BITS-1:0] unload_location,
    input wire                     unload_repeats,
    input wire                     unload_ends,

    output wire [LANES*2*WIDTH-1:0] read_data,
    output wire                     loaded,
    output wire                     computed,
    // Whether the passes and the unloader must permute their addresses: see fwft_locate.
    output wire                     pass_permuted,
    output wire                     unload_permuted,
    output wire                     overflowed,
    output wire [              4:0] shift,
    output wire [              7:0] exponent
);

  generate
    if (BLOCK_SCALING != 0 && BLOCK_SCALING != 1) begin : g_illegal
      illegal_parameter_BLOCK_SCALING_must_be_0_or_1 u_stop ();
    end
  endgenerate

  localparam [LANES-1:0] LANE_0 = 1;

  // Of the two address mappings in fwft_locate, the passes use the same as the time side. The
  // transform side (a forward frame's output, an inverse frame's input) uses the other.
  reg loaded_q, computed_q, pass_permuted_q, unload_permuted_q, overflowed_q;

  always @(posedge clk) begin
    if (rst) {loaded_q, computed_q, unload_permuted_q} <= 3'b000;
    else if (clken) begin
      loaded_q   <= load_ends || (loaded_q && !compute_ends);
      computed_q <= compute_ends || (computed_q && !unload_ends);
      if (load_ends) unload_permuted_q <= load_permuted ^ load_changes_order;
    end
    if (clken) begin
      if (load_ends) pass_permuted_q <= load_permuted ^ (load_changes_order && load_inverse);
      overflowed_q <= !load_ends && (overflowed_q || (pass_write && pass_overflow));
    end
  end

  // The loader and the unloader move one word per clock, on lane 0.
  wire [LANES-1:0] write_lanes = {LANES{pass_write}} | (LANE_0 & {LANES{load_write}});
  wire [LANES*2*WIDTH-1:0] write_data;

  assign write_data[0+:2*WIDTH] = load_write ? load_data : pass_data[0+:2*WIDTH];

  // A read of two clocks must go on after the last address, and so stops only for the sink.
  wire read = READ_CLOCKS > 1 ? !computed_q || unload_ce : pass_read || unload_read;

  fwft_banks #(
      .LANES        (LANES),
      .BITS         (BITS),
      .WIDTH        (2 * WIDTH),
      .READ_CLOCKS  (READ_CLOCKS),
      .LOCATION_BITS(LOCATION_BITS)
  ) u_banks (
      .clk           (clk),
      .rst           (rst),
      .write_lanes   (write_lanes & {LANES{clken}}),
      .write_location(load_write ? load_location : pass_write_location),
      .write_data    (write_data),
      .read          (read && clken),
      .read_location (computed_q ? unload_location : pass_read_location),
      .read_data     (read_data),
      .used_lanes    ({LANES{pass_read}} | (LANE_0 & {LANES{unload_read}})),
      .read_repeats  (computed_q && unload_repeats)
  );

  generate
    if (LANES > 1) begin : g_other_lanes
      assign write_data[LANES*2*WIDTH-1:2*WIDTH] = pass_data[LANES*2*WIDTH-1:2*WIDTH];
    end

    if (BLOCK_SCALING != 0) begin : g_block_scaling
      // Of the loader's writes, only the last comes while `loaded` is high.
      fwft_block_exponent #(
          .LANES (LANES),
          .WIDTH (WIDTH),
          .OFFSET(EXPONENT_OFFSET)
      ) u_exponent (
          .clk        (clk),
          .rst        (rst),
          .clken      (clken),
          .write_lanes(write_lanes),
          .write_data (write_data),
          .load_ends  (load_write && loaded_q),
          .pass_ends  (pass_write && pass_ends),
          .shift      (shift),
          .exponent   (exponent)
      );
    end else begin : g_fixed_scaling
      wire unused_here = pass_ends && EXPONENT_OFFSET != 0;
      assign {shift, exponent} = 13'd0;
    end
  endgenerate

  assign loaded          = loaded_q;
  assign computed        = computed_q;
  assign pass_permuted   = pass_permuted_q;
  assign unload_permuted = unload_permuted_q;
  assign overflowed      = overflowed_q;

  // The multiplexers above assume that the users of each port take turns.
`ifdef FWFT_ASSERTIONS
  reg is_armed = 1'b0;

  always @(posedge clk) begin
    if (rst) is_armed <= 1'b1;
    else if (is_armed && ((load_write && pass_write) || (pass_read && computed_q))) begin
      $display("FWFT_ASSERTIONS violated: a pass uses a RAM that loads or unloads, in %m");
      is_armed <= 1'b0;
    end
  end
`endif

endmodule

`default_nettype wire
