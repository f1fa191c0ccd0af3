//! No damage to a file may make its reader panic.

use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::support::{PORT, all_samples, read, reader};
use crate::tool::samples::bytes::read_up_to;
use crate::tool::samples::formats::{FORMATS, Reading};
use crate::tool::samples::{FileFormat, Port, ReadOptions, Reader};

fn forms() -> &'static [(String, Vec<u8>)] {
    static FORMS: std::sync::LazyLock<Vec<(String, Vec<u8>)>> = std::sync::LazyLock::new(|| {
        let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
        let form = |entry: std::fs::DirEntry| {
            (entry.file_name().into_string().unwrap(), std::fs::read(entry.path()).unwrap())
        };
        let entries = ["forms", "pitfalls"].map(|folder| tests.join(folder).read_dir().unwrap());
        let mut forms: Vec<_> = entries.into_iter().flatten().flatten().map(form).collect();
        // Damage to a compressed MAT file would hardly get past its checksum.
        let packed = forms.iter().find(|(name, _)| name == "matlab_v7.mat").unwrap().1.clone();
        let inside =
            read_up_to(&mut flate2::read::ZlibDecoder::new(&packed[136..]), u64::MAX).unwrap();
        forms.push(("plain.mat".to_owned(), [&packed[..128], &inside].concat()));
        let header = [0u32, 2, 1, 1, 2].map(u32::to_le_bytes).concat();
        forms.push(("old.mat".to_owned(), [&header[..], b"x\0", &[0; 32]].concat()));
        let words = "0000000000000011_1111111111111011\n".repeat(8);
        forms.push(("words.memb".to_owned(), format!("// words\n@0\n{words}").into()));
        let rows = " (300,-500)\n".repeat(8);
        let octave = format!("# name: x\n# type: complex matrix\n# rows: 8\n# columns: 1\n{rows}");
        forms.push(("octave.txt".to_owned(), octave.into()));
        for row in FORMATS.iter().filter(|row| matches!(row.reading, Reading::Raw(..))) {
            forms.push((format!("raw.{}", row.format.name()), [1, 0, 0, 0].repeat(16)));
        }
        forms.sort();
        forms
    });
    &FORMS
}

#[test]
fn every_format_has_a_readable_file_to_damage() {
    // SigMF takes two files, and has a test of its own.
    for format in FORMATS.iter().map(|row| row.format).filter(|&format| format != FileFormat::Sigmf)
    {
        let is_read = |(name, bytes): &(String, Vec<u8>)| {
            read(&format!("{name} --clip --format {}", format.name()), bytes).is_ok()
                && (format.is_text() || FileFormat::of_name(Path::new(name)) == Some(format))
        };
        assert!(forms().iter().any(is_read), "{format:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damaged_files_give_samples_or_an_error(
        is_output in any::<bool>(),
        form in any::<prop::sample::Index>(),
        option in prop::sample::select(vec!["", "", " --layout columns", " --layout planar", " --layout interleaved", " --columns 1", " --decimal comma", " --component-bits 5", " --radix hex", " --radix unsigned", " --channels 2", " --format s16 --skip-bytes 3", " --variable rx.iq"]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..8usize, 0..3u8, prop_oneof![any::<u8>(), prop::sample::select(b"\0\xff\n,;. -+e9i()[]\"=@#:".to_vec())]), 1..6),
    ) {
        let (name, mut bytes) = form.get(forms()).clone();
        for (place, nearness, kind, byte) in edits {
            // Headers are at the front.
            let place = place.index(bytes.len()) >> (nearness / 2);
            match kind {
                0 => bytes[place] = byte,
                1 => bytes.insert(place, byte),
                _ if byte < 40 => bytes.truncate(place + 1),
                _ => drop(bytes.splice(place..place + 1, [byte; 4])),
            }
        }
        let reader = reader(Port { is_output, ..PORT }, &format!("{name}{option}"), &bytes);
        match reader.and_then(|mut reader| all_samples(&mut reader)) {
            // A digit and a line end can stand for a beat of 64 lanes, and a MIF states its depth.
            Ok(samples) => prop_assert!(samples.len() <= 32 * bytes.len() || name.ends_with(".mif")),
            Err(error) => prop_assert_eq!(error.kind(), crate::ErrorKind::Input),
        }
    }

    #[test]
    fn any_sigmf_metadata_gives_samples_or_an_error(
        datatype in prop::sample::select(vec!["ci16_le", "ru8", "cf64_be", "ri32_le", "c", "rf8"]),
        counts in prop::array::uniform7(prop::sample::select(vec!["null", "null", "0", "1", "2", "7", "-1", "18446744073709551615"])),
        channels in prop::sample::select(vec![vec![], vec![1], vec![2, 1], vec![1, 2, 3]]),
    ) {
        let [count, offset, trailer, first, header, second, later_header] = counts;
        let folder = tempfile::tempdir().unwrap();
        let meta = folder.path().join("a.sigmf-meta");
        std::fs::write(meta.with_extension("sigmf-data"), [0; 71]).unwrap();
        std::fs::write(&meta, format!(
            r#"{{"global": {{"core:datatype": "{datatype}", "core:num_channels": {count}, "core:offset": {offset}, "core:trailing_bytes": {trailer}}},
            "captures": [{{"core:sample_start": {first}, "core:header_bytes": {header}}}, {{"core:sample_start": {second}, "core:header_bytes": {later_header}}}]}}"#
        )).unwrap();
        let reader = Reader::open(&meta, &ReadOptions { channels, ..ReadOptions::default() }, PORT);
        match reader.and_then(|mut reader| all_samples(&mut reader)) {
            Ok(samples) => prop_assert!(samples.len() <= 71),
            Err(error) => prop_assert_eq!(error.kind(), crate::ErrorKind::Input),
        }
    }
}
