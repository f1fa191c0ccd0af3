//! The options of the ports: `--frame-buffer`, `--tlast`, `--user-width` and `--clock-enable`.

use fwft::{AxisInputs, Core, Sample};
use rand::RngExt;
use serde_json::json;

use crate::support::cores::{Random, bit_true, core, noise, random_core, seeded};
use crate::support::in_place::random_in_place;
use crate::support::{STREAM_OPTIONS, Sandbox, number};

/// Samples and a tag.
type Packet = (Vec<Sample>, [u64; 4]);

/// A random core of either architecture, with AXI4-Stream ports and one option set.
fn any_core_with(key: &str, value: &str, random: &mut Random) -> Core {
    let core =
        if random.random() { random_core(random, 6) } else { random_in_place(random, 5, "") };
    let mut options = core.options().clone();
    options.set("interface", "axis").unwrap();
    options.set(key, value).unwrap();
    Core::new(&options).unwrap()
}

fn random_tag(core: &Core, random: &mut Random) -> [u64; 4] {
    let mut tag = [0; 4];
    for bit in 0..core.options().user_width as usize {
        tag[bit / 64] |= u64::from(random.random::<bool>()) << (bit % 64);
    }
    tag
}

/// Sends packets under random stalls, and then `unfinished` with no `tlast`, and waits. Gives the
/// frames that came out, and the numbers of unexpected and of missing `tlast`s.
fn stream(
    core: &Core,
    packets: &[Packet],
    unfinished: &[Sample],
    random: &mut Random,
) -> (Vec<Packet>, [usize; 2]) {
    let (lanes, mut beats) = (core.options().lanes, Vec::new());
    for (samples, tag) in packets {
        for (number, beat) in samples.chunks(lanes).enumerate() {
            let tag = if number == 0 { *tag } else { random_tag(core, random) };
            beats.push((beat, (number + 1) * lanes == samples.len(), tag));
        }
    }
    beats.extend(unfinished.chunks(lanes).map(|beat| (beat, false, [0; 4])));
    let [pause, stall] = [(); 2].map(|()| [0.0, 0.3, 0.9][random.random_range(0..3)]);
    let (mut model, mut beats) = (core.axis_model(), beats.into_iter().peekable());
    let (mut frames, mut frame, mut events, mut quiet) = (Vec::new(), None, [0; 2], 0);
    while quiet < 2 * (core.latency() + core.input_frame()) + 20 {
        let (now, mut inputs) = (model.outputs(), AxisInputs::default());
        if let Some(&(beat, last, tag)) = beats.peek().filter(|_| !random.random_bool(pause)) {
            (inputs.beat, inputs.last, inputs.user) = (Some(beat), last, tag);
        }
        inputs.ready = !random.random_bool(stall);
        inputs.disabled = core.options().clock_enable && random.random();
        if !inputs.disabled {
            quiet = if now.beat.is_some() || now.ready && beats.peek().is_some() {
                0
            } else {
                quiet + 1
            };
            beats.next_if(|_| now.ready && inputs.beat.is_some());
            events[0] += usize::from(now.last_unexpected);
            events[1] += usize::from(now.last_missing);
            if let Some(beat) = now.beat.filter(|_| inputs.ready) {
                let (samples, tag) = frame.get_or_insert((Vec::new(), beat.user));
                assert_eq!(beat.user, *tag);
                samples.extend(beat.samples);
                frames.extend(frame.take_if(|_| beat.last));
            }
        }
        model.clock(inputs).unwrap();
    }
    (frames, events)
}

fn whole_packets(core: &Core, count: usize, random: &mut Random) -> Vec<Packet> {
    (0..count).map(|_| (noise(core, random, 1), random_tag(core, random))).collect()
}

/// The result of each packet, once it has been padded or cut to a frame.
fn results(core: &Core, packets: &[Packet]) -> Vec<Packet> {
    let result = |(mut samples, tag): Packet| {
        samples.resize(core.input_frame(), Sample::ZERO);
        (bit_true(core, &samples).0, tag)
    };
    packets.iter().cloned().map(result).collect()
}

#[test]
fn with_a_frame_buffer_finished_frames_come_out_although_the_source_has_stopped() {
    for seed in 0..150 {
        let random = &mut seeded(seed);
        let core = any_core_with("frame-buffer", "true", random);
        let (packets, lanes) = (whole_packets(&core, 3, random), core.options().lanes);
        let unfinished =
            &packets[0].0[..random.random_range(0..core.input_frame() / lanes) * lanes];
        let actual = stream(&core, &packets, unfinished, random);
        assert!(actual == (results(&core, &packets), [0, 0]), "seed {seed}: {:?}", core.options());
    }
    let (core, random) = (core("size=64"), &mut seeded(1));
    let packets = whole_packets(&core, 3, random);
    assert!(stream(&core, &packets, &packets[0].0[..17], random).0.len() < 3);
}

#[test]
fn realignment_harms_only_the_packet_of_the_wrong_length_and_pulses_one_event_for_it() {
    for seed in 0..150 {
        let random = &mut seeded(seed);
        let core = any_core_with("tlast", "realign", random);
        let (lanes, whole) = (core.options().lanes, core.input_frame());
        let (mut packets, mut events) = (whole_packets(&core, 8, random), [0, 0]);
        for (samples, _) in &mut packets {
            let any = random.random_range(1..=3 * whole / lanes / 2) * lanes;
            let length = [lanes, whole, whole + lanes, any, any][random.random_range(0..5)];
            samples.resize(length, Sample::new(1, -1));
            events[usize::from(length > whole)] += usize::from(length != whole);
        }
        let actual = stream(&core, &packets, &[], random);
        assert!(actual == (results(&core, &packets), events), "seed {seed}: {:?}", core.options());
    }
}

/// The model asserts that it never holds more tags than the hardware has room for.
#[test]
fn each_tag_leaves_with_its_frame_however_full_the_core_is() {
    for seed in 0..150 {
        let random = &mut seeded(seed);
        let core = any_core_with("user-width", "70", random);
        let frames_inside = core.latency().div_ceil(core.input_frame() / core.options().lanes);
        let packets = whole_packets(&core, frames_inside + 8, random);
        let actual = stream(&core, &packets, &[], random).0;
        assert!(actual == results(&core, &packets), "seed {seed}: {:?}", core.options());
    }
    let (mut model, mut inputs) = (core("size=4 user-width=3").axis_model(), AxisInputs::default());
    model.clock(inputs).unwrap();
    (inputs.beat, inputs.user[0]) = (Some(&[Sample::ZERO][..]), 8);
    assert!(model.clock(inputs).unwrap_err().to_string().contains("does not fit the 3 bits"));
}

#[test]
fn a_tag_survives_while_its_last_beat_waits_through_the_next_frames_prefix() {
    let core = "-n 32 -w 6 --transform dft --order native --pipeline 0 --cyclic-prefix 16";
    Sandbox::new().fwft(&format!("verify {core} --user-width 8")).passes();
}

#[test]
fn a_frame_buffer_costs_a_forward_fwft_no_memory_and_an_in_place_core_nothing() {
    let sandbox = Sandbox::new();
    let added = |options: &str| {
        let [without, with] =
            ["", "--frame-buffer"].map(|flag| sandbox.json(&format!("info {options} {flag}")));
        ["storage_words", "latency", "frame_clocks"]
            .map(|key| number(&with[key]) - number(&without[key]))
    };
    for options in
        ["-n 16", "-n 128 --order native", "-n 1024 --cyclic-prefix 72", "-n 4096 --device ecp5"]
    {
        let [words, latency, frame_clocks] = added(options);
        assert!(words == 0.0 && latency > 0.0 && frame_clocks == 0.0, "{options}");
    }
    // A frame of 256 beats, and a register after the block RAM.
    assert_eq!(added("-n 1024 --transform dft --lanes 4"), [1024.0, 257.0, 0.0]);
    assert_eq!(added("-n 64 --lanes 64"), [0.0; 3]);
    assert_eq!(added("-n 64 --architecture in-place"), [0.0; 3]);
}

#[test]
fn the_tag_starts_on_the_byte_above_the_other_fields_and_is_stored_once_for_each_frame() {
    let sandbox = Sandbox::new();
    for (options, lsb) in [("", 8), ("--index", 16), ("--index --scaling block", 24)] {
        let manifest = sandbox.json(&format!("info -n 1024 --user-width 256 {options}"));
        assert_eq!(manifest["tuser_fields"]["user"], json!({"lsb": lsb, "width": 256}));
    }
    let files = core("size=1024 user-width=64").files().unwrap();
    assert!(files.iter().any(|file| file.text.contains(".WIDTH(64),\n      .BITS (2)")));
}

#[test]
fn plain_ports_and_the_names_of_the_new_ports_are_refused_only_where_they_clash() {
    let sandbox = Sandbox::new();
    for option in ["--tlast realign", "--user-width 1", "--clock-enable"] {
        let ran = sandbox.fwft(&format!("info -n 16 --interface plain {option}")).exits(2);
        ran.says(option.split(' ').next().unwrap()).says("use --interface axis");
    }
    for (name, option) in [("aclken", "--clock-enable"), ("s_axis_tuser", "--user-width 1")] {
        sandbox.fwft(&format!("info -n 4 --name {name} {option}")).exits(2).says("kept for a port");
        let script = format!(
            "fwft generate -n 4 --name {name}; verilator --lint-only -Wall -F {name}/{name}.f"
        );
        sandbox.shell(&script).passes();
    }
}

#[test]
fn verify_catches_a_fault_in_each() {
    for (file, old, new, finding) in [
        ("realign", "padding_q ? {BITS{1'b0}} : s_data", "s_data", "unknown bits"),
        (
            "realign",
            "dropping_q ? !(s_valid && s_last)",
            "dropping_q ? !s_valid",
            "fwft verify --seed",
        ),
        ("pacer", " || BUFFERED != 0", "", "m_axis_tvalid"),
        ("output_queue", "ce_q && clken", "ce_q", "fwft verify --seed"),
        ("output_queue", "if (rst) begin", "if (rst && clken) begin", "fwft verify --seed"),
        ("input_port", "= take && !started_q", "= take && position == 1", "the tag is wrong"),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .fwft(&format!("generate -n 4 -w 4 --transform wht {STREAM_OPTIONS} --name dut"))
            .passes();
        sandbox.edit(&format!("dut/rtl/dut_{file}.v"), old, new);
        let ran = sandbox.fwft("verify dut --simulator icarus --json").exits(1);
        ran.says(finding);
    }
}
