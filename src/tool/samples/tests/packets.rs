//! Files with a tlast.

use super::support::{PORT, all_samples, reader};
use crate::tool::samples::Port;
use crate::tool::settings::Framing;

const REALIGNING: Port = Port { realigns: true, ..PORT };

/// Rows whose real parts count from 101, in packets of these lengths.
fn packets(header: &str, lengths: &[usize]) -> String {
    let lasts = lengths.iter().flat_map(|&length| (1..=length).map(move |at| at / length));
    let rows = (101..).zip(lasts).map(|(re, last)| format!("{},0,{last}\n", re % 30_000));
    format!("{header}\n{}", rows.collect::<String>())
}

/// The real parts less 100, or 0 for padding, and the warnings.
fn read(port: Port, lengths: &[usize], text: &str) -> (Vec<i64>, String) {
    let mut reader = reader(port, "a.csv", text).unwrap();
    reader.framing = Framing::new(lengths.iter().copied());
    let samples = all_samples(&mut reader).unwrap();
    (samples.iter().map(|(re, _)| (re - 100).max(0)).collect(), reader.warnings().join("\n"))
}

#[test]
fn a_core_that_realigns_gets_a_frame_for_each_packet() {
    let text = packets("re,im,tlast", &[2, 6, 4]);
    let (samples, warnings) = read(REALIGNING, &[4], &text);
    assert_eq!(samples, [1, 2, 0, 0, 3, 4, 5, 6, 9, 10, 11, 12]);
    assert!(warnings.contains("1 short") && warnings.contains("1 long"), "{warnings}");
    assert!(!warnings.contains("last frame"), "{warnings}");
    assert_eq!(read(REALIGNING, &[2, 6, 4], &text), ((1..=12).collect(), String::new()));
    assert_eq!(read(REALIGNING, &[4], &text.replace(",1\n", ",1.0e+00\n")).0, samples);
    let values = reader(REALIGNING, "a.csv", "T 1 ns\nTLAST\n500 6\nT 2 ns\n700 8\n");
    assert_eq!(all_samples(&mut values.unwrap()).unwrap()[3..], [(0, 0), (700, 8)]);

    // With two lanes a beat has two rows, and either or both may show its tlast.
    let beats = "re,im,tlast\n101,0,1\n102,0,1\n103,0,0\n104,0,0\n105,0,0\n106,0,1\n";
    assert_eq!(read(Port { lanes: 2, ..REALIGNING }, &[4], beats).0, [1, 2, 0, 0, 3, 4, 5, 6]);
    // The dropped part of this packet is longer than what is read at a time.
    let (samples, _) = read(REALIGNING, &[4], &packets("re,im,tlast", &[90_000, 1]));
    assert_eq!(samples, [1, 2, 3, 4, 1, 0, 0, 0]);
}

#[test]
fn elsewhere_a_tlast_out_of_place_gets_a_warning() {
    let output = Port { is_output: true, ..PORT };
    for (port, lengths, warning) in [
        (PORT, &[4, 3, 5][..], "after 3 of the 4 samples of frame 1"),
        (PORT, &[8, 4], ""),
        (output, &[4, 4, 4], ""),
        (output, &[1, 4, 4, 3], "after 1 of the 4 samples of frame 0"),
        (output, &[4, 8], "frame 1 ends without tlast"),
    ] {
        let (samples, warnings) = read(port, &[4], &packets("re,im,tlast", lengths));
        assert_eq!(samples, (1..=12).collect::<Vec<_>>());
        assert!(
            warnings.contains(warning) && warnings.is_empty() == warning.is_empty(),
            "{warnings}"
        );
    }
}

#[test]
fn only_the_samples_own_tlast_counts() {
    for (header, counts) in [
        ("re,im,s_axis_tlast", true),
        ("out_re,out_im,out_last", true),
        ("s_axis_data_re,s_axis_data_im,s_axis_data_tlast", true),
        ("in_re,in_im,out_last", false),
        ("re,im,event_tlast_missing", false),
    ] {
        let samples = read(REALIGNING, &[4], &packets(header, &[3, 1])).0;
        assert_eq!(samples.len(), if counts { 8 } else { 4 }, "{header}");
    }
}
