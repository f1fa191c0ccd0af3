//! What a file's tlast means for a core's frames.

use super::port::Port;
use crate::tool::settings::Framing;

/// Follows the packets of a file, and mends them where the core would.
#[derive(Default)]
pub(crate) struct Packets {
    /// The present frame, and the samples that it has.
    frame: u64,
    position: u64,
    /// Whether a sample of the present beat had tlast.
    ends_with_beat: bool,
    /// Whether the present packet has outlasted a frame.
    is_long: bool,
    short_count: u64,
    long_count: u64,
    /// The frame of the first packet of a wrong length.
    first_mended: Option<u64>,
    /// The zeros that were added, less the samples that were dropped.
    pub growth: i64,
    /// What is wrong with the first tlast that is out of place, where nothing mends it.
    misplaced: Option<String>,
}

impl Packets {
    /// Takes the tlast of each of the last `samples`. If the port realigns, it pads or cuts those.
    pub fn take<T: Copy + Default>(
        &mut self,
        samples: &mut Vec<T>,
        lasts: &[bool],
        port: Port,
        framing: &Framing,
    ) {
        let fresh = samples.split_off(samples.len() - lasts.len());
        for (sample, &is_last) in fresh.into_iter().zip(lasts) {
            if self.position == framing.length(self.frame) && !port.realigns {
                (self.frame, self.position, self.is_long) = (self.frame + 1, 0, true);
            }
            let length = framing.length(self.frame);
            self.position += 1;
            if self.position <= length {
                samples.push(sample);
            } else {
                self.growth -= 1;
                self.long_count += u64::from(!std::mem::replace(&mut self.is_long, true));
                self.first_mended.get_or_insert(self.frame);
            }
            self.ends_with_beat |= is_last;
            if self.ends_with_beat && self.position.is_multiple_of(port.lanes as u64) {
                samples.resize(samples.len() + self.end_packet(length, port), T::default());
            }
        }
    }

    /// Gives the number of zeros that complete the frame.
    fn end_packet(&mut self, length: u64, port: Port) -> usize {
        let Self { frame, position, is_long, .. } = *self;
        let missing = length.saturating_sub(position);
        (self.ends_with_beat, self.is_long) = (false, false);
        if missing > 0 && !port.realigns {
            self.misplaced.get_or_insert_with(|| {
                format!("tlast comes after {position} of the {length} samples of frame {frame}")
            });
            return 0;
        }
        // An input's packet may hold several frames, as a DMA's does.
        if is_long && port.is_output {
            self.misplaced.get_or_insert_with(|| format!("frame {} ends without tlast", frame - 1));
        } else if missing > 0 {
            self.short_count += 1;
            self.growth += missing as i64;
            self.first_mended.get_or_insert(frame);
        }
        (self.frame, self.position) = (frame + 1, 0);
        missing as usize
    }

    pub fn warning(&self, port: Port) -> Option<String> {
        let Self { short_count, long_count, .. } = self;
        let mended = self.first_mended.map(|frame| {
            format!(
                "as --tlast realign does, {short_count} short packets were padded with zeros and \
                 {long_count} long ones were cut, from frame {frame} on"
            )
        });
        let otherwise = match port.is_output {
            true => "if not, beats were lost or added, or this is another core's output",
            false => "to make a frame of each packet, use a core with --tlast realign",
        };
        mended.or(self.misplaced.as_ref().map(|fault| {
            format!(
                "{fault}, and frames were counted from the first sample; if the file starts inside \
                 a frame, remove its rows up to the first with tlast; {otherwise}"
            )
        }))
    }
}
