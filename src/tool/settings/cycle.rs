//! The settings of each frame in a stream, and where each frame lies in it.

use crate::config::FrameSettings;

/// A list of settings that frames use round and round.
#[derive(Clone, Debug)]
pub(crate) struct SettingsCycle {
    rows: Vec<FrameSettings>,
    pub input: Framing,
    pub output: Framing,
}

impl SettingsCycle {
    /// There must be at least one row.
    pub fn new(rows: Vec<FrameSettings>) -> Self {
        let input = Framing::new(rows.iter().map(FrameSettings::input_frame));
        let output = Framing::new(rows.iter().map(FrameSettings::output_frame));
        Self { rows, input, output }
    }

    pub fn rows(&self) -> &[FrameSettings] {
        &self.rows
    }

    /// Frames count from 0.
    pub fn of_frame(&self, frame: u64) -> FrameSettings {
        self.rows[(frame % self.rows.len() as u64) as usize]
    }
}

/// How the samples on one port fall into frames, whose lengths repeat.
#[derive(Clone, Debug)]
pub(crate) struct Framing {
    /// The first sample of each frame in one round, and then that of the next round.
    starts: Vec<u64>,
}

impl Framing {
    /// There must be at least one length.
    pub fn new(lengths: impl IntoIterator<Item = usize>) -> Self {
        let mut starts = vec![0];
        for length in lengths {
            starts.push(starts[starts.len() - 1] + length as u64);
        }
        Self { starts }
    }

    /// The frames and the samples in one round.
    fn round(&self) -> (u64, u64) {
        (self.starts.len() as u64 - 1, self.starts[self.starts.len() - 1])
    }

    /// The number of a frame's first sample.
    pub fn start(&self, frame: u64) -> u64 {
        let (frames, samples) = self.round();
        frame / frames * samples + self.starts[(frame % frames) as usize]
    }

    /// The numbers of all its samples.
    pub fn span(&self, frame: u64) -> std::ops::Range<u64> {
        self.start(frame)..self.start(frame + 1)
    }

    pub fn length(&self, frame: u64) -> u64 {
        self.start(frame + 1) - self.start(frame)
    }

    /// The frame that a sample is in, which is also the count of whole frames before that sample.
    pub fn frame_at(&self, sample: u64) -> u64 {
        let (frames, samples) = self.round();
        let begun = self.starts.partition_point(|&start| start <= sample % samples);
        sample / samples * frames + begun as u64 - 1
    }

    /// A sample's place in its frame.
    pub fn position(&self, sample: u64) -> u64 {
        sample - self.start(self.frame_at(sample))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_of_several_lengths_repeat() {
        let framing = Framing::new([3, 1, 2]);
        assert_eq!([0, 1, 2, 3, 4].map(|frame| framing.start(frame)), [0, 3, 4, 6, 9]);
        let places = (0..10).map(|sample| (framing.frame_at(sample), framing.position(sample)));
        let expected =
            [(0, 0), (0, 1), (0, 2), (1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2), (4, 0)];
        assert_eq!(places.collect::<Vec<_>>(), expected);
    }
}
