//! The parameters of the modules in `rtl/`: each has a comment, and illegal values are refused.

use std::fs;

use crate::support::{Ran, Sandbox, project};

/// A file, a value that is illegal beside its other defaults, and the message for it.
const ILLEGAL: &str = "\
    arithmetic/fwft_add_sub              IN_WIDTH=10          OUT_WIDTH_must_be_at_least_IN_WIDTH
    arithmetic/fwft_limit                SATURATE=2           SATURATE_must_be_0_or_1
    arithmetic/fwft_registered_limit     OUT_WIDTH=10         OUT_WIDTH_must_be_from_2_to_below_IN_WIDTH
    arithmetic/fwft_round                COARSE_BITS=8        COARSE_BITS_must_be_from_0_to_below_OUT_WIDTH
    arithmetic/fwft_serial_adder         ADD_ONE=1            ADD_ONE_and_ROUND_BIT_cannot_share_the_carry
    arithmetic/fwft_shift                DISTANCE_LSB=4       DISTANCE_LSB_must_lie_in_the_sideband
    arithmetic/fwft_sum_diff             MINUS_J=3            MINUS_J_must_be_0_1_or_2
    arithmetic/fwft_widen                OUT_WIDTH=7          OUT_WIDTH_must_be_at_least_IN_WIDTH
    butterflies/fwft_butterfly_lanes     STRIDE=2             STRIDE_must_be_below_LANES
    butterflies/fwft_butterfly_pair      LANES=3              LANES_must_be_a_power_of_two
    butterflies/fwft_butterfly_parallel  STRIDE=3             STRIDE_must_be_1_or_2
    butterflies/fwft_butterfly_quad      INVERSE=2            INVERSE_must_be_0_or_1
    butterflies/fwft_butterfly_sdf       STRIDE=6             STRIDE_must_be_a_power_of_two
    butterflies/fwft_radix4              TWIDDLES=4           TWIDDLES_must_be_three_for_every_four_LANES
    butterflies/fwft_radix4_butterfly    ADD_TWO=2            ADD_TWO_must_be_0_or_1
    butterflies/fwft_trivial_stage       OUT_WIDTH=11         OUT_WIDTH_must_be_IN_WIDTH_plus_2
    control/fwft_block_timer             DELAY=17             DELAY_must_be_at_most_4_or_the_length_of_a_block
    control/fwft_counter                 BITS=0               BITS_must_be_at_least_1
    control/fwft_frame_counter           BITS=17              BITS_must_be_from_0_to_16
    control/fwft_permute_bits            BITS=1               BITS_must_be_from_2_to_16
    control/fwft_settings_register       BITS=0               BITS_must_be_at_least_1
    control/fwft_sideband_delay          SIDE_BITS=1          SIDE_BITS_must_be_at_least_2
    in_place/fwft_bank                   BITS=0               BITS_must_be_at_least_1
    in_place/fwft_banks                  LANES=2              LANES_must_be_1_or_4
    in_place/fwft_block_exponent         WIDTH=3              WIDTH_must_be_at_least_4
    in_place/fwft_buffer                 BLOCK_SCALING=2      BLOCK_SCALING_must_be_0_or_1
    in_place/fwft_buffers                BUFFERS=3            BUFFERS_must_be_1_or_2
    in_place/fwft_loader                 OVERLAPS=2           OVERLAPS_must_be_0_or_1
    in_place/fwft_locate                 LOCATION_BITS=8      LOCATION_BITS_must_suit_LANES_and_BITS
    in_place/fwft_pass_delays            READ_CLOCKS=0        READ_CLOCKS_must_be_at_least_1
    in_place/fwft_sequencer              LANES=2              LANES_must_be_1_or_4
    in_place/fwft_unloader               ADDS_PREFIX=2        ADDS_PREFIX_must_be_0_or_1
    multipliers/ecp5/fwft_dsp_block      A_WIDTH=19           A_WIDTH_and_B_WIDTH_must_be_from_2_to_18
    multipliers/fwft_constant_product    TWIDDLE_WIDTH=61     TWIDDLE_WIDTH_must_be_from_4_to_60
    multipliers/fwft_dsp_block           A_WIDTH=1            A_WIDTH_and_B_WIDTH_must_be_at_least_2
    multipliers/fwft_dsp_product         MULTIPLIERS=2        MULTIPLIERS_must_be_3_or_4
    multipliers/fwft_logic_product       TWIDDLE_WIDTH=3      TWIDDLE_WIDTH_must_be_at_least_4
    multipliers/fwft_multiply            STICKY=1             ROUND_HALF_UP_and_STICKY_exclude_each_other
    multipliers/fwft_real_product        TILE_REGISTERS=3     TILE_REGISTERS_must_be_at_least_the_number_of_tiles
    multipliers/fwft_trivial_multiply    DROP=7               DROP_must_be_from_0_to_TWIDDLE_WIDTH_minus_2
    ports/fwft_frame_flags               FLAGS_OVERFLOW=2     FLAGS_OVERFLOW_must_be_0_or_1
    ports/fwft_framer                    LANE_BITS=5          LANE_BITS_must_be_from_0_to_SIZE_BITS
    ports/fwft_input_port                DATA_BITS=0          DATA_BITS_must_be_at_least_1
    ports/fwft_output_queue              DATA_BITS=0          DATA_BITS_must_be_at_least_1
    ports/fwft_pacer                     PAUSE=-1             PAUSE_must_be_at_least_0
    ports/fwft_realign                   BITS=0               BITS_must_be_at_least_1
    ports/fwft_repack                    OUT_WIDTH=1          OUT_WIDTH_must_be_at_least_2
    ports/fwft_settings_port             PREFIX=16            SIZE_and_PREFIX_must_fit_the_longest_frame
    ports/fwft_tag_queue                 BITS=0               BITS_must_be_at_least_1
    reordering/fwft_commutator           LANE_BITS=0          LANE_BITS_must_be_different_bits_of_the_lane_number
    reordering/fwft_frame_buffer         LANES=3              LANES_must_be_a_power_of_two
    reordering/fwft_permuting_ram        WRITES_HAVE_GAPS=2   WRITES_HAVE_GAPS_must_be_0_or_1
    reordering/fwft_prefix               SKIPPED=4            SKIPPED_must_be_from_0_to_below_STORED
    reordering/fwft_reorder_address      PERIOD=3             PERIOD_must_bring_each_bit_of_SOURCES_back
    reordering/fwft_reorder_delay        LOW=3                LOW_must_be_from_0_to_below_HIGH
    reordering/fwft_reorder_lanes        LANES=8              SOURCES_must_name_each_lane_bit_once
    reordering/fwft_reorder_ram          ADVANCE=8            ADVANCE_must_be_at_least_what_SOURCES_needs
    storage/ecp5/fwft_block_ram          BITS=17              BITS_must_be_from_1_to_16
    storage/ecp5/fwft_registered_ram     OUTPUT_REGISTERS=-1  OUTPUT_REGISTERS_must_be_at_least_0
    storage/fwft_delay                   RAM_WORDS=33         RAM_WORDS_must_be_0_or_from_2_to_DEPTH
    storage/fwft_pipe                    WIDTH=0              WIDTH_must_be_at_least_1
    storage/fwft_ram                     WORDS=1              WORDS_must_be_at_least_2
    storage/fwft_register                DEPTH=0              DEPTH_must_be_at_least_1
    storage/fwft_registered_ram          OUTPUT_REGISTERS=-1  OUTPUT_REGISTERS_must_be_at_least_0
    storage/fwft_select                  BITS=0               BITS_must_be_at_least_1
    storage/registers/fwft_delay         RAM_WORDS=2          RAM_WORDS_must_be_0_in_a_core_with_no_RAM
    storage/registers/fwft_ram           WORDS=12             WORDS_must_be_a_power_of_two_from_2_on
    twiddles/fwft_lookup                 BITS=0               BITS_must_be_at_least_1
    twiddles/fwft_octant                 BITS=4               BITS_must_be_at_least_5
    twiddles/fwft_pass_angle             ANGLE_BITS=3         ANGLE_BITS_must_be_at_least_BITS
    twiddles/fwft_prefetch               LOOKAHEAD=0          LOOKAHEAD_must_be_at_least_1
    twiddles/fwft_stage_angle            DIGIT_BITS=3         DIGIT_BITS_must_be_1_or_2
    twiddles/fwft_twiddle                TWIDDLES=3           TWIDDLES_must_count_the_lanes_that_are_not_UNIT_LANES";

/// These are tried in every tool: two with submodules, one that calls a function, and a plain one.
const IN_EVERY_TOOL: [&str; 4] =
    ["fwft_buffers", "fwft_multiply", "fwft_reorder_ram", "fwft_round"];

const ICARUS: &str = "iverilog -g2005 -o /dev/null -s top *.v";
const OTHER_TOOLS: [&str; 3] = [
    "verilator --lint-only -Wno-PINMISSING --top-module top *.v",
    "python \"$PROJECT/tests/slang.py\" -Wno-everything --top top *.v",
    "yosys -q -p 'read_verilog -defer *.v; hierarchy -check -top top'",
];

/// The path from `rtl/` without `.v`, and the text, of each module.
fn modules() -> Vec<(String, String)> {
    let listed = Sandbox::new().shell("cd \"$PROJECT/rtl\"; find * -type f").passes().out;
    let module = |path: &str| {
        let text = fs::read_to_string(project("rtl").join(path)).unwrap();
        (path.strip_suffix(".v").unwrap().to_owned(), text)
    };
    listed.lines().map(module).collect()
}

fn illegal_values() -> impl Iterator<Item = [&'static str; 3]> {
    ILLEGAL.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().try_into().unwrap())
}

/// Elaborates an instance of the module in `file`, with a `NAME=value` or with its defaults.
fn elaborate(tool: &str, file: &str, setting: Option<&str>) -> Ran {
    let (sandbox, module) = (Sandbox::new(), file.rsplit('/').next().unwrap());
    let setting = setting.and_then(|setting| setting.split_once('='));
    let parameters = setting.map_or(String::new(), |(name, value)| format!("#(.{name}({value}))"));
    sandbox.write("top.v", format!("module top;\n  {module} {parameters} u_dut ();\nendmodule\n"));
    let ecp5 = "{sim/ecp5/*.v,rtl/storage/ecp5/fwft_block_ram.v}";
    let ecp5 =
        if file.contains("ecp5") { format!("cp \"$PROJECT\"/{ecp5} .;") } else { String::new() };
    sandbox.shell(&format!(
        "cp \"$PROJECT\"/rtl/*/*.v .; {ecp5} cp \"$PROJECT/rtl/{file}.v\" .; {tool}"
    ))
}

#[track_caller]
fn refuses(tool: &str, [file, setting, message]: [&str; 3]) {
    elaborate(tool, file, None).passes();
    let ran = elaborate(tool, file, Some(setting)).says(&format!("illegal_parameter_{message}"));
    assert_ne!(ran.code, Some(0), "{tool} takes {file} with {setting}");
}

#[test]
fn every_parameter_has_a_comment() {
    for (file, text) in modules() {
        let mut count = 0;
        for line in text.lines() {
            let (code, comment) = line.split_once("//").unwrap_or((line, ""));
            if code.split([' ', '(']).any(|word| word == "parameter") {
                let is_alone = code.matches('=').count() == 1;
                assert!(is_alone && !comment.trim().is_empty(), "{file}: {line}");
                assert!(!comment.contains("as in fwft_"), "say here what it is: {file}: {line}");
                count += 1;
            }
        }
        assert!(count > 0 || !text.contains("#("), "found no parameter in {file}");
    }
}

#[test]
fn every_module_stops_elaboration_on_an_illegal_value() {
    for (file, _) in modules() {
        assert!(illegal_values().any(|case| case[0] == file), "ILLEGAL has no row for {file}");
    }
    illegal_values().for_each(|case| refuses(ICARUS, case));
}

#[test]
fn verilator_slang_and_yosys_stop_with_the_message_too() {
    for module in IN_EVERY_TOOL {
        let case = illegal_values().find(|case| case[0].ends_with(module)).unwrap();
        OTHER_TOOLS.iter().for_each(|tool| refuses(tool, case));
    }
}
