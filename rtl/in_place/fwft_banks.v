// The RAM of one buffer, in which LANES words can be read and LANES written in each clock.
//
// With four lanes it has four banks, and a crossbar on each side connects each lane to the bank
// that holds its word. fwft_locate gives the format of a location. A read advances only while
// `read` is high.

`default_nettype none

module fwft_banks #(
    parameter LANES         = 1,  // words per access: 1 (serial) or 4 (parallel)
    parameter BITS          = 4,  // log2 of the words in a buffer
    parameter WIDTH         = 8,  // bits per word
    parameter READ_CLOCKS   = 1,  // clocks with `read` high, from an address to its data
    parameter LOCATION_BITS = 4   // BITS with one lane, and 2 BITS - 1 with four
) (
    input wire clk,
    input wire rst,

    input wire [        LANES-1:0] write_lanes,
    input wire [LOCATION_BITS-1:0] write_location,
    input wire [  LANES*WIDTH-1:0] write_data,

    input  wire                     read,
    input  wire [LOCATION_BITS-1:0] read_location,
    output wire [  LANES*WIDTH-1:0] read_data,

    // For the check in fwft_bank.
    input wire [LANES-1:0] used_lanes,
    input wire             read_repeats
);

  generate
    if (LANES != 1 && LANES != 4) begin : g_illegal
      illegal_parameter_LANES_must_be_1_or_4 u_stop ();
    end
  endgenerate

  genvar number;
  generate
    if (LANES == 1) begin : g_one_bank
      fwft_bank #(
          .BITS       (BITS),
          .WIDTH      (WIDTH),
          .READ_CLOCKS(READ_CLOCKS)
      ) u_bank (
          .clk          (clk),
          .rst          (rst),
          .write        (write_lanes),
          .write_address(write_location),
          .write_data   (write_data),
          .read         (read),
          .read_address (read_location),
          .read_data    (read_data),
          .read_is_used (used_lanes),
          .read_repeats (read_repeats)
      );
    end else begin : g_four_banks
      localparam ROW = BITS - 2;
      localparam [15:0] ODD = 16'haaaa;

      wire write_crossed, read_crossed;
      wire [1:0] write_bank, read_bank;
      wire [ROW-1:0] write_differing, write_row, read_differing, read_row;

      assign {write_crossed, write_bank, write_differing, write_row} = write_location;
      assign {read_crossed, read_bank, read_differing, read_row} = read_location;

      wire [4*WIDTH-1:0] banks;

      // Each `number` is that of a bank, and also that of the lane whose read multiplexer is here.
      for (number = 0; number < 4; number = number + 1) begin : g_number
        localparam [1:0] NUMBER = number;
        localparam [1:0] NUMBER_CROSSED = {NUMBER[0], NUMBER[1]};

        // The four addresses differ in one odd and one even bit, and lane 0 has both clear. These
        // are the values {odd, even} of the two bits for the word that is in this bank.
        wire [1:0] write_sets = NUMBER ^ write_bank;
        wire [1:0] read_sets = NUMBER ^ read_bank;
        wire [ROW-1:0] write_mask = ({ROW{write_sets[1]}} & ODD[ROW-1:0])
                                  | ({ROW{write_sets[0]}} & ~ODD[ROW-1:0]);
        wire [ROW-1:0] read_mask = ({ROW{read_sets[1]}} & ODD[ROW-1:0])
                                 | ({ROW{read_sets[0]}} & ~ODD[ROW-1:0]);
        wire [1:0] write_lane = write_crossed ? {write_sets[0], write_sets[1]} : write_sets;
        wire [WIDTH-1:0] word;

        fwft_select #(
            .BITS (2),
            .WIDTH(WIDTH)
        ) u_write_crossbar (
            .number(write_lane),
            .words (write_data),
            .word  (word)
        );

        fwft_bank #(
            .BITS       (ROW),
            .WIDTH      (WIDTH),
            .READ_CLOCKS(READ_CLOCKS)
        ) u_bank (
            .clk          (clk),
            .rst          (rst),
            .write        (write_lanes[write_lane]),
            .write_address(write_row | (write_differing & write_mask)),
            .write_data   (word),
            .read         (read),
            .read_address (read_row | (read_differing & read_mask)),
            .read_data    (banks[number*WIDTH+:WIDTH]),
            .read_is_used (used_lanes[read_sets]),
            .read_repeats (read_repeats)
        );

        wire [1:0] bank_of_lane_q;

        fwft_pipe #(
            .WIDTH(2),
            .DEPTH(READ_CLOCKS)
        ) u_bank_of_lane (
            .clk     (clk),
            .ce      (read),
            .in_data (read_bank ^ (read_crossed ? NUMBER_CROSSED : NUMBER)),
            .out_data(bank_of_lane_q)
        );

        fwft_select #(
            .BITS (2),
            .WIDTH(WIDTH)
        ) u_read_crossbar (
            .number(bank_of_lane_q),
            .words (banks),
            .word  (read_data[number*WIDTH+:WIDTH])
        );
      end
    end
  endgenerate

endmodule

`default_nettype wire
