//! What other tools make of the generated Verilog.

use crate::support::Sandbox;
use crate::support::cores::{core, random_core, seeded};
use crate::support::in_place::random_in_place;

/// Between them, these use every module in `rtl/`.
const CORES: [(&str, &str); 9] = [
    ("first", "-n 256 --index"),
    (
        "second",
        "-n 64 --lanes 4 --inverse --cyclic-prefix 8 --guard-bits 0 \
         --tlast realign --frame-buffer --user-width 70 --clock-enable",
    ),
    (
        "third",
        "-n 32 --lanes 2 --transform dft --multipliers 3 --last-twiddle constants --memory registers",
    ),
    ("count", "-n 16 --interface plain --pipeline 0 --memory distributed"),
    (
        "serial",
        "-n 32 --architecture in-place --memory registers \
         --tlast realign --user-width 3 --clock-enable",
    ),
    (
        "parallel",
        "-n 16 --butterfly parallel --buffers 2 --scaling block --run-time size,transform",
    ),
    ("lattice", "-n 1024 -w 8 --device ecp5"),
    ("amd", "-n 64 --lanes 4 -w 20 --guard-bits 0 --device xc7"),
    ("first_axis_twin", "-n 256 --index"),
];

const SLANG: &str = "python \"$PROJECT/tests/slang.py\" -Wextra -Werror";

fn several_cores() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, options) in CORES {
        sandbox.fwft(&format!("generate {options} --name {name}")).passes();
    }
    sandbox
}

#[test]
fn verilator_slang_icarus_and_yosys_take_every_module_without_a_warning() {
    let sandbox = several_cores();
    for (name, _) in CORES {
        let script = format!(
            "cd {name}
            verilator --lint-only -Wall --language 1364-2005 -f {name}.f
            verilator --lint-only -Wall --timing --top-module {name}_tb -f {name}.f tb/*.v
            {SLANG} --std 1364-2005 --top {name} $(cat {name}.f)
            iverilog -g2005 -Wall -o /dev/null -c {name}.f
            yosys -q -p \"read_verilog -nosynthesis -lib $PROJECT/sim/ecp5/*.v; read_verilog rtl/*.v
              hierarchy -check -top {name}; proc; flatten; check -assert\"
            ! grep -ri 'lint_off' rtl"
        );
        let ran = sandbox.shell(&script).passes();
        assert_eq!(ran.out + &ran.err, "");
    }
    let modules = sandbox.shell("find \"$PROJECT/rtl\" -type f").passes().out;
    for file in modules.lines().filter_map(|path| path.rsplit('/').next()) {
        let is_used = |(name, _): &(&str, _)| {
            sandbox.path(&format!("{name}/rtl/{}", file.replacen("fwft", name, 1))).exists()
        };
        assert!(CORES.iter().any(is_used), "no core here has {file}");
    }
    sandbox.write(
        "bad.v",
        "module bad(output wire [3:0] y); wire [7:0] x = 8'd1; assign y = x; endmodule\n",
    );
    sandbox.shell(&format!("{SLANG} bad.v")).exits(1);
}

#[test]
fn a_folder_has_the_modules_that_its_core_instantiates_and_no_other() {
    let (sandbox, random) = (Sandbox::new(), &mut seeded(3));
    let check = |folder: &str| {
        sandbox.shell(&format!(
            "cd {folder}
            yosys -q -p \"read_verilog -nosynthesis -lib $PROJECT/sim/*/*.v; read_verilog rtl/*.v
              hierarchy -check -top dut; tee -q -o ../used ls\"
            diff <(grep -o '\\bdut\\w*' ../used | sort -u) <(basename -s .v rtl/* | sort)"
        ))
    };
    for number in 0..18 {
        let core = match number {
            // With no multiplier, it has other default parameters.
            0 => core("size=16 last-twiddle=constants"),
            1..7 => random_in_place(random, 6, ""),
            _ => random_core(random, 6),
        };
        let mut options = core.options().clone();
        (options.name, options.single_file) = (Some("dut".to_owned()), false);
        println!("{options:?}");
        let folder = format!("core{number}");
        sandbox.shell(&format!("mkdir -p {folder}/rtl")).passes();
        let files = fwft::Core::new(&options).unwrap().files().unwrap();
        for file in files.iter().filter(|file| file.path.starts_with("rtl/")) {
            sandbox.write(&format!("{folder}/{}", file.path), &file.text);
        }
        check(&folder).passes();
    }
    sandbox.write("core0/rtl/dut_spare.v", "module dut_spare (input wire a); endmodule\n");
    check("core0").exits(1).says("dut_spare");
}

#[test]
fn nothing_is_written_that_only_some_tools_take() {
    let sandbox = several_cores();
    let strict = |arguments: &str| {
        sandbox.shell(&format!("python \"$PROJECT/tests/strict.py\" {arguments}"))
    };
    // These have the widest tables and words.
    for options in [
        "-n 16384 -w 12 --device ecp5 --transform dft --name blocks",
        "-n 4096 --lanes 64 -w 4 --twiddle-width 34 --transform dft --device xc7 --name lookups",
    ] {
        sandbox.fwft(&format!("generate {options}")).passes();
    }
    strict("*/rtl/*.v blocks/sim/*.v \"$PROJECT\"/sim/xc7/*.v").passes();
    let registers = "\"$PROJECT\"/rtl/storage/{registers/fwft_ram,fwft_select}.v";
    strict(&format!("--top fwft_ram -G WIDTH=8192 -G WORDS=128 {registers}")).passes();

    sandbox.write(
        "bad.v",
        "module bad #(parameter NONE = 0) (input wire a, output wire y, output wire [65536:0] wide);
          genvar k;
          for (k = 0; k < 2; k = k + 1) begin : g
            wire own;
            if (k == 0) assign own = g[k+1].own; else assign own = {a, {NONE{1'b0}}};
          end
        endmodule\n",
    );
    strict("bad.v").exits(1).says("65536 bits").says("of zero").says("comes later");
}

#[test]
fn several_cores_compile_into_one_design_and_leave_nothing_behind() {
    let sandbox = several_cores();
    // This needs the default net type back.
    sandbox.write(
        "last.v",
        "module last(input a, output y); assign implicit = a; assign y = implicit; endmodule\n",
    );
    sandbox.shell("iverilog -g2005 -o all */sim/*.v */rtl/*.v last.v; ! grep -rE '`(define|timescale|include)' */rtl").passes();
    for file in
        core("size=256 lanes=2").files().unwrap().iter().filter(|file| file.path.ends_with(".v"))
    {
        assert!(file.text.ends_with("\n`default_nettype wire\n"), "{}", file.path);
    }
}

#[test]
fn the_generated_bench_passes_from_anywhere_and_fails_on_a_corrupt_vector() {
    let sandbox = several_cores();
    let run = |name: &str| {
        sandbox.shell(&format!(
            "cd {name}; iverilog -o bench -c {name}.f tb/*.v; cd /; vvp -n $OLDPWD/bench"
        ))
    };
    for (name, _) in &CORES[..8] {
        run(name).passes().says("PASS");
    }
    sandbox.edit("count/tb/count_vectors.v", "outputs[7] = {1'h0", "outputs[7] = {1'h1");
    run("count").exits(1).says("FAIL: output beat 7");
}

#[test]
fn no_path_runs_from_an_input_port_to_an_output_port() {
    let sandbox = Sandbox::new();
    let check = "yosys -q -p 'hierarchy -top dut; proc; flatten; memory; opt_clean; select -assert-none i:* %co*:-$dff,$dffe,$sdff,$sdffe,$sdffce o:* %i' dut/rtl/*.v";
    for options in [
        "-n 4 --lanes 4 --interface plain --pipeline 0",
        "-n 4 --transform wht --interface plain --pipeline 1",
        "-n 16 --inverse --cyclic-prefix 3",
        "-n 8 --pipeline 0 --buffers 2 --scaling block --run-time direction,prefix",
        "-n 8 --tlast realign --frame-buffer --user-width 2 --clock-enable",
        "-n 8 --buffers 2 --tlast realign --user-width 2 --clock-enable --run-time prefix",
        "-n 16 --pipeline 0",
    ] {
        sandbox.shell(&format!("fwft generate {options} --name dut; {check}")).passes();
    }
    sandbox.edit("dut/rtl/dut.v", "= port_ready;", "= port_ready && m_axis_tready;");
    sandbox.shell(check).exits(1).says("s_axis_tready");
}

#[test]
fn with_registers_for_memory_there_is_no_ram_and_no_initial_block() {
    // Yosys takes the case statement of a large twiddle table for a ROM, which must become logic.
    for (core, forbidden) in
        [("-n 256", "t:$mem* m:*"), ("-n 1024 -w 4", "t:$memwr* m:* a:rom_style=logic %d")]
    {
        let script = format!(
            "fwft generate {core} --inverse --cyclic-prefix 40 --memory registers --name dut
            yosys -q -p 'hierarchy -top dut; proc; select -assert-none {forbidden}' dut/rtl/*.v
            ! grep -rw initial dut/rtl"
        );
        Sandbox::new().shell(&script).passes();
    }
}

#[test]
fn every_file_that_can_have_a_comment_opens_with_a_banner_whose_command_regenerates_it() {
    let version = format!("Generated by fwft {}.", env!("CARGO_PKG_VERSION"));
    let command = "fwft generate --config dut.toml -o .";
    let cores = ["size=256 lanes=2 name=dut", "size=64 run-time=size name=dut"];
    for file in cores.into_iter().flat_map(|settings| core(settings).files().unwrap()) {
        let head: String = file.text.lines().take(3).collect();
        let has_comments = !file.path.ends_with(".json") && !file.path.ends_with(".f");
        assert_eq!(
            head.contains(&version) && head.contains(command),
            has_comments,
            "{}",
            file.path
        );
    }
    let script = format!(
        "fwft generate -n 16 --name dut; cp -r dut before
        (cd dut; rm rtl/dut.v; {command}); diff -r dut before"
    );
    Sandbox::new().shell(&script).passes();
}

#[test]
fn a_name_that_the_verilog_or_a_tool_also_uses_passes_lint() {
    let sandbox = Sandbox::new();
    let pipelined = ["row", "u_core", "take", "verilator", "synopsys", "delete", "_a__b_"];
    let in_place = ["u_engine", "u_core", "settings", "row", "verilator"];
    let cores = (pipelined.map(|name| (name, "--guard-bits 0")).into_iter())
        .chain(in_place.map(|name| (name, "--scaling block --run-time size")));
    for (name, options) in cores {
        let script = format!(
            "fwft generate -n 16 -w 4 {options} --name {name}; cd {name}
            verilator --lint-only -Wall -f {name}.f
            verilator --lint-only -Wall --timing --top-module {name}_tb -f {name}.f tb/*.v
            iverilog -g2005 -Wall -o /dev/null rtl/*.v tb/*.v"
        );
        let ran = sandbox.shell(&script).passes();
        assert_eq!(ran.err.lines().find(|line| !line.starts_with("note:")), None, "{name}");
    }
    // Tools take a comment that starts with their own name for a directive, and a core may have that name.
    let starts_with_name = r"(//|/\*)\s*(fwft_|<\{ *(core\.)?top)";
    sandbox
        .shell(&format!("grep -rE '{starts_with_name}' \"$PROJECT\"/{{rtl,templates}}"))
        .exits(1);
}

#[test]
fn a_small_core_reads_as_it_did() {
    let files = core("size=16 width=8 index=true").files().unwrap();
    for name in [
        "rtl/fwft16.v",
        "rtl/fwft16_stage1.v",
        "rtl/fwft16_stage1_rom.v",
        "fwft16.md",
        "fwft16.toml",
    ] {
        let file = files.iter().find(|file| file.path == name).unwrap();
        insta::assert_snapshot!(name.replace(['/', '.'], "_"), file.text);
    }
}
