// The one or two buffers of an in-place core, as the loader, the passes and the unloader see them.
//
// With two buffers, each of those three works on them in turn (ping-pong), and moves on when it
// ends a frame. The outputs named after it show the buffer that it is at.

`default_nettype none

module fwft_buffers #(
    parameter BUFFERS         = 2,   // frames of RAM: 1 or 2
    parameter LANES           = 1,   // words per access: 1 (serial) or 4 (parallel)
    parameter BITS            = 4,   // log2 of the words in a buffer
    parameter LOCATION_BITS   = 4,   // BITS with one lane, and 2 BITS - 1 with four
    parameter WIDTH           = 8,   // bits per component
    parameter READ_CLOCKS     = 1,   // clocks from a RAM's address to its data
    parameter BLOCK_SCALING   = 0,   // 1 for block floating point
    parameter EXPONENT_OFFSET = 0,   // the exponent of a frame that no shift or pass has scaled
    parameter SETTINGS_BITS   = 12,  // bits of a frame's packed settings

    parameter [SETTINGS_BITS-1:0] RUN_TIME_BITS = 12'h2ff,  // those that can change
    parameter [              3:0] PERMUTES      = 4'b0011   // bit t: transform t has its transform
                                                            // side in the permuted mapping
) (
    input wire clk,
    input wire rst,
    input wire clken,

    // The frame that is being loaded. `load_ends` comes one clock before its last write.
    input  wire                     load_write,
    input  wire [LOCATION_BITS-1:0] load_location,
    input  wire [      2*WIDTH-1:0] load_data,
    input  wire                     load_ends,
    input  wire [SETTINGS_BITS-1:0] load_settings,
    input  wire [              1:0] load_transform,
    input  wire                     load_inverse,
    input  wire                     load_permuted,
    // The frame that was last in the buffer which it goes to.
    output wire                     earlier_loaded,
    output wire                     earlier_computed,
    output wire [SETTINGS_BITS-1:0] earlier_settings,
    output wire                     earlier_permuted,

    output wire                     pass_loaded,
    output wire [SETTINGS_BITS-1:0] pass_settings,
    output wire                     pass_permuted,
    input  wire                     pass_read,
    input  wire [LOCATION_BITS-1:0] pass_read_location,
    output wire [LANES*2*WIDTH-1:0] pass_operands,
    output wire [              4:0] pass_shift,
    input  wire                     pass_write,
    input  wire [LOCATION_BITS-1:0] pass_write_location,
    input  wire [LANES*2*WIDTH-1:0] pass_results,
    input  wire                     pass_overflow,
    input  wire                     pass_ends,
    input  wire                     compute_ends,

    output wire                     unload_computed,
    output wire [SETTINGS_BITS-1:0] unload_settings,
    output wire                     unload_permuted,
    input  wire                     unload_ce,
    input  wire                     unload_read,
    input  wire [LOCATION_BITS-1:0] unload_location,
    input  wire                     unload_repeats,
    output wire [      2*WIDTH-1:0] unload_data,
    output wire                     unload_overflowed,
    output wire [              2:0] unload_shift,
    output wire [              7:0] unload_exponent,
    input  wire                     unload_ends
);

  generate
    if (BUFFERS != 1 && BUFFERS != 2) begin : g_illegal
      illegal_parameter_BUFFERS_must_be_1_or_2 u_stop ();
    end
  endgenerate

  // The buffer that the {unloader, passes, loader} are each at. The loader's write lags its count
  // by a clock, so `wrote_at_q` is the loader's bit delayed by one.
  reg [2:0] buffer_q;
  reg wrote_at_q;
  wire load_at = BUFFERS == 2 && buffer_q[0];
  wire pass_at = BUFFERS == 2 && buffer_q[1];
  wire unload_at = BUFFERS == 2 && buffer_q[2];
  wire load_write_at = BUFFERS == 2 && wrote_at_q;

  always @(posedge clk) begin
    if (rst) buffer_q <= 3'd0;
    else if (clken) buffer_q <= buffer_q ^ {unload_ends, compute_ends, load_ends};
    if (clken) wrote_at_q <= load_at;
  end

  // Each buffer's state. With one buffer, the second is 0 and never selected.
  wire [1:0] loaded, computed, passes_permute, unloader_permutes, overflowed;
  wire [SETTINGS_BITS-1:0] settings[0:1];
  wire [LANES*2*WIDTH-1:0] read_data[0:1];
  wire [4:0] shift[0:1];
  wire [7:0] exponent[0:1];

  genvar number;
  generate
    for (number = 0; number < BUFFERS; number = number + 1) begin : g_buffer
      localparam [0:0] THIS = number;

      fwft_buffer #(
          .LANES          (LANES),
          .BITS           (BITS),
          .LOCATION_BITS  (LOCATION_BITS),
          .WIDTH          (WIDTH),
          .READ_CLOCKS    (READ_CLOCKS),
          .BLOCK_SCALING  (BLOCK_SCALING),
          .EXPONENT_OFFSET(EXPONENT_OFFSET)
      ) u_buffer (
          .clk                (clk),
          .rst                (rst),
          .clken              (clken),
          .load_write         (load_write && load_write_at == THIS),
          .load_location      (load_location),
          .load_data          (load_data),
          .load_ends          (load_ends && load_at == THIS),
          .load_inverse       (load_inverse),
          .load_permuted      (load_permuted),
          .load_changes_order (PERMUTES[load_transform]),
          .pass_read          (pass_read && pass_at == THIS),
          .pass_read_location (pass_read_location),
          .pass_write         (pass_write && pass_at == THIS),
          .pass_write_location(pass_write_location),
          .pass_data          (pass_results),
          .pass_overflow      (pass_overflow),
          .pass_ends          (pass_ends),
          .compute_ends       (compute_ends && pass_at == THIS),
          .unload_ce          (unload_ce),
          .unload_read        (unload_read && unload_at == THIS),
          .unload_location    (unload_location),
          .unload_repeats     (unload_repeats),
          .unload_ends        (unload_ends && unload_at == THIS),
          .read_data          (read_data[number]),
          .loaded             (loaded[number]),
          .computed           (computed[number]),
          .pass_permuted      (passes_permute[number]),
          .unload_permuted    (unloader_permutes[number]),
          .overflowed         (overflowed[number]),
          .shift              (shift[number]),
          .exponent           (exponent[number])
      );

      fwft_settings_register #(
          .BITS         (SETTINGS_BITS),
          .RUN_TIME_BITS(RUN_TIME_BITS)
      ) u_settings (
          .clk         (clk),
          .load        (clken && load_ends && load_at == THIS),
          .in_settings (load_settings),
          .out_settings(settings[number])
      );
    end

    if (BUFFERS == 1) begin : g_no_second_buffer
      assign {loaded[1], computed[1], overflowed[1]} = 3'd0;
      assign {passes_permute[1], unloader_permutes[1]} = 2'd0;
      assign {settings[1], shift[1], exponent[1]} = {SETTINGS_BITS + 13{1'b0}};
      assign read_data[1] = {LANES * 2 * WIDTH{1'b0}};
    end
  endgenerate

  assign earlier_loaded   = loaded[load_at];
  assign earlier_computed = computed[load_at];
  assign earlier_settings = load_at ? settings[1] : settings[0];
  assign earlier_permuted = unloader_permutes[load_at];

  assign pass_loaded   = loaded[pass_at];
  assign pass_settings = pass_at ? settings[1] : settings[0];
  assign pass_permuted = passes_permute[pass_at];
  assign pass_operands = pass_at ? read_data[1] : read_data[0];
  assign pass_shift    = pass_at ? shift[1] : shift[0];

  // A computed frame has at most 7 redundant sign bits, so three bits of its shift are enough.
  assign unload_computed   = computed[unload_at];
  assign unload_settings   = unload_at ? settings[1] : settings[0];
  assign unload_permuted   = unloader_permutes[unload_at];
  assign unload_data       = unload_at ? read_data[1][0+:2*WIDTH] : read_data[0][0+:2*WIDTH];
  assign unload_overflowed = overflowed[unload_at];
  assign unload_shift      = unload_at ? shift[1][2:0] : shift[0][2:0];
  assign unload_exponent   = unload_at ? exponent[1] : exponent[0];

endmodule

`default_nettype wire
