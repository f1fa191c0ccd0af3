//! The in-place architecture in its models, and the choice of a core for a sample rate.

use fwft::{AxisInputs, Core, PlainInputs, Sample};

use crate::support::cores::{core, noise, seeded};
use crate::support::in_place::{expected, random_in_place, stream};
use crate::support::{Sandbox, number};

const FIXED: &str = "run-time=none scaling=fixed";
const COMPACT: &str = "-n 1024 --guard-bits 0 --fraction-bits 0";

#[test]
fn its_passes_give_the_bits_of_the_pipelined_core_under_stalls() {
    for seed in 0..1500 {
        let random = &mut seeded(seed);
        let core = random_in_place(random, 8, FIXED);
        let mut pipelined = core.options().clone();
        pipelined.set("architecture", "pipelined").unwrap();
        let pipelined = Core::new(&pipelined).unwrap();
        let frames = [0, 3, 0, 2].map(|headroom| (core.settings(), noise(&core, random, headroom)));
        for ((_, frame), (_, output)) in frames.iter().zip(stream(&core, &frames, 0.25, random)) {
            assert!(output == expected(&pipelined, frame), "seed {seed}: {:?}", core.options());
        }
    }
}

#[test]
fn at_full_rate_it_has_the_latency_and_frame_clocks_that_it_states() {
    for seed in 0..300 {
        let random = &mut seeded(seed);
        let core = random_in_place(random, 8, "");
        let frames = vec![(core.settings(), noise(&core, random, 1)); 7];
        let starts: Vec<usize> =
            stream(&core, &frames, 0.0, random).iter().map(|frame| frame.0).collect();
        assert_eq!(starts[0], core.latency(), "seed {seed}");
        for two_apart in starts.windows(3) {
            assert_eq!(
                (two_apart[2] - two_apart[0]).div_ceil(2),
                core.frame_clocks(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_headline_cores_keep_their_clocks() {
    let sandbox = Sandbox::new();
    for (options, latency, frame_clocks) in [
        ("--architecture in-place", 5662, 5664),
        ("--butterfly parallel --dsp-width 25", 2330, 2332),
        ("--butterfly parallel --buffers 2", 2330, 1301),
        ("--lanes 4 --cyclic-prefix 72", 434, 274),
    ] {
        let manifest = sandbox.json(&format!("info {COMPACT} {options}"));
        assert_eq!(
            (&manifest["latency"], &manifest["frame_clocks"]),
            (&latency.into(), &frame_clocks.into()),
            "{options}"
        );
        assert_eq!(manifest["architecture"] == "pipelined", options.contains("lanes"));
    }
}

#[test]
fn a_finished_frame_comes_out_although_the_source_stops_inside_the_next() {
    for settings in ["buffers=1", "buffers=2"] {
        let mut model = core(&format!("size=64 {settings}")).axis_model();
        let (mut sent, mut received) = (0, 0);
        for _ in 0..1000 {
            let mut inputs = AxisInputs::default();
            (inputs.beat, inputs.ready) = ((sent < 64 + 17).then_some(&[Sample::ONE][..]), true);
            sent += usize::from(inputs.beat.is_some() && model.outputs().ready);
            received += usize::from(model.outputs().beat.is_some());
            model.clock(inputs).unwrap();
        }
        assert_eq!((sent, received), (64 + 17, 64));
    }
}

#[test]
fn what_it_cannot_do_is_refused_with_the_reason() {
    let sandbox = Sandbox::new();
    for (options, reason) in [
        ("--architecture in-place --lanes 2", "one sample per clock"),
        ("--butterfly parallel --interface plain", "no back-pressure"),
        ("--buffers 3", "from 1 to 2"),
        ("--clocks-per-sample 0", "a number from"),
        ("--clocks-per-sample 0.001", "--lanes 64, needs 0.016"),
        ("--clocks-per-sample 0.5 --lanes 1", "takes 2 lanes"),
        (
            "--clocks-per-sample 1 --architecture in-place",
            "--butterfly parallel --buffers 2, needs",
        ),
    ] {
        sandbox.fwft(&format!("info -n 64 {options}")).exits(2).says(reason);
    }
    let error = core("size=16 buffers=1").plain_model().clock(PlainInputs::default()).unwrap_err();
    assert!(error.to_string().contains("no plain ports"));
}

#[test]
fn clocks_per_sample_picks_the_cheapest_core_that_keeps_up_and_stores_its_choice() {
    let sandbox = Sandbox::new();
    for (options, picked) in [
        ("8", "in-place --butterfly serial --buffers 1"),
        ("5", "in-place --butterfly serial --buffers 2"),
        ("6 --inverse --cyclic-prefix 72", "in-place --butterfly serial --buffers 2"),
        ("8 --butterfly parallel", "in-place --butterfly parallel --buffers 1"),
        ("2 --run-time size", "in-place --butterfly parallel --buffers 2"),
        ("8 --interface plain", "pipelined --lanes 1"),
        ("1", "pipelined --lanes 1"),
        ("0.25", "pipelined --lanes 4"),
        ("0.3", "pipelined --lanes 4"),
    ] {
        let ran = sandbox
            .fwft(&format!("generate {COMPACT} --clocks-per-sample {options} -o core --json"));
        // No core keeps up with every order of sizes at that rate.
        let rate = if options.contains("run-time") { "no FIFO is enough" } else { "% slack" };
        let manifest =
            ran.passes().says(&format!("picked --architecture {picked},")).says(rate).json();
        let samples = number(&manifest["size"]) + number(&manifest["cyclic_prefix"]);
        let asked = number(&manifest["steady_rate"]["clocks_per_sample"]);
        assert!(number(&manifest["frame_clocks"]) <= asked * samples, "{options}");
        assert_eq!(manifest["options"]["architecture"], manifest["architecture"]);
        assert_eq!(sandbox.json("info core")["latency"], manifest["latency"]);
    }
}
