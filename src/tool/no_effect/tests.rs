//! Holds the table of options that have no effect against the generated Verilog.

use crate::config::{Config, Options};
use crate::plan::{Plan, resolve};
use crate::tool::no_effect::why_no_effect;

/// Values that show an option's effect, where it has any. A new option must be added here.
fn values_of(key: &str) -> &'static str {
    match key {
        "size" => "4 32",
        "transform" => "fwft dft",
        "order" => "natural bit-reversed",
        "lanes" | "buffers" => "1 2",
        "width" => "8 12",
        "twiddle-width" | "output-width" => "9 14",
        "guard-bits" | "pipeline" | "fraction-bits" => "0 3",
        "rounding" => "convergent truncate",
        "overflow" => "saturate wrap",
        "multipliers" => "3 4",
        "last-twiddle" => "multipliers constants",
        "dsp-width" => "18 64",
        "memory" => "block registers",
        "interface" => "axis plain",
        "cyclic-prefix" | "user-width" => "0 2",
        "name" => "one other",
        "timescale" => "none 1ns/1ps",
        "architecture" => "pipelined in-place",
        "butterfly" => "serial parallel",
        "clocks-per-sample" => "1 100",
        "run-time" => "none direction",
        "scaling" => "fixed block",
        "device" => "generic ecp5",
        "tlast" => "ignore realign",
        "inverse" | "index" | "single-file" | "frame-buffer" | "clock-enable" => "false true",
        _ => panic!("give values for --{key}, and say in no_effect/mod.rs where it has no effect"),
    }
}

/// For each option, `base` with each of those values that it allows.
pub(crate) fn variations(base: &Config) -> impl Iterator<Item = (&'static str, Vec<Config>)> {
    Options::DECLARATIONS.iter().map(|option| {
        let varied = |value| {
            let mut options = base.options();
            options.set(option.key, value).unwrap();
            resolve(&options).ok()
        };
        (option.key, values_of(option.key).split(' ').filter_map(varied).collect())
    })
}

/// The lines of a core's synthesizable files, without comments.
fn verilog(config: &Config) -> Vec<String> {
    let files = crate::verilog::rtl::files(&Plan::new(config));
    let lines = files.iter().flat_map(|file| file.text.lines().chain([file.path.as_str()]));
    let code = lines.filter_map(|line| Some(line.split("//").next()?.trim()));
    code.filter(|line| !line.is_empty()).map(str::to_owned).collect()
}

#[test]
fn an_option_has_a_note_just_if_no_value_of_it_changes_the_verilog() {
    let mut wrong = Vec::new();
    for base in [
        "size=32 architecture=pipelined",
        "size=32 guard-bits=0 device=xc7 inverse=true",
        "size=32 guard-bits=8 pipeline=1 transform=dft",
        "size=16 last-twiddle=constants",
        "size=16 transform=wht",
        "size=16 transform=wht output-width=24",
        "size=16 transform=wht run-time=transform",
        "size=16 transform=wht architecture=in-place",
        "size=16 lanes=16",
        "size=8 lanes=4",
        "size=4",
        "size=4 output-width=24",
        "size=4 architecture=in-place",
        "size=16 architecture=in-place last-twiddle=constants guard-bits=0",
        "size=32 butterfly=parallel",
        "size=32 scaling=block guard-bits=0",
    ] {
        let config = Config::parse(base);
        for (key, configs) in variations(&config) {
            // These also check the rate, and pick the target of `synth` and of the estimates.
            if configs.len() < 2 || ["clocks-per-sample", "device"].contains(&key) {
                continue;
            }
            let is_same = verilog(&configs[0]) == verilog(&configs[1]);
            let noted = configs.iter().all(|config| why_no_effect(config, key).is_some());
            if is_same != noted {
                wrong
                    .push(format!("{base}: --{key} has effect: {}, has a note: {noted}", !is_same));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
