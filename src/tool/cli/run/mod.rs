//! `fwft run`

mod runner;
mod sink;

use std::path::{Path, PathBuf};

use serde_json::json;

use super::console::{self, JsonStream, print_json, tell};
use super::core_args::CoreArguments;
use super::settings::SettingsArgument;
use super::{clashes, exponents, input};
use crate::config::Config;
use crate::error::{Error, Result};
use crate::tool::cosim::SimulatorKind;
use crate::tool::output::OutputFile;
use crate::tool::samples::{FileFormat, Port, ReadOptions, Reader, Units, Writer};
use runner::{EngineKind, Runner};
use sink::{Destination, Sink};

/// Transform a file of samples
#[derive(clap::Args)]
#[command(override_usage = "fwft run [OPTIONS] [DIR] <INPUT>")]
#[command(after_help = "Examples:
  fwft run -n 1024 capture.sc16 -o spectrum.npy
  fwft run ip/rx_fwft capture.sc16 --engine rtl -o spectrum.npy
  fwft run -n 2048 --run-time size,prefix --settings slot.csv capture.sc16 -o symbols.npy
  cat capture.dat | fwft run -n 64 -w 12 --format sc16 --scale 1/16 - | head")]
pub(super) struct Arguments {
    /// A generated folder, in place of a core's options; --engine rtl runs its Verilog
    // A path alone lands here and is the input. The reading options require an `input` argument.
    #[arg(id = "input", value_name = "DIR")]
    first_path: Option<PathBuf>,
    /// The samples, or - for standard input
    #[arg(value_name = "INPUT")]
    second_path: Option<PathBuf>,
    /// The file to write [default: text on standard output]
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// The output's format, whatever its name: csv, npy, sigmf, hex, sc8, sc16, sc32, cf32 or cf64
    #[arg(long, value_enum, value_name = "FORMAT", hide_possible_values = true)]
    output_format: Option<FileFormat>,
    /// With --scaling block: write the output as codes, and each frame's exponent to this file
    /// [default: exponents are applied, or go to OUTPUT.exponents beside a format of integers]
    #[arg(long, value_name = "FILE")]
    exponents: Option<PathBuf>,
    /// Also write the codes that the core gets, after --scale and rounding, as a stimulus for your
    /// own bench. The name gives the format, such as .hex for $readmemh
    #[arg(long, value_name = "FILE")]
    save_input: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingsArgument,
    /// What computes the transform
    #[arg(long, value_enum, default_value_t)]
    engine: EngineKind,
    /// The simulator of the rtl engine [default: verilator]
    #[arg(long, value_enum)]
    simulator: Option<SimulatorKind>,
    /// Print a summary as JSON; without -o, it includes the samples
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArguments,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Arguments {
    /// The generated folder, if one is given, and the input. A path alone is the input.
    fn paths(&self) -> Result<(Option<PathBuf>, PathBuf)> {
        let fault = match (self.first_path.clone(), self.second_path.clone()) {
            (Some(file), Some(_)) if file.is_file() => {
                format!(
                    "{} is a file, but the first of two paths must be a generated folder",
                    file.display()
                )
            }
            (Some(folder), None) if folder.is_dir() && self.core.is_empty() => {
                format!("no input file follows the folder {}", folder.display())
            }
            (folder, Some(input)) => return Ok((folder, input)),
            (Some(input), None) => return Ok((None, input)),
            (None, None) => "no input file is given".to_owned(),
        };
        Err(Error::input(
            fault,
            "use `fwft run DIR INPUT` or `fwft run -n N INPUT`; -o names the output file",
        ))
    }

    /// The file for the exponents, if they are not applied to the samples.
    fn exponent_path(&self, core: &Config, output: Option<&Path>) -> Result<Option<PathBuf>> {
        if let Some(path) = &self.exponents {
            return exponents::require_block_scaling("--exponents", core)
                .map(|()| Some(path.clone()));
        } else if !core.has_block_scaling() || Writer::holds_fractions(output, self.output_format)?
        {
            return Ok(None);
        }
        let is_file = |path: &&Path| !is_stream(path);
        output.filter(is_file).map(|path| Some(input::exponents_beside(path))).ok_or_else(|| {
            Error::input(
                "a stream of integers cannot hold the exponents of --scaling block",
                "give --exponents FILE for them, or have them applied with --output-format csv, \
                 cf32 or cf64",
            )
        })
    }

    /// The file that `--save-input` would write.
    fn stimulus_path(&self) -> Result<Option<PathBuf>> {
        let Some(path) = &self.save_input else { return Ok(None) };
        if path.as_os_str() == "-" || is_stream(path) || !Writer::writes_format_of(path) {
            return Err(Error::input(
                format!("--save-input cannot write {}", path.display()),
                "name a file that ends in .hex, .csv, .npy, .sc16 or .sc32",
            ));
        }
        Writer::file(path, None).map(Some)
    }

    pub fn run(mut self) -> Result<()> {
        let (folder, input) = self.paths()?;
        self.core = self.core.with_folder(folder);
        let (core, plan) = (&self.core, self.core.plan()?);
        let output = self.output.as_deref().filter(|path| path.as_os_str() != "-");
        if self.json && output.is_none() && self.output_format.is_some() {
            return Err(Error::input(
                "--json and --output-format cannot share standard output",
                "give -o FILE for the samples",
            ));
        }
        let exponent_path = self.exponent_path(plan.config(), output)?;
        let mut inputs = [Reader::files(&input, &self.reading), core.files()].concat();
        inputs.extend(self.settings.path.clone());
        let samples_path = output.map(|path| Writer::file(path, self.output_format)).transpose()?;
        let stimulus_path = self.stimulus_path()?;
        clashes::refuse(
            &inputs,
            [&samples_path, &exponent_path, &stimulus_path].into_iter().flatten(),
        )?;

        let cycle = self.settings.read(plan.config())?;
        let mut reader = input::open_frames(&input, &self.reading, &plan, &cycle)?;
        let exponent_file = exponent_path.as_deref().map(OutputFile::create).transpose()?;
        let units = if exponent_file.is_some() { Units::Codes } else { reader.units };
        let in_codes = units == Units::Codes;
        let destination = if self.json && output.is_none() {
            let unit = if in_codes { 1.0 } else { -plan.arithmetic.input.smallest_code() as f64 };
            Destination::Json { stream: JsonStream::new("samples"), unit }
        } else {
            let (format, packing) = (self.output_format, self.reading.packing);
            let port = Port::output_of(&plan);
            Destination::Samples(
                Writer::create(output, format, packing, units, &plan, port)?.into(),
            )
        };
        let create_stimulus = |path| {
            Writer::create(
                Some(path),
                None,
                self.reading.packing,
                Units::Codes,
                &plan,
                Port::of(&plan),
            )
        };
        let mut stimulus = self.save_input.as_deref().map(create_stimulus).transpose()?;
        let is_block = plan.config().has_block_scaling();
        let mut sink = Sink {
            destination,
            format: plan.arithmetic.output,
            keeps_codes: exponent_file.is_some(),
            exponents: is_block.then(Vec::new),
            frames: 0,
            overflowed_frames: 0,
        };
        if self.simulator.is_some() && self.engine != EngineKind::Rtl {
            console::no_effect("simulator", "only --engine rtl runs the Verilog");
        }
        let mut engine = Runner::new(self.engine, self.simulator.unwrap_or_default(), core, &plan)?;
        if is_block {
            tell("note", exponent_note(exponent_path.as_deref()));
        }
        let left_over = output.map(input::exponents_beside).filter(|path| path.is_file());
        if let Some(path) = left_over.filter(|path| Some(path) != exponent_path.as_ref()) {
            let warning = format!(
                "{} is from an earlier run; remove it, or `fwft compare` will read it",
                path.display()
            );
            tell("warning", warning);
        }
        let keep_exponents = |exponents: &Option<Vec<i32>>| {
            let text = || exponents::to_text(exponents.as_deref().unwrap_or_default());
            exponent_file.map_or(Ok(()), |file| file.keep_with(text()))
        };

        let mut meter = console::Meter::of_bytes(reader.progress.total);
        for number in 0.. {
            let Some(frame) = reader.frame()? else { break };
            engine.transform(frame, cycle.of_frame(number), &mut sink)?;
            stimulus.iter_mut().try_for_each(|file| file.write_codes(frame, 0))?;
            // If `head` has had enough, only a stimulus is worth going on for.
            if sink.is_closed() && stimulus.is_none() {
                return keep_exponents(&sink.exponents);
            }
            meter.show(reader.progress.done());
        }
        engine.finish(&mut sink)?;
        stimulus.iter_mut().try_for_each(Writer::finish)?;
        drop(meter);

        let Sink { destination, exponents, frames, overflowed_frames, .. } = sink;
        let mut summary = json!({
            "top": plan.config().top(),
            "engine": self.engine,
            "frames": frames,
            "overflowed_frames": overflowed_frames,
            "input_samples": reader.samples,
            "clipped_values": reader.clipped,
            "units": if in_codes { "codes" } else { "fraction" },
            "output": output.map(|path| path.to_string_lossy()),
        });
        if is_block {
            summary["exponents"] = json!(exponents.as_ref().filter(|_| self.json));
            summary["exponents_applied"] = exponent_path.is_none().into();
            summary["exponent_file"] = json!(exponent_path.map(|path| path.display().to_string()));
        }
        match destination {
            Destination::Json { stream, .. } => {
                keep_exponents(&exponents)?;
                stream.finish(&summary)?;
            }
            Destination::Samples(mut writer) => {
                writer.finish()?;
                writer.keep()?;
                keep_exponents(&exponents)?;
                if self.json {
                    summary["samples"] = json!(null);
                    print_json(&summary)?;
                }
            }
        }
        // Last, so that an error leaves no new stimulus beside an old output.
        stimulus.map_or(Ok(()), Writer::keep)?;
        input::warn(&reader);
        if overflowed_frames > 0 {
            tell(
                "warning",
                format!(
                    "{overflowed_frames} of {frames} frames overflowed; with --guard-bits auto, none can"
                ),
            );
        }
        Ok(())
    }
}

/// Whether a path is a device or a pipe, which no file can lie beside.
fn is_stream(path: &Path) -> bool {
    let is_descriptor = path.starts_with("/dev/fd") || path.starts_with("/proc");
    is_descriptor || path.parent() == Some(Path::new("/dev")) || path.exists() && !path.is_file()
}

fn exponent_note(file: Option<&Path>) -> String {
    match file {
        Some(file) => format!(
            "the output holds codes; multiply each frame by 2^exponent, from its line of {}",
            file.display()
        ),
        None => "each frame's exponent is applied; --exponents FILE gives the codes".to_owned(),
    }
}
