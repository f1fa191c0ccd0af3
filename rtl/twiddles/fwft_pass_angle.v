// The angle of one element's twiddle in an in-place pass, ready 2 + DELAY clocks after the element.
//
// An element's index is {block, digit, offset}, where the digit is the two bits that the pass
// combines. Its twiddle is w^(digit * (offset - rotation)), with w = exp(-2 pi j / L) for blocks of
// L elements. Shifting the index left until the block bits are gone leaves the digit on top and the
// offset below it, scaled to a circle of 2^ANGLE_BITS. So one ROM serves every pass and every size.

`default_nettype none

module fwft_pass_angle #(
    parameter BITS       = 4,  // log2 of the words in a buffer
    parameter ANGLE_BITS = 5,  // log2 of the number of angles round the circle
    parameter DELAY      = 1   // clocks that the angle waits, so as not to overtake its sample
) (
    input wire clk,
    input wire clken,

    input wire [BITS-1:0] element,

    // From the pass's row.
    input wire       has_twiddles,  // without it, every angle is 0
    input wire       radix2,        // the digit has one bit, and not two
    input wire       reversed,      // the digit's two bits are stored the other way round
    input wire [3:0] shift,         // how far the index is shifted left

    // An inverse frame is rotated by its cyclic prefix, rounded up to a multiple of 4.
    input wire          inverse,
    input wire [BITS:0] minus_prefix,

    output wire [ANGLE_BITS-1:0] angle
);

  generate
    if (ANGLE_BITS < BITS) begin : g_illegal
      illegal_parameter_ANGLE_BITS_must_be_at_least_BITS u_stop ();
    end
  endgenerate

  localparam TOP = ANGLE_BITS - 1;

  function [TOP:0] shifted(input [BITS-1:0] value, input [3:0] distance);
    begin
      shifted = {ANGLE_BITS{1'b0}};
      shifted[BITS-1:0] = value;
      shifted = shifted << distance;
    end
  endfunction

  wire [BITS-1:0] minus_rotation = inverse ? {minus_prefix[BITS-1:2], 2'b00} : {BITS{1'b0}};
  wire unused_prefix_bits = ^{minus_prefix[BITS], minus_prefix[1:0]};

  reg enable_q, reversed_q, radix2_q;
  reg [TOP:0] element_q, minus_rotation_q, offset_q;
  reg [1:0] digit_q;

  wire [1:0] top_bits = element_q[TOP-:2];
  wire [1:0] digit = radix2_q ? top_bits >> 1 : reversed_q ? {top_bits[0], top_bits[1]} : top_bits;

  always @(posedge clk) begin
    if (clken) begin
      {enable_q, reversed_q, radix2_q} <= {has_twiddles, reversed, radix2};
      element_q <= shifted(element, shift);
      minus_rotation_q <= shifted(minus_rotation, shift);

      digit_q <= enable_q ? digit : 2'd0;
      offset_q <= {1'b0, radix2_q && top_bits[0], element_q[TOP-2:0]} + minus_rotation_q;
    end
  end

  wire [TOP:0] product =
      (offset_q & {ANGLE_BITS{digit_q[0]}}) + ((offset_q << 1) & {ANGLE_BITS{digit_q[1]}});

  fwft_pipe #(
      .WIDTH(ANGLE_BITS),
      .DEPTH(DELAY)
  ) u_wait_for_samples (
      .clk     (clk),
      .ce      (clken),
      .in_data (product),
      .out_data(angle)
  );

endmodule

`default_nettype wire
