//! The shell's AXI4-Stream ports, proven by induction, and the arithmetic, proven for all inputs.

use crate::support::{Ran, Sandbox};

const SOLVE: &str = "yosys-smtbmc -s z3 --noprogress --unroll --logic QF_BV";

/// BEATS, DISCARDED, PAUSE, REALIGN and BUFFERED. In each proof `clken` is free.
type Shell = [u32; 5];

const SHELLS: [Shell; 9] = [
    [4, 0, 0, 0, 0],
    [1, 0, 0, 0, 0],
    [4, 3, 0, 0, 0],
    [4, 0, 2, 0, 0],
    [4, 1, 0, 1, 1],
    [4, 0, 2, 1, 0],
    [1, 0, 0, 1, 0],
    [4, 0, 0, 0, 1],
    [4, 0, 2, 1, 1],
];

/// A file of `rtl/` without its folder and `fwft_`, a text in it, and what replaces that.
type Fault = [&'static str; 3];

fn with_modules(fault: Option<Fault>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.shell("cp \"$PROJECT\"/rtl/*/*.v \"$PROJECT\"/formal/*.sv .").passes();
    fault.inspect(|[module, old, new]| sandbox.edit(&format!("fwft_{module}.v"), old, new));
    sandbox
}

fn prove([beats, discarded, pause, realign, buffered]: Shell, fault: Option<Fault>) -> Ran {
    let sandbox = with_modules(fault);
    // Yosys has no `bind`.
    let bound = "fwft_realign_properties #(BITS) u_properties (.*);\nendmodule";
    sandbox.edit("fwft_realign.v", "endmodule", bound);
    // Induction needs only two clocks, but a fault takes longer to show.
    let clocks = if fault.is_some() { 10 } else { 3 };
    // A frame of one beat has no inside to stall in.
    let cover = if beats > 1 { format!("{SOLVE} -c -t 16 model.smt2") } else { String::new() };
    sandbox.shell(&format!(
        "yosys -q -p 'read_verilog -sv -formal -defer fwft_realign_properties.sv fwft_realign.v
          read_verilog -sv -defer fwft_frame_counter.v fwft_input_port.v fwft_pacer.v
          read_verilog -sv -defer fwft_output_queue.v
          read_verilog -sv -formal -defer fwft_shell_properties.sv
          hierarchy -top fwft_shell_properties -chparam BEATS {beats} -chparam PAUSE {pause} \
            -chparam DISCARDED {discarded} -chparam REALIGN {realign} -chparam BUFFERED {buffered}
          proc; flatten; prep; async2sync; dffunmap; write_smt2 model.smt2'
        {SOLVE} -t {clocks} model.smt2
        {SOLVE} -i -t 2 model.smt2
        {cover}"
    ))
}

#[test]
fn it_holds_its_output_and_loses_repeats_and_reorders_no_beat() {
    for shell @ [beats, _, _, realign, _] in SHELLS {
        println!("{shell:?}");
        let ran = prove(shell, None).passes().says("Temporal induction successful");
        let covers = if beats > 1 { 4 + 2 * realign as usize } else { 0 };
        assert_eq!(ran.out.matches("Reached cover statement").count(), covers);
    }
}

#[test]
fn the_proof_fails_for_a_shell_that_reorders_or_overfills() {
    for fault in [
        ["output_queue", "held_q[0] ? older_q : newest_q", "held_q[0] ? newest_q : older_q"],
        ["output_queue", "held == 2'd2 && !step", "held == 2'd2"],
    ] {
        prove(SHELLS[0], Some(fault)).exits(1).says("Assert failed");
    }
}

#[test]
fn the_proof_fails_on_a_fault_in_each_option() {
    for (fault, property) in [
        (["pacer", " || BUFFERED != 0", ""], "waits_for_no_source"),
        (
            ["input_port", "= take && !started_q", "= take && position == 0"],
            "marks_each_first_beat",
        ),
        (["output_queue", "ce_q && clken", "ce_q"], "stops_the_core_when_disabled"),
        (
            ["output_queue", "if (clken) begin if (push)", "if (1) begin if (push)"],
            "holds_while_disabled",
        ),
        (["realign", "padding_q ? {BITS{1'b0}} : s_data", "s_data"], "pads_with_zeros"),
        (["realign", "(s_valid && !dropping_q)", "s_valid"], "drops_the_rest"),
    ] {
        prove(SHELLS[4], Some(fault)).exits(1).says("Assert failed").says(property);
    }
}

/// Checks every sequence of inputs of up to `clocks` clocks. Induction cannot see into a RAM.
fn check_bounded(module: &str, clocks: u32, fault: Option<Fault>) -> Ran {
    with_modules(fault).shell(&format!(
        "yosys -q -p 'read_verilog -sv -formal fwft_{module}_properties.sv
          hierarchy -libdir . -top fwft_{module}_properties
          prep -flatten -top fwft_{module}_properties
          memory_map; opt_clean; async2sync; dffunmap; write_smt2 model.smt2'
        {SOLVE} --presat -t {clocks} model.smt2"
    ))
}

#[test]
fn the_tag_queue_and_the_frame_buffer_give_what_they_took_and_a_fault_shows() {
    for (module, clocks, fault) in [
        ("tag_queue", 10, ["tag_queue", ".read_address (oldest)", ".read_address (oldest_q)"]),
        ("frame_buffer", 13, ["permuting_ram", "WRITES_HAVE_GAPS != 0 ? write : ce", "ce"]),
    ] {
        check_bounded(module, clocks, None).passes().says("Status: PASSED");
        check_bounded(module, clocks, Some(fault)).exits(1).says("Assert failed");
    }
}

#[test]
fn saturating_in_registers_equals_saturating_in_logic() {
    check_bounded("registered_limit", 5, None).passes().says("Status: PASSED");
    let fault = ["registered_limit", "|value[IN_WIDTH-2:LOW]", "|value[IN_WIDTH-2:LOW+1]"];
    check_bounded("registered_limit", 5, Some(fault)).exits(1).says("Assert failed");
}

/// A module of `rtl/arithmetic/`, and what to prove it for.
struct Arithmetic {
    module: &'static str,
    /// In the order of its properties' parameters in `formal/arithmetic/`.
    parameter_sets: &'static [&'static str],
    /// Edits of its text, each of which the proof must catch.
    faults: &'static [(&'static str, &'static str)],
}

/// Each form of each module, at the widths of the default, the compact and some extreme cores.
const ARITHMETIC: [Arithmetic; 6] = [
    Arithmetic {
        module: "round",
        // LANES, IN_WIDTH, OUT_WIDTH, DROP, ADD_CONSTANT, TIES_TO_EVEN, and COARSE_BITS if any
        parameter_sets: &[
            "1, 24, 21, 3, 1, 1",
            "1, 25, 22, 3, 0, 1",
            "1, 18, 17, 1, 0, 1",
            "1, 24, 21, 3, 1, 0",
            "1, 20, 13, 7, 0, 0",
            "2, 39, 37, 2, 0, 0",
            "1, 22, 19, 2, 1, 1",
            "1, 22, 22, 2, 1, 1",
            "1, 36, 64, -28, 0, 0",
            "1, 26, 23, 3, 1, 1, 2",
            "1, 22, 22, 0, 1, 1, 2",
            "1, 21, 21, 0, 1, 0, 2",
            "1, 20, 18, 2, 0, 0, 5",
        ],
        faults: &[
            ("{WIDTH{tie}}", "{WIDTH{1'b0}}"),
            ("? lsb >> 1", "? FINE_LSB >> 1"),
            (" && |below_lsb", ""),
        ],
    },
    Arithmetic {
        module: "limit",
        // LANES, IN_WIDTH, OUT_WIDTH, APPEND, SATURATE
        parameter_sets: &[
            "1, 18, 16, 0, 1",
            "1, 13, 12, 0, 1",
            "1, 20, 24, 5, 1",
            "2, 37, 35, 0, 0",
            "1, 37, 40, 4, 0",
        ],
        faults: &[("|signs && !(&signs)", "|signs && !negative"), ("in_valid && |", "|")],
    },
    Arithmetic {
        module: "shift",
        // LANES, IN_WIDTH, OUT_WIDTH, DISTANCE_BITS
        parameter_sets: &["1, 18, 18, 3", "1, 34, 34, 5", "1, 22, 23, 1", "4, 8, 10, 2"],
        faults: &[("re << distance", "re >> distance")],
    },
    Arithmetic {
        module: "add_sub",
        // IN_WIDTH, OUT_WIDTH
        parameter_sets: &["4, 5", "18, 18", "21, 22", "54, 56"],
        faults: &[("1{b[IN_WIDTH-1]}}", "1{a[IN_WIDTH-1]}}")],
    },
    Arithmetic {
        module: "sum_diff",
        // IN_WIDTH, OUT_WIDTH, MINUS_J, INVERSE
        parameter_sets: &[
            "16, 17, 0, 0",
            "37, 38, 0, 1",
            "17, 18, 1, 0",
            "21, 21, 1, 1",
            "21, 22, 2, 0",
            "22, 22, 2, 1",
        ],
        faults: &[("part == INVERSE", "part == 0"), (".subtract(!swap)", ".subtract(1'b1)")],
    },
    Arithmetic {
        module: "serial_adder",
        // IN_WIDTH, OUT_WIDTH, ADD_ONE, ROUND_BIT
        parameter_sets: &[
            "16, 17, 0, 0",
            "22, 22, 0, 0",
            "20, 21, 1, 0",
            "20, 21, 0, 1",
            "25, 25, 0, 1",
        ],
        faults: &[
            ("b[0] ^ subtract", "b[0] || subtract"),
            ("ADD_ONE != 0 || subtract", "subtract"),
        ],
    },
];

impl Arithmetic {
    fn prove(&self, fault: Option<(&str, &str)>) -> Ran {
        let (sandbox, module) = (Sandbox::new(), self.module);
        sandbox.shell("cp \"$PROJECT\"/{rtl,formal}/arithmetic/* .").passes();
        fault.inspect(|(old, new)| sandbox.edit(&format!("fwft_{module}.v"), old, new));
        let instance = |(number, set)| format!("fwft_{module}_properties #({set}) u{number} ();\n");
        let instances: String = self.parameter_sets.iter().enumerate().map(instance).collect();
        sandbox.write("top.sv", format!("module top;\n{instances}endmodule\n"));
        // The instances' open inputs become the solver's choice. With --presat, assumptions that no
        // input meets are a failure.
        sandbox.shell(
            "yosys -q -p 'read_verilog -defer fwft_*.v; read_verilog -sv -formal *.sv
              hierarchy -top top; proc; flatten; setundef -undriven -anyconst
              prep -top top; async2sync; dffunmap; write_smt2 model.smt2'
            yosys-smtbmc -s z3 --noprogress --presat --unroll --noincr --logic QF_BV -t 1 model.smt2",
        )
    }
}

#[test]
fn rounding_saturation_and_the_adders_equal_plain_arithmetic_for_all_inputs() {
    for arithmetic in ARITHMETIC {
        println!("{}", arithmetic.module);
        arithmetic.prove(None).passes().says("Status: PASSED");
    }
}

#[test]
fn each_proof_of_arithmetic_fails_on_a_fault() {
    for arithmetic in ARITHMETIC {
        for &fault in arithmetic.faults {
            println!("{}: {fault:?}", arithmetic.module);
            arithmetic.prove(Some(fault)).exits(1).says("Assert failed");
        }
    }
}
