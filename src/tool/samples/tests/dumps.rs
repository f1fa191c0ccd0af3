//! Dumps that could be misread in silence, and the remedies that their messages name.

use super::support::{PORT, Samples, all_samples, read, read_with_warnings, reader, refusal};
use crate::tool::samples::Port;

/// The first rows start with a letter in hexadecimal.
fn samples() -> Samples {
    let scattered = |index: i64| (index * index * 7919 % 30011 - 15000, index * 3571 % 9001 - 4500);
    [(-1278, -1748), (-339, 17), (-2, 300)].into_iter().chain((3..20).map(scattered)).collect()
}

/// A line for each sample, from its index, its two parts and its packed word.
fn lines(line: impl Fn(usize, i16, i16, u32) -> String) -> String {
    let line = |(index, (re, im)): (usize, (i64, i64))| {
        line(index, re as i16, im as i16, u32::from(im as u16) << 16 | u32::from(re as u16)) + "\n"
    };
    samples().into_iter().enumerate().map(line).collect()
}

fn assert_read(line: &str, text: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(text.as_ref());
    let outcome = read_with_warnings(line, &text).map_err(|error| error.to_string());
    assert_eq!(outcome, Ok((samples(), String::new())), "{line}\n{shown}");
}

/// The file must be refused with `remedy`, and be read with it.
fn assert_remedy(name: &str, text: impl AsRef<[u8]>, remedy: &str) {
    let said = refusal(PORT, name, &text);
    assert!(said.contains(remedy), "{}\n{said}", String::from_utf8_lossy(text.as_ref()));
    assert_read(&format!("{name} {remedy}"), text);
}

const SEPARATORS: [&str; 5] = [" ", "\t", ",", ", ", ";"];

#[test]
fn a_time_or_a_flag_beside_words_is_never_taken_for_samples() {
    let time = |at: usize| 2005 + 10 * at + 30 * (at / 3);
    for (text, columns) in [
        (lines(|at, _, _, word| format!("{} {word:08x}", time(at))), "2"),
        (lines(|at, _, _, word| format!("{} {word:x}", time(at))), "2"),
        (lines(|at, _, _, word| format!("{:08x} {word:08X}", 4 * at)), "2"),
        (lines(|at, _, _, word| format!("{} 0x{word:08x}", time(at))), "2"),
        (lines(|at, _, _, word| format!("{}ns {word:08x}", time(at))), "2"),
        (lines(|at, _, _, word| format!("{}.5 ns {word:08x}", time(at))), "3"),
        (lines(|at, _, _, word| format!("{} 1 {word:08x}", time(at))), "3"),
        (lines(|at, _, _, word| format!("{word:08x} {}", at % 4 / 3)), "1"),
        (lines(|at, re, im, _| format!("{} {re:04x} {im:04x}", time(at))), "2,3"),
        (lines(|_, re, im, _| format!("1 {re:04x} {im:04x}")), "2,3"),
        (lines(|at, _, _, word| format!("{word:08x} {:08}", time(at))), "1"),
        (lines(|at, _, _, word| format!("{:08} {word:08x}", time(at / 2))), "2"),
        ("ns word\n".to_owned() + &lines(|at, _, _, word| format!("{at} {word:08x}")), "2"),
    ] {
        for separator in SEPARATORS {
            let remedy = format!("--radix hex --columns {columns}");
            assert_remedy("a.txt", text.replace(' ', separator), &remedy);
        }
    }
    let text = lines(|at, _, _, word| format!("{} {word:08x}", time(at)));
    assert_remedy("a.hex", &text, "--radix hex --columns 2");
    assert_remedy("a.txt --columns 2", &text, "--radix hex");
    assert_remedy("a.txt", text.replace(' ', ": "), "--radix hex --columns 2");
    assert!(refusal(PORT, "a.txt --radix hex", &text).contains("--columns 2"));
    assert_remedy("a.txt", format!("time data\n{text}"), "--radix hex");
    let binary = lines(|at, _, _, word| format!("{} {word:032b}", time(at)));
    assert_remedy("a.txt", binary, "--radix bin --columns 2");
    let decimal = lines(|at, re, _, _| format!("{} {re}", time(at)));
    assert!(read_with_warnings("a.txt", decimal).unwrap().1.contains("--columns 2"));

    // A test ramp is no time, and nor are words without leading zeros a table.
    let ramp: String = (0..20i16).map(|at| format!("{at:04x} {:04x}\n", -at)).collect();
    assert_eq!(read("a.hex", ramp).unwrap()[19], (19, -19));
    assert_read("a.txt", lines(|_, re, im, _| format!("{re:x} {im:x}")));
    let uneven = "7 1b4aec0e\n9 e1d50547\n";
    assert!(refusal(PORT, "a.hex", uneven).contains("--format hex"));
    assert_eq!(read("a.hex --format hex", uneven).unwrap()[..2], [(7, 0), (-5106, 6986)]);
}

#[test]
fn a_row_that_starts_with_a_hexadecimal_letter_is_no_title() {
    for text in [
        lines(|_, re, im, _| format!("{re:04X} {im:04X} {re} {im}")),
        lines(|_, re, im, _| format!("{re:x} {im:x} {re} {im}")),
        lines(|_, re, im, _| format!("{:02x} {:02x} {re} {im}", re >> 8 & 255, im >> 8 & 255)),
        lines(|_, re, im, word| format!("{word:08x} 1 {re} {im}")),
        lines(|_, re, im, _| format!("FFFF FFFF {re} {im}")),
    ] {
        for (separator, header) in SEPARATORS.into_iter().zip(["", "A B re im\n"].iter().cycle()) {
            assert_read("a.txt --columns 3,4", format!("{header}{text}").replace(' ', separator));
        }
    }
    assert_read(
        "a.csv --radix hex",
        "A,B\n".to_owned() + &lines(|_, re, im, _| format!("{re:04x},{im:04x}")),
    );
    assert_eq!(read("a.csv", "A,B\n1000,2000\n300,400\n").unwrap(), [(1000, 2000), (300, 400)]);
    let narrow = Port { width: 12, ..PORT };
    let mut impulse = reader(narrow, "a.txt", "fff ffe\n0 0\n").unwrap();
    assert_eq!(all_samples(&mut impulse).unwrap(), [(-1, -2), (0, 0)]);
    let damaged =
        "n,re,im\nabout 0,5,6\n".to_owned() + &lines(|at, re, im, _| format!("{at},{re},{im}"));
    assert!(refusal(PORT, "a.csv", damaged).contains("line 2"));
    let settings = "fs,20e6\nfc,2.4e9\n".to_owned() + &lines(|_, re, im, _| format!("{re},{im}"));
    assert!(read_with_warnings("a.csv", &settings).unwrap().1.contains("--skip-lines 2"));
    assert_read("a.csv --skip-lines 2", settings);
}

#[test]
fn a_name_that_is_also_a_hexadecimal_word_leaves_the_samples_decimal() {
    for label in ["ADC1", "A0", "adc_0"] {
        assert_read("a.csv", lines(|_, re, im, _| format!("{label},{re},{im}")));
        assert_read("a.txt", lines(|_, re, im, _| format!("{re} {im} {label}")));
    }
    let positive: Samples = samples().iter().map(|(re, im)| (re.abs(), im.abs())).collect();
    let pairs = lines(|_, re, im, _| format!("{},{}", re.abs(), im.abs()));
    for text in [
        format!("ADC1,ADC2\n{pairs}"),
        "name,a,b\n".to_owned() + &lines(|_, re, im, _| format!("DAC0,{},{}", re.abs(), im.abs())),
        lines(|at, re, im, _| format!("{at},{:05},{:05}", re.abs(), im.abs())),
    ] {
        assert_eq!(read("a.csv", &text).unwrap(), positive, "{text}");
    }
    // A constant word is no label for a time and a flag.
    let constant = lines(|at, _, _, _| format!("{at}.5 1 ffff0000"));
    assert!(refusal(PORT, "a.txt", constant).contains("--radix hex --columns 3"));
}

#[test]
fn marks_between_thousands_do_not_split_a_number() {
    let grouped = |part: i16, thousands: char, decimal: char| match part.abs() {
        ..1000 => format!("{part}{decimal}000"),
        size => format!("{}{thousands}{:03}{decimal}000", part / 1000, size % 1000),
    };
    for (thousands, decimal, name) in [('.', ',', "comma"), (',', '.', "point")] {
        for separator in [";", "\t", " "] {
            let text = lines(|_, re, im, _| {
                [re, im].map(|part| grouped(part, thousands, decimal)).join(separator)
            });
            assert_remedy("a.csv", text, &format!("--decimal {name}"));
        }
    }
}

#[test]
fn verilog_integers_without_leading_zeros_are_parts() {
    let word = |part: i16| format!("{:x}", i32::from(part));
    assert_read("a.txt", lines(|_, re, im, _| format!("{} {}", word(re), word(im))));
    let in_turn = lines(|_, re, im, _| format!("{}\n{}", word(re), word(im)));
    assert_remedy("a.txt", in_turn, "--layout interleaved");
    let real: Samples = samples().iter().map(|&(re, _)| (re, 0)).collect();
    let text = lines(|_, re, _, _| format!("{} 0", word(re)));
    for line in ["a.txt --component-bits 32", "a.txt --format hex"] {
        assert_eq!(read(line, &text).unwrap(), real, "{line}");
    }
}

#[test]
fn skip_lines_passes_over_a_header_of_numbers() {
    let pairs = lines(|_, re, im, _| format!("{re} {im}"));
    for ending in ["\n", "\r\n", "\r"] {
        assert_remedy(
            "a.txt",
            format!("04\n00B\n\n1\n{pairs}").replace('\n', ending),
            "--skip-lines 4",
        );
    }
    assert_remedy("a.txt", format!("20 16 1\nre im\n{pairs}"), "--skip-lines 1");
    assert_read("a.txt --skip-lines 300000", "1 2 3\n".repeat(300_000) + &pairs);
    let wide: Vec<u8> = format!("7\n{pairs}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_remedy("a.txt", wide, "--skip-lines 1");

    let words = "04\n00B\n".to_owned() + &lines(|_, _, _, word| format!("{word:08x}"));
    assert!(read_with_warnings("a.hex", &words).unwrap().1.contains("--skip-lines 2"));
    assert_read("a.hex --skip-lines 2", words);
    for (line, text, reason) in [
        ("a.txt --skip-lines 2", "a\nb\n5 -6\n7 oops\n", "line 4"),
        ("a.txt --skip-lines 2", "5 -6\n7 8\n", "nothing is left"),
        ("a.sc16 --skip-lines 1", "\0\0\0\0", "--skip-lines has no meaning"),
    ] {
        assert!(refusal(PORT, line, text).contains(reason), "{line}");
    }
}

#[test]
fn an_ai_engine_stream_gives_its_beats() {
    let last = |at: usize| at % 4 / 3;
    let rows = lines(|at, re, im, _| format!("DATA:1,{re},{im},{},-1,{at}0", last(at)));
    let csv = format!("CMD,D,D,TLAST,TKEEP,TIME_NS\nCOMMENT,7\n{rows}STALL:3\n");
    for separator in SEPARATORS {
        assert_read("a.csv", csv.replace(',', separator));
        assert_read("a.csv --columns 2,3", csv.replace(',', separator));
    }
    assert_read("a.csv", csv.replace("DATA:1", "DATA\t") + ",,,,,\n");
    assert_read(
        "a.csv",
        "D,D,CMD\n".to_owned() + &lines(|_, re, im, _| format!("{re},{im},DATA:1")),
    );
    assert_read(
        "a.txt",
        lines(|at, re, im, _| format!("T {at}0 ns\n{}{re} {im} ", "TLAST\n".repeat(last(at)))),
    );
    let wide = lines(|at, re, im, _| {
        format!("{}{re},{im},{}", ["DATA:1,", ""][at % 2], ["\r", "0,-1"][at % 2])
    });
    let wide = format!("CMD,D,D,D,D,TLAST,TKEEP\n{}", wide.replace("\r\n", ""));
    assert_remedy("a.csv", wide, "--layout interleaved");

    assert!(refusal(PORT, "a.csv", &rows).contains("--columns RE,IM"));
    assert_read("a.csv --columns 2,3", rows);
    for (row, reason) in [
        ("DATA:3,5,6,0,-1", "repeats"),
        ("DATA,5,6,1,0x0F", "TKEEP"),
        ("DATA,5,,0,-1", "header"),
        ("DTAA,5,6,0,-1", "none of"),
    ] {
        let said = refusal(PORT, "a.csv", format!("{csv}{row}\n"));
        assert!(said.contains("line 24") && said.contains(reason), "{said}");
    }
}

#[test]
fn no_line_after_the_first_sample_is_skipped_in_silence() {
    for (line, text, is_warning) in [
        ("a.txt", "500 -6\n# 700 8\n900 1\n", true),
        ("a.txt", "500 -6\n// -700 8\n", true),
        ("a.txt", "500 -6\n700 8tb.v:9: $finish called\n", true),
        ("a.hex", "07000007\n# eb20f993\n7fff8000\n", true),
        ("a.txt", "500 -6\n# next frame\n900 1\n", false),
    ] {
        let mut reader = reader(PORT, line, text).unwrap();
        all_samples(&mut reader).unwrap();
        let said = if is_warning { reader.warnings() } else { reader.notes() };
        assert!(said.concat().contains("line 2"), "{text}{said:?}");
    }
    let mut joined = reader(PORT, "a.csv", "re,im\n500,-6\nre,im\n900,1\n").unwrap();
    assert_eq!(all_samples(&mut joined).unwrap().len(), 2);
    assert!(joined.notes()[0].contains("line 3"));
}

#[test]
fn a_debuggers_addresses_may_count_bytes() {
    let dump = lines(|at, _, _, word| format!("{:8X}:   {word:08X}", 0x120_0000 + 4 * at));
    assert_read("a.txt", &dump);
    let words = lines(|at, _, _, word| match at % 4 {
        0 => format!("\r{:08x}: {word:08x}", 4 * at),
        _ => format!("{word:08x}"),
    });
    assert_read("a.txt", words.replace('\n', " "));
    assert!(refusal(PORT, "a.txt", dump.replace("120000C", "1200003")).contains("line 4"));
}

fn npy(descr: &str, data: impl Iterator<Item = u8>) -> Vec<u8> {
    let text = format!("{{'descr': {descr}, 'fortran_order': False, 'shape': (20,)}}");
    let header = [b"\x93NUMPY\x01\0", &(text.len() as u16).to_le_bytes()[..], text.as_bytes()];
    header.concat().into_iter().chain(data).collect()
}

#[test]
fn an_array_may_hold_packed_words_or_fields_without_names() {
    let parts = || samples().into_iter().flat_map(|(re, im)| [re, im]);
    let bytes = || parts().flat_map(|part| (part as i16).to_le_bytes());
    assert_read("a.npy", npy("[('f0', '<i2'), ('f1', '<i2')]", bytes()));
    assert_remedy("a.npy", npy("'<u4'", bytes()), "--component-bits 16");
    assert_remedy("a.npy", npy("'<i4'", bytes()), "--component-bits 16");
    assert_remedy("a.s32", bytes().collect::<Vec<_>>(), "--component-bits 16");
    let signed = lines(|_, _, _, word| (word as i32).to_string());
    assert_remedy("a.txt", signed, "--radix unsigned --component-bits 16");
    let wide = parts().flat_map(|part| (part as i32).to_le_bytes());
    assert_read("a.npy --component-bits 32", npy("'<u8'", wide));
}

#[test]
fn the_bits_of_floats_are_not_taken_for_codes_in_silence() {
    let single = |part: i16| format!("{:08x}", (f32::from(part) / 32768.0).to_bits());
    let pairs = lines(|_, re, im, _| format!("{} {}", single(re), single(im)));
    assert!(read_with_warnings("a.hex", &pairs).unwrap().1.contains("32-bit IEEE 754"));
    assert!(refusal(PORT, "a.hex --layout interleaved", &pairs).contains("32-bit IEEE 754"));

    // Noisy QPSK at half of full scale has the exponent of 2.0 in the top of each part.
    let part = |code: i16| (0x4000 * code.signum() + code / 16) as u16;
    let qpsk = lines(|_, re, im, _| format!("{:04x}{:04x}", part(im), part(re)));
    assert_eq!(read_with_warnings("a.hex", qpsk).unwrap().1, "");
}

#[test]
fn a_value_out_of_range_is_named_with_its_own_line() {
    let narrow = Port { width: 12, fraction_width: 12, ..PORT };
    for (name, text, line) in [
        ("a.txt", "1\n2\n3000\n4\n", 3),
        ("a.txt", "1\n2\n3\n4000\n", 4),
        ("a.hex", "0001\n0002\n7000\n0004\n", 3),
    ] {
        let said = refusal(narrow, &format!("{name} --layout interleaved"), text);
        assert!(said.contains(&format!("line {line}:")), "{said}");
    }
}
