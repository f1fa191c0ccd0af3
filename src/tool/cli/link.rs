//! `fwft link`

use std::path::PathBuf;

use serde_json::json;

use super::console::{self, no_effect, print, print_json, row, shell_words, table, tell};
use super::core_args::CoreArguments;
use super::sweeping;
use crate::config::{Config, Interface, Options, Transform};
use crate::error::{Error, Result};
use crate::plan::resolve;
use crate::tool::link::{
    self, Channel, ChannelKind, Equaliser, Link, Modulation, Papr, Scheme, Simulation, Summary,
};
use crate::tool::no_effect::why_no_effect;
use crate::tool::report::Report;
use crate::tool::sweep::{self, SweepOptions};

const DEFAULT_SAMPLE_RATE_MHZ: f64 = 20.0;
/// Enough for a CCDF of 10⁻⁶ at 4096 points.
const MOST_PAPR_SAMPLES: u64 = 1 << 32;

/// Simulate WHT-OFDM or OFDM through the bit-true cores: bit error rate, EVM and PAPR
#[derive(clap::Args)]
#[command(
    after_help = "The bit-true curve is WHT-OFDM, or plain OFDM with --transform dft. The link
has a core for each direction. Without --cyclic-prefix, the prefix is as long as the channel.

Examples:
  fwft link -n 64 --modulation qpsk --channel awgn --ebn0 0..12 --bits 2000000 --report link.html
  fwft link -n 1024 -w 8 --modulation 16qam --channel pedestrian-b --ebn0 0..40:2",
    groups = sweeping::described_in_full(&[
        "modulation", "channel", "taps", "sample_rate", "equaliser", "ebn0", "bits", "back_off",
        "papr_frames", "seed",
    ])
)]
pub(super) struct Arguments {
    /// A generated folder, in place of a config file; flags override its options
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// The Gray-coded constellation
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    modulation: Modulation,
    /// The channel; one that fades is drawn anew for each frame [default: awgn]
    #[arg(long, value_enum, ignore_case = true)]
    channel: Option<ChannelKind>,
    /// Your own fading taps, each as its delay in samples and its mean power, such as 0:0,3:-4.5
    #[arg(long, value_name = "DELAY:DB,...", allow_hyphen_values = true)]
    taps: Option<String>,
    /// The sample rate, which turns a profile's delays into samples [default: 20]
    #[arg(long, value_name = "MHZ", value_parser = |text: &str| within(text, 0.001, 3000.0))]
    sample_rate: Option<f64>,
    /// The equaliser for a multipath channel [default: mmse]
    #[arg(long, alias = "equalizer", value_enum, ignore_case = true)]
    equaliser: Option<Equaliser>,
    /// Eb/N0 without the prefix's energy: a value, list or range such as 0..30:2
    #[arg(long, value_name = "DB", default_value = "0..12", allow_hyphen_values = true)]
    ebn0: String,
    /// Bits per point and curve, such as 2e6
    #[arg(long, value_name = "COUNT", default_value = "1e6", value_parser = |text: &str| within(text, 1.0, 1e13))]
    bits: f64,
    /// How far the RMS of each component into each core is below full scale
    #[arg(long, alias = "backoff", value_name = "DB", default_value_t = 15.0, value_parser = |text: &str| within(text, 0.0, 120.0))]
    back_off: f64,
    /// The BER at which losses and gains are read off
    #[arg(long, value_name = "BER", default_value = "1e-3", value_parser = |text: &str| within(text, 1e-12, 0.5))]
    target_ber: f64,
    /// Frames for the PAPR [default: 20000, and fewer above 512 points]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u64).range(1..=1_000_000_000))]
    papr_frames: Option<u64>,
    /// Seeds the bits, the channel and the noise
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Write the bit error rates as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write an HTML report with plots
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArguments,
    #[command(flatten)]
    sweep: SweepOptions,
}

fn within(text: &str, least: f64, most: f64) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| (least..=most).contains(number));
    number.ok_or_else(|| format!("expected a number from {least} to {most}"))
}

impl Arguments {
    pub fn run(mut self) -> Result<()> {
        self.core = self.core.with_folder(self.folder.take());
        let link = match self.sweep.merged_study()? {
            Some(stored) if self.core.is_empty() => stored,
            _ => self.link()?,
        };
        let simulation = Simulation::new(&link)?;
        let options = &simulation.options;
        let mut warnings = Vec::from_iter(prefix_warning(&link, options));
        warnings.iter().for_each(|warning| tell("warning", warning));
        let [csv, report] =
            sweeping::outputs([&self.csv, &self.report], &[], &self.core.files(), &self.sweep)?;
        let Some(outcomes) =
            sweeping::run(&self.sweep, &link, |job| simulation.job(job), self.json)?
        else {
            return Ok(());
        };
        let summary = Summary::new(&simulation, &outcomes, self.target_ber);
        let late_warnings = overflow_warning(&summary);
        late_warnings.iter().for_each(|warning| tell("warning", warning));
        warnings.extend(late_warnings);
        let page = page(&link, options, &summary, &warnings);

        if let Some(file) = csv {
            let records = summary.ber.iter().filter_map(|point| json!(point).as_object().cloned());
            file.keep_with(console::csv(&records.collect::<Vec<_>>()))?;
        }
        report.map_or(Ok(()), |file| file.keep_with(page.html()))?;
        if !self.json {
            return print(format!(
                "{}\n\n{}\n\n{}",
                page.title,
                table(&page.table),
                page.findings.join("\n")
            ));
        }
        let mut result = json!(summary);
        result["format_version"] = 1.into();
        result["size"] = options.size.into();
        result["transform"] = json!(options.transform);
        result["cyclic_prefix"] = options.cyclic_prefix.into();
        result["modulation"] = json!(link.modulation);
        result["channel"] = json!(link.channel);
        result["equaliser"] = json!(link.equaliser);
        result["back_off_db"] = link.back_off_db.into();
        result["seed"] = link.seed.into();
        result["warnings"] = warnings.into();
        print_json(&result)
    }

    fn link(&self) -> Result<Link> {
        let sample_rate = self.sample_rate.unwrap_or(DEFAULT_SAMPLE_RATE_MHZ);
        let channel = Channel::new(self.channel, self.taps.as_deref(), sample_rate)?;
        let (mut options, given) = (self.core.base()?, self.core.given());
        given.iter().try_for_each(|(key, value)| options.set(key, value))?;
        Scheme::all_for(options.transform)?;
        (options.inverse, options.interface) = (false, Interface::Axis);
        let config = resolve(&options)?;
        let lanes = config.lanes;
        // A config file holds every option, so a 0 there is only the default. A flag asks for it.
        let is_asked = given.iter().any(|(key, _)| *key == "cyclic-prefix");
        let picks_prefix = options.cyclic_prefix == 0 && !is_asked && channel.spread() > 0;
        self.note_ignored(&config, &channel, picks_prefix);
        if picks_prefix {
            let prefix = channel.spread().next_multiple_of(lanes).min(options.size - lanes);
            tell("note", format!("taking --cyclic-prefix {prefix} for this channel"));
            options.cyclic_prefix = prefix;
        }
        let ebn0_db = sweep::numbers("ebn0", &self.ebn0, 1000)?;
        if let Some(level) = ebn0_db.iter().find(|level| level.abs() > 200.0) {
            return Err(Error::input(
                format!("--ebn0 cannot be {level:?}"),
                "--ebn0 is from -200 to 200 dB",
            ));
        }
        let size = options.size as u64;
        let frames = (self.bits as u64).div_ceil(size * u64::from(self.modulation.bits())).max(2);
        let papr_frames = self.papr_frames.unwrap_or((10_240_000 / size).clamp(1000, 20_000));
        if self.sweep.stored_study::<Link>().is_none() {
            sweep::check_frames("papr-frames", papr_frames, options.size, MOST_PAPR_SAMPLES)?;
        }
        Ok(Link {
            core: options.to_toml(),
            modulation: self.modulation,
            channel,
            equaliser: self.equaliser.unwrap_or_default(),
            ebn0_db,
            back_off_db: self.back_off,
            frames,
            papr_frames,
            chunks: Link::chunks_for(frames * size),
            seed: self.seed,
        })
    }

    /// Names each flag that cannot change the result.
    fn note_ignored(&self, config: &Config, channel: &Channel, picks_prefix: bool) {
        for (key, _) in self.core.given() {
            // A prefix that the link picks is a whole number of beats.
            let sets_prefix = picks_prefix && ["lanes", "clocks-per-sample"].contains(&key);
            let reason = link::why_ignored(key).filter(|_| !sets_prefix);
            reason.or_else(|| why_no_effect(config, key)).inspect(|why| no_effect(key, why));
        }
        if self.sample_rate.is_some() && !channel.is_profile() {
            no_effect("sample-rate", "only the ITU channels have delays to turn into samples");
        }
        if self.equaliser.is_some() && channel.spread() == 0 {
            no_effect("equaliser", "the receiver divides by the one gain of a flat channel");
        }
    }
}

fn prefix_warning(link: &Link, options: &Options) -> Option<String> {
    let (prefix, spread) = (options.cyclic_prefix, link.channel.spread());
    (prefix < spread).then(|| {
        format!(
            "the prefix of {prefix} samples is shorter than the channel's {spread}, so frames interfere"
        )
    })
}

fn overflow_warning(summary: &Summary) -> Option<String> {
    let frames: u64 = summary.ber.iter().map(|point| point.overflowed_frames).sum();
    (frames > 0).then(|| {
        format!("a core overflowed in {frames} frames; give more --back-off or --guard-bits")
    })
}

fn page(link: &Link, options: &Options, summary: &Summary, warnings: &[String]) -> Report {
    let is_flat = link.channel.spread() == 0;
    let receiver = match (is_flat, link.equaliser) {
        _ if options.transform == Transform::Dft => "dft, and a division by each subcarrier's gain",
        (true, _) => "the fused forward core",
        (false, Equaliser::Mmse) => "dft, MMSE equaliser, wht",
        (false, Equaliser::Zf) => "dft, zero-forcing equaliser, wht",
    };
    let taps = link
        .channel
        .taps
        .iter()
        .map(|tap| format!("{}:{:.1}", tap.delay, 10.0 * tap.power.log10()));
    Report {
        title: format!(
            "{} on {} subcarriers over {}",
            link.modulation.name(),
            options.size,
            link.channel.describe()
        ),
        warnings: warnings.to_vec(),
        findings: findings(link, summary),
        commands: Vec::new(),
        made_by: console::command_line(),
        figures: link::figures(summary),
        table_title: "Bit error rate, with its 95% interval",
        table: ber_table(summary),
        settings: vec![
            ("cores", shell_words(options.arguments())),
            (
                "transmitter",
                format!(
                    "the inverse {} core, with a prefix of {} samples",
                    options.transform, options.cyclic_prefix
                ),
            ),
            ("receiver", format!("{receiver}, with perfect knowledge of the channel")),
            ("taps, delay:dB", taps.collect::<Vec<_>>().join(", ")),
            ("bits per point", summary.ber.first().map_or(0, |point| point.bits).to_string()),
            ("Eb/N0", "leaves out the prefix's energy".to_owned()),
            ("seed", link.seed.to_string()),
        ],
    }
}

fn ber_table(summary: &Summary) -> Vec<Vec<String>> {
    let mut rows = vec![row!["Eb/N0, dB", "OFDM, theory"]];
    for point in summary.curve(Scheme::Ofdm) {
        rows.push(row![
            point.ebn0_db,
            point.theory.map_or("-".to_owned(), |rate| format!("{rate:.2e}"))
        ]);
    }
    for scheme in summary.schemes {
        rows[0].push(scheme.name().to_owned());
        for (row, point) in rows[1..].iter_mut().zip(summary.curve(scheme)) {
            row.push(match point.is_bound {
                true => format!("< {:.1e}", point.ber),
                false => {
                    format!("{:.2e} ({:.2e} to {:.2e})", point.ber, point.ber_low, point.ber_high)
                }
            });
        }
    }
    rows[0].push("bit-true EVM, dB".to_owned());
    let evm = summary.curve(summary.bit_true()).map(|point| format!("{:.1}", point.evm_db));
    rows[1..].iter_mut().zip(evm).for_each(|(row, evm)| row.push(evm));
    rows
}

/// Why the distance between two curves cannot be read off at the target BER.
fn no_crossing(summary: &Summary, schemes: [Scheme; 2]) -> String {
    let scheme = schemes.into_iter().find(|&scheme| summary.crossing(scheme).is_none());
    let (scheme, target) = (scheme.unwrap_or(schemes[0]), summary.target_ber);
    let rates = summary.curve(scheme).filter(|point| !point.is_bound).map(|point| point.ber);
    let reason = if rates.clone().all(|rate| rate < target) {
        "shows no BER above it; start --ebn0 lower".to_owned()
    } else if summary.curve(scheme).any(|point| point.is_bound) {
        "passes it with too few errors; give finer --ebn0 steps or more --bits".to_owned()
    } else {
        let least = rates.fold(1.0, f64::min);
        format!("falls no lower than {least:.1e}; unless that is its floor, end --ebn0 higher")
    };
    format!("unknown, as the curve of {} {reason}", scheme.name())
}

fn papr_finding(summary: &Summary) -> String {
    let level = |papr: &Papr| Some(format!("{:.1} dB for {}", papr.papr_db?, papr.scheme.name()));
    let Some(levels) = summary.papr.iter().map(level).collect::<Option<Vec<_>>>() else {
        return "The PAPR needs at least 1000 --papr-frames.".to_owned();
    };
    let doubt = match summary.papr.iter().any(|papr| papr.frames < 10_000) {
        true => " That is rough, as fewer than 10 frames lie above it; raise --papr-frames.",
        false => "",
    };
    format!("One frame in 1000 has a PAPR above {}.{doubt}", levels.join("; "))
}

fn findings(link: &Link, summary: &Summary) -> Vec<String> {
    let decibels = |value: f64| format!("{:.2} dB", (value * 100.0).round() / 100.0 + 0.0);
    let distance = |value: Option<f64>, schemes: [Scheme; 2]| {
        value.map_or_else(|| no_crossing(summary, schemes), decibels)
    };
    let (rate, bit_true) = (summary.target_ber, summary.bit_true());
    let mut findings = vec![
        format!(
            "The fixed-point loss at a BER of {rate:e} is {}.",
            distance(summary.fixed_point_loss_db, [bit_true.in_floating_point(), bit_true])
        ),
        format!(
            "The gain of WHT-OFDM over OFDM at a BER of {rate:e} is {}.",
            distance(summary.gain_over_ofdm_db, [Scheme::WhtOfdm, Scheme::Ofdm])
        ),
        format!(
            "With {} dB of back-off into each core, the EVM of the cores alone is {}.",
            link.back_off_db,
            summary.core_evm_db.map_or("zero".to_owned(), decibels)
        ),
        papr_finding(summary),
    ];
    let has_wht_core = bit_true == Scheme::WhtOfdmFixed && link.channel.spread() > 0;
    if has_wht_core && link.equaliser == Equaliser::Zf {
        let remark = "The wht core's input clips the noise that zero-forcing amplifies in a deep fade, so the bit-true link can beat floating point.";
        findings.push(remark.to_owned());
    }
    findings
}
