//! The examples, FuseSoC, and the C interface.

use std::path::Path;

use fwft::Sample;

use crate::support::cores::{as_text, core};
use crate::support::in_place::expected;
use crate::support::{FWFT, Sandbox};

fn library() -> String {
    let name = format!("{}fwft{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
    Path::new(FWFT).with_file_name("deps").join(name).display().to_string()
}

#[test]
fn the_dpi_scoreboard_passes_and_can_fail() {
    let sandbox = Sandbox::new();
    let run = format!("ulimit -c 0; \"$PROJECT/examples/dpi/run\" '{}'", library());
    sandbox.shell(&run).passes().says("PASS: 50 frames");
    sandbox.edit("dut/dut.toml", "convergent", "half-up");
    sandbox.shell(&format!("{run} || exit 1")).exits(1).says("FAIL: the core gave");
}

#[test]
fn c_gets_the_models_bits_and_its_errors() {
    let sandbox = Sandbox::new();
    sandbox.write("main.c", r#"
        #include <assert.h>
        #include <string.h>
        #include "fwft.h"
        int main(void) {
            assert(!fwft_create("size = 100") && strstr(fwft_last_error(), "power of two"));
            assert(!fwft_open(0) && fwft_input_frame(0) == 0 && fwft_transform(0, 0, 0, 0, 0) == -1);
            fwft_model *model = fwft_create("size = 4\nwidth = 8\nguard-bits = 0\noutput-width = 9");
            assert(fwft_output_frame(model) == 4 && fwft_output_width(model) == 9 && fwft_gain(model) == 2);
            int64_t frame[8] = {1, -2, 0, 0, 3, 4}, loud[8] = {0, 0, 127, 127, 0, 0, 127, -128};
            assert(fwft_transform(model, frame, 4, frame, 4) == 0 && frame[1] == -4 && frame[2] == 6);
            assert(fwft_transform(model, loud, 4, frame, 4) == 1);
            assert(fwft_transform(model, loud, 3, frame, 4) == -1 && strstr(fwft_last_error(), "4 samples"));
            fwft_destroy(model);
        }"#);
    run_c(&sandbox);
}

/// Builds `main.c` against the library, and gives what it prints.
fn run_c(sandbox: &Sandbox) -> String {
    let script = format!(
        "cp '{}' .; cc -std=c99 -Wall -Wextra -Werror -I\"$PROJECT/include\" main.c -L. -lfwft; LD_LIBRARY_PATH=. ./a.out",
        library()
    );
    sandbox.shell(&script).passes().out
}

#[test]
fn c_gives_each_frame_its_settings_and_never_loses_an_exponent() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "core.toml",
        "size = 32\nrun-time = 'size,prefix,direction,transform'\nscaling = 'block'",
    );
    sandbox.write("main.c", r#"
        #include <assert.h>
        #include <stdio.h>
        #include <string.h>
        #include "fwft.h"
        #define REFUSED(call, text) assert((call) < 0 && strstr(fwft_last_error(), text))
        static void print_frame(fwft_model *model) {
            int64_t frame[128];
            int32_t inputs = fwft_input_frame(model), outputs = fwft_output_frame(model), exponent;
            for (int n = 0; n < 2 * inputs; n++) frame[n] = n * n % 101 - 50;
            REFUSED(fwft_transform(model, frame, inputs, frame, outputs), "fwft_transform_with_exponent");
            REFUSED(fwft_transform_with_exponent(model, frame, inputs, frame, outputs, 0), "NULL");
            assert(fwft_transform_with_exponent(model, frame, inputs, frame, outputs, &exponent) == 0);
            for (int n = 0; n < outputs; n++) printf("%d,%d\n", (int)frame[2 * n], (int)frame[2 * n + 1]);
            printf("%d\n", (int)exponent);
        }
        int main(void) {
            fwft_model *model = fwft_open("core.toml"), *fixed = fwft_create("size = 8");
            printf("%d %d\n", (int)fwft_latency(model), (int)fwft_frame_clocks(model));
            print_frame(model);
            assert(fwft_set_settings(model, 16, 3, FWFT_INVERSE, FWFT_DFT) == 0);
            REFUSED(fwft_set_settings(model, 64, 0, FWFT_FORWARD, FWFT_FWFT), "cannot be 64");
            REFUSED(fwft_set_settings(model, 8, -1, FWFT_FORWARD, FWFT_FWFT), "cannot be -1");
            REFUSED(fwft_set_settings(model, 8, 0, 2, FWFT_FWFT), "direction");
            REFUSED(fwft_set_settings(model, 8, 0, FWFT_FORWARD, -1), "transform");
            REFUSED(fwft_set_config_word(model, 0x301000003), "no transform");
            REFUSED(fwft_set_config_word(model, 0x001000803), "not below its size");
            assert(fwft_config_word(model) == 0x100000304);
            print_frame(model);
            assert(fwft_set_config_word(model, 0x001000203) == 0);
            print_frame(model);
            REFUSED(fwft_set_settings(fixed, 8, 0, FWFT_FORWARD, FWFT_WHT), "transform is fixed");
            REFUSED(fwft_set_config_word(fixed, 3), "no configuration word");
            REFUSED(fwft_set_settings(0, 8, 0, 0, 0), "NULL");
            fwft_destroy(model);
            fwft_destroy(fixed);
        }"#);
    let whole = core("size=32 run-time=size,prefix,direction,transform scaling=block");
    let mut text = format!("{} {}\n", whole.latency(), whole.frame_clocks());
    for frame in
        ["size=32", "size=16 cyclic-prefix=3 inverse=true transform=dft", "size=8 cyclic-prefix=2"]
    {
        let (fixed, part) = (core(&format!("{frame} scaling=block")), |n: i64| n * n % 101 - 50);
        let input =
            (0..fixed.input_frame() as i64).map(|n| Sample::new(part(2 * n), part(2 * n + 1)));
        let output = expected(&fixed, &input.collect::<Vec<_>>());
        text += &format!("{}{}\n", as_text(&output.samples), output.exponent);
    }
    assert_eq!(run_c(&sandbox), text);
}

#[test]
fn a_transmitter_wired_to_a_receiver_recovers_every_symbol_under_back_pressure() {
    let sandbox = Sandbox::new();
    let generate = "cp \"$PROJECT\"/examples/modem/* .; for side in *.toml; do fwft generate --config $side; done
        verilator --lint-only -Wall --timing --top-module modem_tb modem*.v */rtl/*.v";
    let simulate = "iverilog -o bench modem*.v */rtl/*.v; vvp -n bench";
    sandbox.shell(&format!("{generate}; {simulate}")).passes().says("PASS: 2560 symbols");
    sandbox
        .shell(&format!("fwft generate --config receiver.toml --transform dft; {simulate}"))
        .says("FAIL");
}

#[test]
fn fusesoc_runs_a_generated_core_and_the_generator() {
    let sandbox = Sandbox::new();
    let fusesoc = |rest: &str| {
        sandbox.shell(&format!("HOME=$PWD XDG_CACHE_HOME=$PWD/cache fusesoc {rest}")).passes()
    };
    sandbox.fwft("generate -n 16 --name yes").passes();
    fusesoc("--cores-root yes run --target lint yes");
    fusesoc("--cores-root yes run --target sim yes").says("PASS");
    fusesoc("--cores-root \"$PROJECT/fusesoc\" --cores-root \"$PROJECT/examples/modem\" run --target sim fwft:examples:modem").says("PASS: 2560");
}

#[test]
fn the_fusesoc_generator_takes_run_time_settings_as_a_list() {
    let sandbox = Sandbox::new();
    sandbox.write("library/user.core", r#"CAPI=2:
name: "::user:0"
filesets: {generator: {depend: ["fwft:fwft:generator"]}}
generate:
  rx: {generator: fwft, parameters: {name: rx, size: 16, run_time: [size, prefix], scaling: block}}
targets:
  sim: {filesets: [generator], generate: [rx], toplevel: rx, flow: sim, flow_options: {tool: icarus}}
"#);
    let script = r#"HOME=$PWD XDG_CACHE_HOME=$PWD/cache fusesoc --cores-root "$PROJECT/fusesoc" --cores-root library run --build --target sim user
        grep -r --include rx.v '\[ *23:0\] *s_axis_config_tdata' build"#;
    sandbox.shell(script).passes();
}

#[test]
fn the_fusesoc_generator_needs_nothing_from_fusesocs_environment() {
    let sandbox = Sandbox::new();
    // With -S, this Python sees no installed package.
    sandbox.write_script("python3", "exec \"$PROJECT/.venv/bin/python\" -S \"$@\"");
    let script = r#"PATH=$PWD:$PATH; cp -r "$PROJECT/examples/modem" 'módem 1'
        HOME=$PWD XDG_CACHE_HOME=$PWD/cache fusesoc --cores-root "$PROJECT/fusesoc" --cores-root 'módem 1' run --target sim fwft:examples:modem"#;
    sandbox.shell(script).passes().says("PASS: 2560");

    sandbox.write("check.py", r#"
import os, random, sys, yaml
from pathlib import Path
sys.path.insert(0, os.environ["PROJECT"] + "/fusesoc")
from generator import entries, flag, scalar
random.seed(1)
for _ in range(1000):
    letters = random.choice(["ab/ ", "ab/  #'\":-\\\n", "ab/  '\"\\\t\né€😀\xa0"])
    root, name = ("".join(random.choices(letters, k=random.randrange(200))) for _ in range(2))
    parameters = {"name": name, "size": 64, "inverse": True, "index": False, "guard_bits": "true"}
    listed = random.sample(["size", "prefix", "direction"], random.randrange(4))
    parameters |= {"run_time": listed, "width": 8}
    for dumper in yaml.SafeDumper, yaml.CSafeDumper:
        text = yaml.dump({"files_root": root, "parameters": parameters, "vlnv": "a"}, Dumper=dumper, sort_keys=False)
        request = entries(text, "")
        flags = [flag(key, raw, Path()) for key, raw in entries(request["parameters"], "  ").items()]
        assert scalar(request["files_root"]) == root, text
        assert flags == ["--name=" + name, "--size=64", "--inverse", "--no-index", "--guard-bits=true", "--run-time=" + ",".join(listed), "--width=8"], text
"#);
    sandbox.shell("python check.py").passes();
}

#[test]
fn the_recipe_for_ci_leaves_a_junit_file() {
    let sandbox = Sandbox::new();
    sandbox.shell("cp \"$PROJECT\"/examples/ci/* .; ./check").passes();
    assert!(sandbox.read("build/verify.xml").contains("tests=\"4\" failures=\"0\""));
}
