//! The steps that turn one layout into another with the least possible delay.

use crate::config::{Config, Memory, position_of};
use crate::plan::chain::Chain;
use crate::steps::commutator::Commutator;
use crate::steps::frame_buffer::FrameBuffer;
use crate::steps::parts::logic_delay::SATURATION;
use crate::steps::parts::{DEEPEST_INFERRED_RAM, LUT_RAM_WORDS, Permutation};
use crate::steps::reorder_delay::ReorderDelay;
use crate::steps::reorder_lanes::ReorderLanes;
use crate::steps::reorder_ram::ReorderRam;

fn permutation(from: &[u32], to: &[u32]) -> Permutation {
    Permutation(to.iter().map(|&bit| position_of(from, bit)).collect())
}

/// The least delay of any circuit that turns one layout into the other.
pub(super) fn delay_between(from: &[u32], to: &[u32], lanes: usize) -> usize {
    permutation(from, to).least_delay(lanes)
}

/// Appends steps that turn one layout into the other, with that least delay.
///
/// A frame buffer goes in at the start of the chain, and does what it can of the reordering there.
pub(super) fn reorder(chain: &mut Chain, from: &[u32], to: &[u32], config: &Config) {
    let (lane_bits, bus, memory) = (config.lane_bits(), chain.same_bus(), config.memory);
    let mut layout = from.to_vec();
    let swaps = swaps(&mut layout, to, lane_bits);
    let has_radix_4 = config.device.profile().has_six_input_luts();
    let mut rest = &swaps[..];
    // Splits off the swaps at the front that involve no lane bit, as bits of a beat number.
    let take_run = |rest: &mut &[(u32, u32)]| -> Vec<(u32, u32)> {
        let run;
        (run, *rest) = rest.split_at(rest.iter().take_while(|swap| swap.1 >= lane_bits).count());
        run.iter().map(|&(high, low)| (high - lane_bits, low - lane_bits)).collect()
    };
    let ram = |bits: u32, run: Vec<(u32, u32)>| {
        let mut beats = Permutation((0..bits).collect());
        run.into_iter().for_each(|(high, low)| beats.0.swap(high as usize, low as usize));
        let output_register = config.has_ram_instances() && 1 << bits > DEEPEST_INFERRED_RAM;
        ReorderRam { bus, beats, memory, output_register }
    };
    if config.has_frame_buffer() && chain.latency == 0 {
        let ram = ram(config.beats().ilog2(), take_run(&mut rest));
        chain.push("frame_buffer", FrameBuffer(ram));
    }
    while let Some(&(high, low)) = rest.first() {
        if low < lane_bits {
            let mut swapped = vec![(high, low)];
            // Six-input LUTs switch four lanes for the price of two.
            swapped.extend(rest.get(1).filter(|&&(next_high, next_low)| {
                has_radix_4
                    && next_low < lane_bits
                    && next_low != low
                    && next_high.abs_diff(high) == 1
            }));
            rest = &rest[swapped.len()..];
            push_commutator(chain, swapped, config);
            continue;
        }
        let run = take_run(&mut rest);
        let bits = run.iter().map(|(high, _)| high + 1).max().unwrap_or(0);
        // A smaller RAM is no cheaper than the registers of delay lines.
        if matches!(memory, Memory::Auto | Memory::Block) && 1 << bits >= LUT_RAM_WORDS {
            if config.has_ram_instances() {
                // At this core's clock rate, no adder has time to reach a RAM's write port.
                chain.register_beyond(SATURATION);
            }
            chain.push(&format!("reorder_{}_beats", 1 << bits), ram(bits, run));
        } else {
            for (high, low) in run {
                let name = format!("swap_beat_bits_{low}_and_{high}");
                chain.push(&name, ReorderDelay { bus, high, low, memory });
            }
        }
    }
    if layout != to {
        let permutation = permutation(&layout, &to[..lane_bits as usize]);
        chain.push("reorder_lanes", ReorderLanes { bus, permutation });
    }
}

/// `swapped` has one or two pairs of a beat bit and a lane bit, as bits of a position.
fn push_commutator(chain: &mut Chain, mut swapped: Vec<(u32, u32)>, config: &Config) {
    swapped.sort_unstable();
    let beat_bit = swapped[0].0 - config.lane_bits();
    let lane_bits: Vec<u32> = swapped.iter().map(|&(_, lane_bit)| lane_bit).collect();
    let name = match lane_bits[..] {
        [lane_bit] => format!("swap_lane_bit{lane_bit}_with_beat_bit{beat_bit}"),
        _ => format!("swap_lane_bits_with_beat_bits_{beat_bit}_and_{}", beat_bit + 1),
    };
    let (bus, memory) = (chain.same_bus(), config.memory);
    chain.push(&name, Commutator { bus, lane_bits, beat_bit, memory });
}

/// Swaps (high, low) of position bits, applied to `layout`, after which only lane bits differ
/// from `to`.
fn swaps(layout: &mut [u32], to: &[u32], lane_bits: u32) -> Vec<(u32, u32)> {
    let beats = |bit: u32| (1usize << bit) >> lane_bits;
    let mut swaps: Vec<(u32, u32)> = Vec::new();
    loop {
        let remaining = delay_between(layout, to, 1 << lane_bits);
        let after_commutator = swaps.last().is_none_or(|&(_, low)| low < lane_bits);
        let candidates =
            (lane_bits..to.len() as u32).flat_map(|high| (0..high).map(move |low| (high, low)));
        // Of the swaps that waste no delay, take the one that brings most bits to their target, and
        // then one of the same kind as the last, so that swaps of beat bits share a RAM.
        let best = candidates
            .filter_map(|(high, low)| {
                let mut after = layout.to_vec();
                after.swap(high as usize, low as usize);
                let wastes_nothing = delay_between(&after, to, 1 << lane_bits) + beats(high)
                    - beats(low)
                    == remaining;
                let misplaced =
                    after.iter().zip(to).skip(lane_bits as usize).filter(|(a, b)| a != b).count();
                wastes_nothing.then_some((
                    misplaced,
                    (low < lane_bits) != after_commutator,
                    high,
                    low,
                ))
            })
            .min();
        let Some((_, _, high, low)) = best else { return swaps };
        layout.swap(high as usize, low as usize);
        swaps.push((high, low));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::numeric::Sample;
    use crate::steps::parts::Model;

    proptest! {
        #[test]
        fn any_layout_is_reached_with_the_least_delay(
            to in Just((0..9).collect::<Vec<u32>>()).prop_shuffle(),
            lane_bits in 0..=6u32,
            memory in prop::sample::select(vec!["auto", "registers"]),
            device in prop::sample::select(vec!["generic", "xc7"]),
        ) {
            let config = Config::parse(&format!("size=512 lanes={} memory={memory} device={device}", 1 << lane_bits));
            let from: Vec<u32> = (0..9).collect();
            let mut chain = Chain::new(0, config.lanes, 16);
            reorder(&mut chain, &from, &to, &config);
            let (mut stream, mut delay) = ((0..512).map(Sample::from).collect::<Vec<_>>(), 0);
            for named in chain.end() {
                if let Model::Computes(compute) = named.step.model() {
                    compute.on_whole(&mut stream, &[], 0);
                }
                delay += named.step.latency().waiting;
            }
            // Bit b of a position is bit to[b] of the index of the sample there.
            let index = |at: usize| (0..9).map(|b| (at >> b & 1) << to[b]).sum::<usize>();
            let expected = (0..512).map(|position| Sample::from(index(position) as i64));
            prop_assert_eq!(stream, expected.collect::<Vec<_>>());
            // No sample can leave before it has come, so the furthest advance is the least delay.
            let beat = |position: usize| position / config.lanes;
            let advances = (0..512).map(|at| beat(index(at)).saturating_sub(beat(at)));
            prop_assert_eq!(Some(delay), advances.max());
            prop_assert_eq!(delay_between(&from, &to, config.lanes), delay);
        }
    }
}
