// Step: takes frames of 2^BITS beats with any gaps in them, and gives each with no gap once it has
// all of it. It can reorder them on the way, as fwft_permuting_ram describes.
//
// A frame's first beat is read in the clock in which its last is written, and then one on every
// enabled clock. The next frame is written to the words that have been read and cannot catch up, so
// a RAM of one frame is enough. With no gap the latency is 2^BITS, and the RAM cuts every path.

`default_nettype none

module fwft_frame_buffer #(
    parameter        LANES            = 1,         // samples per beat
    parameter        SIDE_BITS        = 3,         // bits of the sideband: see fwft_sideband_delay
    parameter        WIDTH            = 8,         // bits per real or imaginary component
    parameter        BITS             = 4,         // log2 of the beats in a frame
    parameter [63:0] SOURCES          = 64'h0123,  // hex digit b: the input beat bit that becomes
                                                   // bit b
    parameter        PERIOD           = 2,         // so many of these permutations change nothing
    parameter        OUTPUT_REGISTERS = 0          // after the RAM; each adds a clock of latency
) (
    input wire clk,
    input wire rst,
    input wire ce,

    input wire [    SIDE_BITS-1:0] in_side,
    input wire [LANES*2*WIDTH-1:0] in_data,

    output wire [    SIDE_BITS-1:0] out_side,
    output wire [LANES*2*WIDTH-1:0] out_data
);

  generate
    if (LANES < 1 || (LANES & (LANES - 1)) != 0) begin : g_illegal
      illegal_parameter_LANES_must_be_a_power_of_two u_stop ();
    end else if (SIDE_BITS < 2) begin : g_illegal
      illegal_parameter_SIDE_BITS_must_be_at_least_2 u_stop ();
    end
  endgenerate

  wire [BITS-1:0] write_count, read_count;
  wire [SIDE_BITS-1:0] read_side;

  // The last frame's sideband, with its overflow flags gathered, and that flag of the next so far.
  reg [SIDE_BITS-1:1] side_q;
  reg overflowed_q, reading_q;

  wire write = ce && in_side[0];
  wire completes = in_side[0] && &write_count;
  wire overflowed = overflowed_q || in_side[1];

  always @(posedge clk) begin
    if (rst) begin
      {overflowed_q, reading_q} <= 2'b00;
    end else if (ce) begin
      overflowed_q <= overflowed && !completes;
      reading_q    <= read_side[0] && !(&read_count);
    end
    if (ce && completes) begin
      side_q    <= in_side[SIDE_BITS-1:1];
      side_q[1] <= overflowed;
    end
  end

  assign read_side[1:0] = {&read_count && side_q[1], completes || reading_q};

  generate
    if (SIDE_BITS > 2) begin : g_rest
      assign read_side[SIDE_BITS-1:2] = reading_q ? side_q[SIDE_BITS-1:2] : in_side[SIDE_BITS-1:2];
    end
  endgenerate

  fwft_counter #(
      .BITS(BITS)
  ) u_write_count (
      .clk  (clk),
      .rst  (rst),
      .step (write),
      .count(write_count)
  );

  fwft_counter #(
      .BITS(BITS)
  ) u_read_count (
      .clk  (clk),
      .rst  (rst),
      .step (ce && (completes || reading_q)),
      .count(read_count)
  );

  fwft_permuting_ram #(
      .SIDE_BITS       (SIDE_BITS),
      .DATA_BITS       (LANES * 2 * WIDTH),
      .BITS            (BITS),
      .SOURCES         (SOURCES),
      .PERIOD          (PERIOD),
      .WRITES_HAVE_GAPS(1),
      .OUTPUT_REGISTERS(OUTPUT_REGISTERS)
  ) u_ram (
      .clk        (clk),
      .rst        (rst),
      .ce         (ce),
      .in_valid   (in_side[0]),
      .write_count(write_count),
      .in_data    (in_data),
      .read_side  (read_side),
      .read_count (read_count),
      .out_side   (out_side),
      .out_data   (out_data)
  );

endmodule

`default_nettype wire
