//! What an in-place core makes of one frame: its program, run through the models of its steps.

use crate::config::{Config, FrameSettings, scatter_bits};
use crate::fields::Field;
use crate::numeric::{BLOCK_HEADROOM, Sample, TwiddleTable, spare_sign_bits};
use crate::plan::{Engine, Plan, Row, Stage, stored_order};
use crate::steps::parts::{Compute, Model};

/// A frame as it leaves.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub samples: Vec<Sample>,
    pub indices: Vec<usize>,
    pub overflowed: bool,
    pub exponent: i32,
}

#[derive(Clone, Debug)]
pub(super) struct FrameModel {
    config: Config,
    output_width: u32,
    table: TwiddleTable,
    butterfly: Vec<Compute>,
    output: Vec<Compute>,
    /// Where the output stage finds how far to normalise a frame.
    output_shift: Field,
}

fn computes(stage: &Stage) -> Vec<Compute> {
    let compute = |model| match model {
        Model::Computes(compute) => Some(compute),
        Model::Unchanged => None,
        Model::Replays { .. } => unreachable!("the unloader adds an in-place core's prefix"),
    };
    stage.steps().filter_map(|step| compute(step.model())).collect()
}

/// Runs a stream through some steps, and says whether anything overflowed.
fn run(steps: &[Compute], stream: &mut Vec<Sample>, twiddles: &[Sample], side: u32) -> bool {
    steps.iter().fold(false, |any, step| step.on_whole(stream, twiddles, side) | any)
}

impl FrameModel {
    pub fn new(plan: &Plan, engine: &Engine) -> Self {
        Self {
            config: plan.config().clone(),
            output_width: plan.arithmetic.output.width(),
            table: TwiddleTable::new(engine.angle_bits(), plan.config().twiddle_bits()),
            butterfly: computes(&engine.butterfly),
            output: computes(&plan.output),
            output_shift: plan.output.sideband.field("shift"),
        }
    }

    /// `input` is a whole frame, without its prefix.
    pub fn transform(&self, engine: &Engine, settings: FrameSettings, input: &[Sample]) -> Frame {
        let (config, size) = (self.config.for_frame(settings), settings.size);
        let order = stored_order(&config);
        let index = |position, is_transform_side| {
            if is_transform_side { scatter_bits(position, &order) } else { position }
        };
        let mut words = vec![Sample::ZERO; size];
        for (position, sample) in input.iter().enumerate() {
            words[index(position, config.inverse)] = sample * (1 << engine.load_shift);
        }

        let block = config.has_block_scaling();
        let shift_of =
            |words: &[Sample]| spare_sign_bits(words, engine.word.width()).filter(|_| block);
        let mut exponent = config.width as i32 - self.output_width as i32;
        let mut overflowed = false;
        for row in &engine.program(settings).rows {
            let shift = shift_of(&words).unwrap_or(0);
            exponent += BLOCK_HEADROOM - shift as i32;
            overflowed |=
                self.pass(&mut words, row, row.sideband(shift), &config, engine.angle_bits());
        }
        let shift = shift_of(&words);
        let side = self.output_shift.holding(shift.unwrap_or(0).into()) as u32;
        overflowed |= run(&self.output, &mut words, &[], side);

        let skipped = config.rotation() - config.output_prefix();
        let word = |position| words[index((skipped + position) % size, !config.inverse)];
        Frame {
            samples: (0..config.output_frame()).map(word).collect(),
            indices: config.output_indices(),
            overflowed: overflowed && !block,
            exponent: shift.map_or(0, |shift| exponent - shift as i32),
        }
    }

    fn pass(
        &self,
        words: &mut [Sample],
        row: &Row,
        side: u32,
        config: &Config,
        angle_bits: u32,
    ) -> bool {
        let counts = 0..row.elements(words.len());
        let written = counts.clone().map(|count| row.index(count, row.write_reversed));
        let twiddle = |index| {
            let root = self.table.root(row.angle(index, config.rotation(), angle_bits), angle_bits);
            if config.inverse { root.conj() } else { root }
        };
        let twiddles: Vec<Sample> = written.clone().map(twiddle).collect();
        let mut stream = counts.map(|count| words[row.index(count, row.read_reversed)]).collect();
        let overflowed = run(&self.butterfly, &mut stream, &twiddles, side);
        written.zip(stream).for_each(|(index, result)| words[index] = result);
        overflowed
    }
}
