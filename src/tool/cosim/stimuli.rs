//! The frames that `verify` sends.

use rand::RngExt;

use crate::config::FrameSettings;
use crate::numeric::signal::{DEFAULT_LEVEL_DBFS, Source, rms_at};
use crate::numeric::{Arithmetic, Format, Sample};
use crate::tool::signal;

/// Enough to measure the SQNR to about 0.1 dB.
const GAUSSIAN_SAMPLES: usize = 16384;
/// Small cores get more frames of each random kind, up to this many samples.
const RANDOM_SAMPLES: usize = 512;

pub(super) const GAUSSIAN: &str = "Gaussian noise";
pub(super) const USER_FILE: &str = "the user's file";

/// An input frame as the port carries it, and what kind it is.
#[derive(Clone, Debug)]
pub(super) struct Stimulus {
    pub kind: &'static str,
    pub settings: FrameSettings,
    pub samples: Vec<Sample>,
}

pub(super) struct Stimuli<'a> {
    arithmetic: &'a Arithmetic,
    pub source: Source,
}

impl<'a> Stimuli<'a> {
    pub fn new(arithmetic: &'a Arithmetic, seed: u64) -> Self {
        Self { arithmetic, source: Source::new(seed) }
    }

    /// Adds the cyclic prefix. It is random, since a forward core must discard it.
    fn frame(&mut self, kind: &'static str, body: Vec<Sample>) -> Stimulus {
        let mut samples =
            self.source.codes(self.arithmetic.config.input_prefix(), self.arithmetic.input);
        samples.extend(body);
        Stimulus { kind, settings: self.arithmetic.config.settings(), samples }
    }

    pub fn gaussian(&mut self) -> Stimulus {
        let Arithmetic { config, input, .. } = self.arithmetic;
        let noise = self.source.gaussian(config.size, rms_at(DEFAULT_LEVEL_DBFS, *input));
        self.frame(GAUSSIAN, signal::quantise(&noise, *input))
    }

    pub fn gaussian_frames(&mut self) -> Vec<Stimulus> {
        (0..GAUSSIAN_SAMPLES.div_ceil(self.arithmetic.config.size))
            .map(|_| self.gaussian())
            .collect()
    }

    /// Uniform noise at a random level. Tiny values provoke rounding ties, and large ones overflow.
    pub fn noise(&mut self) -> Stimulus {
        let Arithmetic { config, input, .. } = self.arithmetic;
        let any = self.source.random.random_range(0..config.width);
        let headroom_bits =
            [0, 1, 2, 3, config.width - 2, any][self.source.random.random_range(0..6)];
        let codes =
            self.source.codes(config.size, Format { fraction: -(headroom_bits as i32), ..*input });
        self.frame("uniform noise", codes)
    }

    /// Each component is the largest or the smallest code, at random.
    pub fn corners(&mut self) -> Stimulus {
        let Arithmetic { config, input, .. } = self.arithmetic;
        let mut extreme = || {
            if self.source.random.random() { input.largest_code() } else { input.smallest_code() }
        };
        let corners = (0..config.size).map(|_| Sample::new(extreme(), extreme())).collect();
        self.frame("random full-scale values", corners)
    }

    /// The frame that drives the output highest.
    pub fn worst_case(&mut self) -> Stimulus {
        self.frame("the worst case", self.arithmetic.worst_frame(self.arithmetic.passes.len() - 1))
    }

    /// Frames whose exponent is hard to get right. The quietest have only 0 and −1, and so no bit
    /// but the sign. Then each count of redundant sign bits is set by one component alone, just
    /// above and just below a power of two, with each sign, in the first, the last and any sample.
    pub fn levels(&mut self) -> Vec<Stimulus> {
        let (size, width) = (self.arithmetic.config.size, self.arithmetic.config.width);
        let mut bodies = vec![vec![Sample::new(-1, -1); size], vec![Sample::new(0, -1); size]];
        let random = &mut self.source.random;
        for _ in 0..2 {
            let mut sign = || -i64::from(random.random::<bool>());
            bodies.push((0..size).map(|_| Sample::new(sign(), sign())).collect());
        }
        let peaks = (0..width - 1).flat_map(|bit| {
            let (lowest, highest) = (1 << bit, (2 << bit) - 1);
            if bit % 2 == 0 { [lowest, !highest] } else { [highest, !lowest] }
        });
        for (number, peak) in [-1, -1, -1].into_iter().chain(peaks).enumerate() {
            let mut body = vec![Sample::ZERO; size];
            let sample = &mut body[[0, size - 1, random.random_range(0..size)][number % 3]];
            *(if random.random() { &mut sample.re } else { &mut sample.im }) = peak;
            bodies.push(body);
        }
        bodies.into_iter().map(|body| self.frame("a frame at the edge of a level", body)).collect()
    }

    /// The directed test frames, then some frames of QAM, full-scale values and uniform noise.
    pub fn directed(&mut self) -> Vec<Stimulus> {
        let Arithmetic { config, input, passes, .. } = self.arithmetic;
        let (size, high, low) = (config.size, input.largest_code(), input.smallest_code());
        let zeros = vec![Sample::ZERO; size];
        let mut bodies = Vec::new();
        // One impulse per index bit exposes any error in the input or output order.
        for position in (0..config.size_bits()).map(|bit| 1 << bit).chain([0, size - 1]) {
            let mut body = zeros.clone();
            body[position] = Sample::new(high, low / 2);
            bodies.push(("an impulse", body));
        }
        bodies.push(("DC", vec![Sample::new(high / size as i64 + 1, -1); size]));
        for (cycles, amplitude) in
            [(1.0, 0.9), (size as f64 / 4.0 + 1.0, 0.25), (size as f64 / 3.0, 0.5)]
        {
            bodies.push((
                "a tone",
                signal::quantise(&signal::tone(size, cycles, amplitude * high as f64), *input),
            ));
        }
        for (re, im) in [(high, high), (high, low), (low, high), (low, low)] {
            bodies.push(("full-scale DC", vec![Sample::new(re, im); size]));
        }
        // The zeros after the worst cases expose an overflow flag that leaks into the next frame.
        for stage in 0..passes.len() {
            let worst = self.arithmetic.worst_frame(stage);
            let opposite = worst.iter().map(|sample| Sample::new(!sample.re, !sample.im)).collect();
            let rotated = worst.iter().map(|sample| Sample::new(!sample.im, sample.re)).collect();
            bodies.extend([worst, opposite, rotated].map(|body| ("a stage's worst case", body)));
            bodies.push(("zeros", zeros.clone()));
        }
        let mut frames: Vec<Stimulus> =
            bodies.into_iter().map(|(kind, body)| self.frame(kind, body)).collect();

        for _ in 0..RANDOM_SAMPLES.div_ceil(size) {
            let symbols = self.source.qam(size, rms_at(DEFAULT_LEVEL_DBFS, *input), 4);
            frames.push(self.frame("16-QAM", signal::quantise(&symbols, *input)));
            frames.extend([self.corners(), self.noise(), self.noise(), self.noise()]);
        }
        frames
    }
}
