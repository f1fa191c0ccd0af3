//! How a real product is spread over DSP blocks, as `fwft_real_product` builds it.

use crate::device::Fpga;

/// The widest sample and twiddle that one tile takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ports {
    pub sample: u32,
    pub twiddle: u32,
}

/// The widths of an operand's slices. Each but the top one spends a bit on a sign of 0.
fn slices(width: u32, port: u32) -> impl Iterator<Item = u32> + Clone {
    let lower = (width - 2) / (port - 1);
    (0..lower).map(move |_| port).chain([width - lower * (port - 1)])
}

impl Ports {
    /// Wide enough for these operands even if they are negated or added to, so that synthesis gets
    /// each product whole.
    pub fn for_whole(sample_width: u32, twiddle_width: u32) -> Self {
        Self { sample: sample_width + 1, twiddle: twiddle_width + 1 }
    }

    /// An FPGA's ports, whichever way round takes fewer tiles.
    pub fn best_for(fpga: &Fpga, sample_width: u32, twiddle_width: u32) -> Self {
        let [wide, narrow] = fpga.dsp_block.ports;
        let ways = [Self { sample: wide, twiddle: narrow }, Self { sample: narrow, twiddle: wide }];
        let [usual, crossed] = ways.map(|way| way.tiles(sample_width, twiddle_width).count());
        ways[usize::from(crossed < usual)]
    }

    /// The widths of each tile's two operands.
    pub fn tiles(self, sample_width: u32, twiddle_width: u32) -> impl Iterator<Item = (u32, u32)> {
        let samples = slices(sample_width, self.sample);
        slices(twiddle_width, self.twiddle)
            .flat_map(move |twiddle| samples.clone().map(move |sample| (sample, twiddle)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::Device;

    #[test]
    fn the_wider_operand_takes_the_wider_port() {
        let tiles = |device: Device, sample, twiddle| {
            Ports::best_for(device.fpga().unwrap(), sample, twiddle)
                .tiles(sample, twiddle)
                .collect::<Vec<_>>()
        };
        assert_eq!(tiles(Device::Xc7, 25, 18), [(25, 18)]);
        assert_eq!(tiles(Device::Xc7, 18, 25), [(18, 25)]);
        assert_eq!(tiles(Device::Xc7, 21, 19), [(21, 18), (21, 2)]);
        assert_eq!(tiles(Device::Xc7, 30, 20), [(18, 20), (13, 20)]);
        assert_eq!(tiles(Device::Ultrascale, 27, 18), [(27, 18)]);
        assert_eq!(tiles(Device::Ice40, 16, 18), [(16, 16), (16, 3)]);
    }
}
