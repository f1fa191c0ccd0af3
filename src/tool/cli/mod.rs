//! The command line. Only this module prints, exits or draws progress.

mod clashes;
mod compare;
mod completions;
mod console;
mod core_args;
mod explore;
mod exponents;
mod generate;
mod info;
mod input;
mod interrupts;
mod link;
mod run;
mod settings;
mod sweeping;
mod synth;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::{ErrorKind, Result};

/// Generates and checks Verilog for the fast Walsh-Hadamard-Fourier transform, y = H·F·x / N
#[derive(Parser)]
#[command(name = "fwft", version, max_term_width = 100, args_override_self = true)]
#[command(
    after_help = "Exit status: 0 done, 1 a check failed, 2 bad options or input, 3 a tool is missing or broke.

Example:
  fwft generate -n 1024 && fwft verify fwft1024"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Generate(generate::Arguments),
    Verify(verify::Arguments),
    Run(run::Arguments),
    Compare(compare::Arguments),
    Info(info::Arguments),
    Synth(synth::Arguments),
    Explore(explore::Arguments),
    Link(link::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    fn run(self) -> Result<()> {
        match self {
            Self::Generate(arguments) => arguments.run(),
            Self::Verify(arguments) => arguments.run(),
            Self::Run(arguments) => arguments.run(),
            Self::Compare(arguments) => arguments.run(),
            Self::Info(arguments) => arguments.run(),
            Self::Synth(arguments) => arguments.run(),
            Self::Explore(arguments) => arguments.run(),
            Self::Link(arguments) => arguments.run(),
            Self::Completions(arguments) => arguments.run(Arguments::command()),
        }
    }
}

/// Runs the `fwft` command.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os().skip(1).collect()))
}

/// Runs it on the words after `fwft`, and gives its exit status. It takes over the signals of the
/// process and may end it, so a process calls it once.
pub fn run(words: Vec<OsString>) -> u8 {
    let words = console::WORDS.get_or_init(|| words).iter().cloned();
    let command = Arguments::parse_from(["fwft".into()].into_iter().chain(words)).command;
    interrupts::clean_up_on_signals();
    let Err(error) = command.run() else { return 0 };
    console::tell("error", &error);
    console::tell("help", error.help());
    match error.kind() {
        ErrorKind::Check => 1,
        ErrorKind::Input => 2,
        ErrorKind::Tool => 3,
    }
}
