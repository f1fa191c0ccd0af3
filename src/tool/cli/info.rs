//! `fwft info`

use std::path::PathBuf;

use super::console::{print, print_json, row, table};
use super::core_args::{CoreArguments, rate_condition};
use super::settings::ScheduleArgument;
use crate::config::{Config, Transform};
use crate::error::Result;
use crate::float::reference::count::Operations;
use crate::plan::{Plan, SteadyRate};
use crate::verilog::Manifest;
use crate::verilog::manifest::{Noise, StageFacts};
use crate::verilog::outline::Outline;
use crate::verilog::statement::result_name;

/// Show a core's latency, storage, multipliers, formats by stage, noise budget and operation counts
#[derive(clap::Args)]
#[command(after_help = "Examples:
  fwft info -n 1024 --guard-bits 0 --fraction-bits 0
  fwft info ip/rx_fwft")]
pub(super) struct Arguments {
    /// A generated folder, in place of a core's options
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Print the manifest as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    schedule: ScheduleArgument,
    #[command(flatten)]
    core: CoreArguments,
}

impl Arguments {
    pub fn run(self) -> Result<()> {
        let plan = self.core.with_folder(self.folder).with_schedule(self.schedule).plan()?;
        let (outline, manifest) = (Outline::new(&plan), Manifest::new(&plan));
        if self.json {
            return print_json(&manifest);
        }
        let title = format!("{} is {}", manifest.top, outline.summary);
        let mut sections = vec![title, overview(&plan, &manifest), stages(&manifest)];
        sections.extend(wide_products(&manifest, plan.config()));
        sections.extend([noise(&manifest), operations(&manifest, plan.config())]);
        print(sections.join("\n\n"))
    }
}

/// Lists the products that are too wide for one DSP block, and how each is built.
fn wide_products(manifest: &Manifest, config: &Config) -> Option<String> {
    let (is_generic, dsp_width) = (config.device.fpga().is_none(), config.dsp_width);
    let is_tiled_by_synthesis = |sample: u32, twiddle: u32| match config.device.fpga() {
        None => sample.max(twiddle) > dsp_width,
        Some(fpga) => fpga.dsp_block.count(sample, twiddle) > 1.0,
    };
    let remark = |stage: &StageFacts| {
        let (sample, twiddle) = stage.product_widths?;
        let how = match (stage.bits_in_logic, stage.tiles) {
            (0, 1) if !is_tiled_by_synthesis(sample, twiddle) => return None,
            (0, 1) => "synthesis will tile it, which takes more blocks and slows the clock".into(),
            (0, tiles) => format!("it takes {tiles}, with registers between them"),
            (bits, 1) => format!("logic multiplies its low {bits} bits"),
            (bits, tiles) => format!("it takes {tiles}, and logic multiplies its low {bits} bits"),
        };
        Some(format!(
            "{}: a product of {sample} × {twiddle} bits outgrows one DSP block; {how}",
            stage.name
        ))
    };
    let mut remarks: Vec<String> = manifest.stages.iter().filter_map(remark).collect();
    if is_generic && !remarks.is_empty() {
        remarks.push(format!(
            "DSP blocks are taken to be {dsp_width} bits wide; name your FPGA's family with \
             --device, or their width with --dsp-width"
        ));
    }
    remarks.extend(narrower_twiddle(manifest, config));
    (!remarks.is_empty()).then(|| remarks.join("\n"))
}

/// Says so if a twiddle of a few bits less would save DSP blocks.
fn narrower_twiddle(manifest: &Manifest, config: &Config) -> Option<String> {
    let blocks = manifest.dsp_blocks?;
    (1..=3).find_map(|less| {
        let (mut options, width) = (config.options(), config.twiddle_bits() - less);
        options.twiddle_width = Some(width);
        let narrower = Plan::new(&Config::new(&options).ok()?);
        let fewer = narrower.dsp_blocks().filter(|&fewer| fewer < blocks)?;
        Some(format!(
            "--twiddle-width {width} would take {fewer} DSP blocks in place of {blocks}, with a \
             predicted SQNR of {:.1} dB in place of {:.1}",
            Noise::new(&narrower).sqnr_db?,
            manifest.noise.sqnr_db?
        ))
    })
}

fn noise(manifest: &Manifest) -> String {
    let noise = &manifest.noise;
    let Some(sqnr) = noise.sqnr_db else {
        return "noise budget: none, as the core is exact".to_owned();
    };
    let mut rows = vec![row!["% of the noise", "twiddles", "products", "rounding"]];
    for (number, stage) in (1..).zip(&noise.stages) {
        let shares =
            [stage.twiddles, stage.products, stage.rounding].map(|share| format!("{share:.1}"));
        rows.push(row![format!("stage{number}"), shares[0], shares[1], shares[2]]);
    }
    format!(
        "noise budget: a predicted SQNR of {sqnr:.1} dB at {} dBFS\n{}\n\
         --twiddle-width lowers the twiddles' share, --output-width the last rounding's, and \
         --fraction-bits the rest",
        noise.level_dbfs,
        table(&rows)
    )
}

fn overview(plan: &Plan, manifest: &Manifest) -> String {
    let overflow =
        if manifest.can_overflow { "possible, and flagged" } else { "proven impossible" };
    let (config, statement) = (plan.config(), &manifest.statement);
    let mut order = statement.orders();
    if !manifest.order_bits.is_sorted() {
        order += &format!(", with the index bits {:?}", manifest.order_bits);
    }
    let mut rows = vec![
        row![result_name(config), statement.formula],
        row!["order", order],
        row!["input format", format!("{}, {} bits", manifest.input_format, manifest.input_width)],
        row![
            "output format",
            format!("{}, {} bits", manifest.output_format, manifest.output_width)
        ],
        row!["guard bits", format!("{}; overflow is {overflow}", manifest.guard_bits)],
        row!["latency", format!("{} clocks", manifest.latency)],
        row!["throughput", format!("a frame every {} clocks", manifest.frame_clocks)],
        row!["real multipliers", manifest.real_multipliers],
        row![
            "data storage",
            format!("{} words, {} bits", manifest.storage_words, manifest.storage_bits)
        ],
        row![
            "twiddle ROMs",
            format!("{} words of 2 × {} bits", manifest.twiddle_rom_words, manifest.twiddle_width)
        ],
    ];
    if let Some(blocks) = manifest.dsp_blocks {
        rows.push(row!["DSP blocks", format!("{blocks} on {}", manifest.device)]);
    }
    if let Some(buffers) = manifest.buffers {
        rows.push(row!["buffers", buffers]);
    }
    if config.run_time.any() {
        let after_reset = config.run_time.describe(config.settings());
        rows.push(row![
            "after reset",
            format!("{after_reset}; the rows above are for these settings")
        ]);
    }
    rows.extend(steady_rate(plan, &manifest.steady_rate));
    table(&rows)
}

fn steady_rate(plan: &Plan, rate: &SteadyRate) -> Vec<Vec<String>> {
    let SteadyRate { least_clocks_per_sample: least, clocks_per_sample, fifo_depth, .. } = *rate;
    let mut rows =
        vec![row!["clocks per sample", format!("{least} or more{}", rate_condition(plan))]];
    if plan.config().run_time.any() && plan.schedule.is_none() {
        let slowest = rate.slowest_frames(plan);
        rows.push(row!["slowest order", format!("{slowest}; give your own with --settings")]);
    }
    let source =
        format!("for a source that cannot wait and has {clocks_per_sample} clocks per sample");
    match fifo_depth {
        Some(0) => {}
        Some(depth) => rows.push(row!["input FIFO", format!("{depth} samples, {source}")]),
        None => rows.push(row!["input FIFO", format!("no FIFO is enough {source}")]),
    }
    rows
}

fn stages(manifest: &Manifest) -> String {
    let mut rows =
        vec![row!["stage", "result", "bits", "peak gain", "latency", "words", "multipliers"]];
    for stage in &manifest.stages {
        let products =
            |(sample, twiddle)| format!("{} of {sample} × {twiddle} bits", stage.real_multipliers);
        rows.push(row![
            stage.name,
            stage.format,
            stage.width,
            format!("{:.2}", stage.peak_gain),
            stage.latency,
            stage.storage_words,
            stage.product_widths.map_or("none".to_owned(), products),
        ]);
    }
    table(&rows)
}

/// Of each transform that the core computes. The fused one has the two apart beside it.
fn operations(manifest: &Manifest, config: &Config) -> String {
    let counts = &manifest.operations;
    let lines = [
        (Transform::Fwft, "FWFT, as the paper counts", counts.fwft),
        (Transform::Fwft, "FWFT, trivial butterflies in full", counts.fwft_in_full),
        (Transform::Fwft, "FFT, then WHT", counts.fft_then_wht),
        (Transform::Dft, "FFT", counts.fft),
        (Transform::Wht, "WHT", counts.wht),
    ];
    let kinds = config.frame_kinds();
    let mut rows = vec![row![
        "real operations per forward frame, in software",
        "multiplications",
        "additions"
    ]];
    for (transform, algorithm, Operations { multiplications, additions }) in lines {
        if kinds.iter().any(|kind| kind.transform == transform) {
            rows.push(row![algorithm, multiplications, additions]);
        }
    }
    table(&rows)
}
