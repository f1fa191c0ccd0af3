// The AXI4-Stream port that takes a word of run-time settings.
//
// A word applies to every frame whose first beat is taken on a later clock. `ready` is low from
// then until such a frame has started. A word that cannot be obeyed pulses `error` and changes
// nothing. A field of 0 bits is not in the word, and keeps its value after reset.

`default_nettype none

module fwft_settings_port #(
    parameter        BITS           = 4,   // log2 of the samples in the longest frame
    parameter        WORD_BITS      = 40,  // bits of the word
    parameter        SIZE_LSB       = 0,   // where log2 of the size is, from 3 to BITS
    parameter        SIZE_BITS      = 5,   // its width
    parameter        PREFIX_LSB     = 8,   // where the prefix is, in samples, below the size
    parameter        PREFIX_BITS    = 16,  // its width
    parameter        DIRECTION_LSB  = 24,  // where the direction is: 1 forward, 0 inverse
    parameter        DIRECTION_BITS = 1,   // its width
    parameter        TRANSFORM_LSB  = 32,  // where the transform is: 0 fwft, 1 dft, 2 wht
    parameter        TRANSFORM_BITS = 2,   // its width
    parameter  [4:0] SIZE           = 4,   // the size field after reset
    parameter [15:0] PREFIX         = 0,   // the prefix field after reset
    parameter  [0:0] DIRECTION      = 1,   // the direction field after reset
    parameter  [1:0] TRANSFORM      = 0    // the transform field after reset
) (
    input wire clk,
    input wire rst,
    input wire clken,

    input  wire                 valid,
    output wire                 ready,
    input  wire [WORD_BITS-1:0] word,
    output wire                 error,

    input  wire frame_starts,
    output wire accepts,       // a word is taken, and the outputs below hold it from the next clock

    // The settings of the frame that starts next, in the forms that counters and tables want.
    output wire [   1:0] next_transform,
    output wire          next_inverse,
    output wire [   3:0] next_size_shift,   // the frame has 2^(BITS - this) points
    output wire [BITS:0] next_minus_prefix
);

  generate
    if (BITS < 3 || BITS > 16) begin : g_illegal
      illegal_parameter_BITS_must_be_from_3_to_16 u_stop ();
    end else if ({27'd0, SIZE} > BITS || (PREFIX >> SIZE) != 0) begin : g_illegal
      illegal_parameter_SIZE_and_PREFIX_must_fit_the_longest_frame u_stop ();
    end
  endgenerate

  localparam [1:0] WHT = 2;
  localparam [31:0] LARGEST = BITS;

  wire [4:0] size;
  wire [15:0] prefix;
  wire direction;
  wire [1:0] transform;
  wire unused_padding = ^word;

  generate
    if (SIZE_BITS == 0) begin : g_fixed_size
      assign size = SIZE;
    end else begin : g_size
      assign size = word[SIZE_LSB+:SIZE_BITS];
    end
    if (PREFIX_BITS == 0) begin : g_fixed_prefix
      assign prefix = PREFIX;
    end else begin : g_prefix
      assign prefix = word[PREFIX_LSB+:PREFIX_BITS];
    end
    if (DIRECTION_BITS == 0) begin : g_fixed_direction
      assign direction = DIRECTION;
    end else begin : g_direction
      assign direction = word[DIRECTION_LSB+:DIRECTION_BITS];
    end
    if (TRANSFORM_BITS == 0) begin : g_fixed_transform
      assign transform = TRANSFORM;
    end else begin : g_transform
      assign transform = word[TRANSFORM_LSB+:TRANSFORM_BITS];
    end
  endgenerate

  // Bit k is set if the size field may be k.
  localparam [31:0] SIZES = SIZE_BITS == 0 ? 32'd1 << SIZE : (32'd2 << BITS) - 32'd8;

  // The bits that a prefix below the size may have set. A size above BITS is refused by itself. A
  // wht frame has no time side, and so no prefix.
  wire [15:0] below_size = ~(16'hffff << size) & ~(16'hffff << BITS);
  wire legal = SIZES[size] && ~|(prefix & ~below_size)
            && (transform < WHT || (transform == WHT && ~|prefix[BITS-1:0]));

  localparam [3:0] FIRST_SIZE_SHIFT = LARGEST[3:0] - SIZE[3:0];
  localparam [BITS:0] FIRST_MINUS_PREFIX = -{1'b0, PREFIX[BITS-1:0]};

  // `pending_q` is set while no frame has started with the last word.
  reg ready_q, pending_q, error_q, inverse_q;
  reg [1:0] transform_q;
  reg [3:0] size_shift_q;
  reg [BITS:0] minus_prefix_q;

  wire take = valid && ready_q;
  wire pending = accepts || (pending_q && !frame_starts);

  always @(posedge clk) begin
    if (rst) begin
      {ready_q, pending_q, error_q} <= 3'b000;
      {transform_q, inverse_q} <= {TRANSFORM, !DIRECTION};
      {size_shift_q, minus_prefix_q} <= {FIRST_SIZE_SHIFT, FIRST_MINUS_PREFIX};
    end else if (clken) begin
      {ready_q, pending_q, error_q} <= {!pending, pending, take && !legal};
      if (accepts) begin
        {transform_q, inverse_q} <= {transform, !direction};
        {size_shift_q, minus_prefix_q} <= {LARGEST[3:0] - size[3:0], -{1'b0, prefix[BITS-1:0]}};
      end
    end
  end

  assign ready   = ready_q;
  assign error   = error_q;
  assign accepts = take && legal;

  // A fixed setting is a constant from power-on, so that all logic behind it can be simplified.
  assign next_transform    = TRANSFORM_BITS == 0 ? TRANSFORM : transform_q;
  assign next_inverse      = DIRECTION_BITS == 0 ? !DIRECTION : inverse_q;
  assign next_size_shift   = SIZE_BITS == 0 ? FIRST_SIZE_SHIFT : size_shift_q;
  assign next_minus_prefix = PREFIX_BITS == 0 ? FIRST_MINUS_PREFIX : minus_prefix_q;

endmodule

`default_nettype wire
