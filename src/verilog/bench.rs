//! The self-checking bench of a generated core, and the probe that co-simulation builds on.

use std::mem::replace;

use askama::Template;
use rand::RngExt;

use super::file::{File, render};
use super::outline::Outline;
use crate::error::Result;
use crate::hdl::{Literal, pack_beat};
use crate::model::{BitTrueModel, Tag, tag_bytes};
use crate::numeric::Sample;
use crate::numeric::signal::Source;
use crate::plan::Plan;

/// The bench has frames of noise until it has this many samples, and at least one.
const NOISE_SAMPLES: usize = 256;

/// A signal inside a core, by its hierarchical name.
#[derive(Clone, Debug)]
pub(crate) struct Tap {
    pub path: String,
    pub bits: usize,
}

impl Tap {
    pub fn bytes(&self) -> usize {
        self.bits.div_ceil(8)
    }
}

/// The module `TOP_probe`, which has the same ports for either interface.
#[derive(Template)]
#[template(path = "probe.v", escape = "none")]
pub(crate) struct Probe<'a> {
    pub core: &'a Outline<'a>,
    /// If there are any, `out_data` has these in place of the core's data, each in whole bytes.
    pub taps: &'a [Tap],
}

impl Probe<'_> {
    pub fn out_bits(&self) -> usize {
        match self.taps {
            [] => self.core.out_port_bits,
            taps => taps.iter().map(|tap| 8 * tap.bytes()).sum(),
        }
    }

    /// Each tap, with its lowest bit in `out_data`.
    fn placed_taps(&self) -> impl Iterator<Item = (&Tap, usize)> {
        self.taps.iter().scan(0, |next, tap| Some((tap, replace(next, *next + 8 * tap.bytes()))))
    }
}

#[derive(Template)]
#[template(path = "bench.v", escape = "none")]
struct Bench<'a> {
    core: &'a Outline<'a>,
    stimulus: &'a [Literal],
    expected: &'a [(Literal, Literal, Literal)],
}

#[derive(Template)]
#[template(path = "vectors.v", escape = "none")]
struct Vectors<'a> {
    core: &'a Outline<'a>,
    stimulus: &'a [Literal],
    expected: &'a [(Literal, Literal, Literal)],
}

pub(super) fn files(plan: &Plan, core: &Outline) -> Result<Vec<File>> {
    let (config, arithmetic) = (plan.config(), &plan.arithmetic);
    let mut source = Source::new(1);
    let mut frames = vec![source.codes(config.input_prefix(), arithmetic.input)];
    frames[0].extend(arithmetic.worst_frame(arithmetic.passes.len() - 1));
    for _ in 0..NOISE_SAMPLES.div_ceil(config.size) {
        let codes = source.codes(config.input_frame(), arithmetic.input);
        // Integers alone, so that the vectors are the same on every platform.
        frames.push(codes.iter().map(|code| code / 4).collect());
    }

    let mut model = BitTrueModel::new(arithmetic);
    let indices = config.output_indices();
    let (mut stimulus, mut expected) = (Vec::new(), Vec::new());
    for frame in &frames {
        let mut output = vec![Sample::ZERO; config.output_frame()];
        let overflowed = model.transform(frame, &mut output)?;
        let tag: Tag = source.random.random();
        stimulus.extend(frame.chunks(config.lanes).enumerate().map(|(number, beat)| {
            let mut bytes = Vec::new();
            pack_beat(beat, core.in_port_width, &mut bytes);
            let offered = if number == 0 { tag } else { tag.map(|word| !word) };
            bytes.extend(tag_bytes(offered, config.user_width));
            Literal::Bus { bits: core.stimulus_bits(), bytes }
        }));
        for (beat, position) in output.chunks(config.lanes).zip((0..).step_by(config.lanes)) {
            let last = position + config.lanes == output.len();
            let mut bytes = Vec::new();
            for field in core.tuser.fields() {
                let value = match field.name {
                    "overflow" => [u64::from(last && overflowed), 0, 0, 0],
                    "index" => [indices[position] as u64, 0, 0, 0],
                    "exponent" => [model.exponent() as u64, 0, 0, 0],
                    "user" => tag,
                    other => unreachable!("the bench has no value for `{other}` in m_axis_tuser"),
                };
                bytes.resize(field.end().div_ceil(8) as usize, 0);
                for (bit, place) in (field.lsb as usize..field.end() as usize).enumerate() {
                    bytes[place / 8] |= ((value[bit / 64] >> (bit % 64) & 1) as u8) << (place % 8);
                }
            }
            let user = Literal::Bus { bits: core.user_bits as usize, bytes };
            let data = Literal::beat(beat, core.out_port_width);
            expected.push((Literal::word(1, last.into()), user, data));
        }
    }
    let (stimulus, expected) = (&stimulus[..], &expected[..]);
    let file = |module: &str, text| File { path: format!("tb/{}_{module}.v", core.top), text };
    Ok(vec![
        file("tb", render(&Bench { core, stimulus, expected })),
        file("probe", render(&Probe { core, taps: &[] })),
        file("vectors", render(&Vectors { core, stimulus, expected })),
    ])
}
