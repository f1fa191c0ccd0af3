//! WAV headers, and the limits on MAT and NumPy files.

use std::io::Write;

use super::support::{PORT, read, read_with_warnings, refusal};
use crate::tool::samples::binary::numpy;

fn chunk(name: &[u8], length: usize, content: &[u8]) -> Vec<u8> {
    [name, &(length as u32).to_le_bytes(), content].concat()
}

/// `length` is what the data chunk claims.
fn wav([channels, block, bits]: [u16; 3], before: &[u8], length: usize, data: &[u8]) -> Vec<u8> {
    let format = [1, channels, 0, 0, 0, 0, block, bits].map(u16::to_le_bytes).concat();
    let magic = if before.starts_with(b"ds64") { b"RF64" } else { b"RIFF" };
    [&chunk(magic, 0, b"WAVE"), before, &chunk(b"fmt ", 16, &format), &chunk(b"data", length, data)]
        .concat()
}

#[test]
fn a_wav_file_is_read_as_its_header_and_its_data_agree() {
    let (stereo, data) = ([2, 4, 16], [0, 1, 0, 254].repeat(4));
    let ds64 = |length: u64| chunk(b"ds64", 16, &[0, length].map(u64::to_le_bytes).concat());
    let with_list = [&data[..], &chunk(b"LIST", 3, b"abc\0")].concat();
    for (line, file, warning) in [
        ("a.wav", wav(stereo, &chunk(b"JUNK", 1, &[0, 0]), 16, &with_list), ""),
        ("a.wav", wav(stereo, &ds64(16), 0xffff_ffff, &with_list), ""),
        ("a.wav", wav(stereo, &ds64(0), 0xffff_ffff, &data), ""),
        ("a.wav", wav(stereo, &[], 0, &data), ""),
        ("a.wav", wav(stereo, &[], 0x7fff_effc, &data), ""),
        ("a.wav", wav(stereo, &[], 16, &data.repeat(3)), "32 bytes after"),
        ("a.wav", wav([2, 2, 16], &[], 16, &data), "block size is 2"),
        ("a.wav", wav([2, 8, 24], &[], 32, &[0, 0, 1, 0, 0, 0, 254, 255].repeat(4)[..]), ""),
        ("a.wav --channels 3,1", wav([3, 6, 16], &[], 24, &[0, 254, 9, 9, 0, 1].repeat(4)), ""),
    ] {
        let (samples, warnings) = read_with_warnings(line, &file).unwrap();
        assert_eq!(samples, [(256, -512); 4], "{file:?}");
        assert!(
            warnings.contains(warning) && warnings.is_empty() == warning.is_empty(),
            "{warnings}"
        );
    }
    assert_eq!(read("a.wav --channels 2", wav(stereo, &[], 4, &data[..4])).unwrap(), [(-512, 0)]);
    assert!(refusal(PORT, "a.wav", wav(stereo, &[], 20, &data)).contains("4 bytes shorter"));
    assert!(refusal(PORT, "a.wav", wav([4, 8, 16], &[], 16, &data)).contains("--channels"));
}

fn element(tag: u32, content: &[u8]) -> Vec<u8> {
    let padding = vec![0; content.len().next_multiple_of(8) - content.len()];
    [chunk(&tag.to_le_bytes(), content.len(), content), padding].concat()
}

fn mat(variable: &[u8]) -> Vec<u8> {
    [&[b' '; 124][..], b"\0\x01IM", variable].concat()
}

#[test]
fn nesting_and_unpacked_size_have_limits() {
    let matrix = |class: u8, content: Vec<u8>| {
        let shape = element(5, &[1, 0, 0, 0, 1, 0, 0, 0]);
        element(14, &[element(6, &[class, 0, 0, 0]), shape, element(1, b"c"), content].concat())
    };
    let cells =
        |depth| mat(&(0..depth).fold(matrix(6, element(2, &[77])), |inner, _| matrix(1, inner)));
    assert_eq!(read("a.mat", cells(16)).unwrap(), [(77, 0)]);
    assert!(refusal(PORT, "a.mat", cells(1000)).contains("nested more than 16 deep"));

    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&chunk(&14u32.to_le_bytes(), 3 << 30, &[])).unwrap();
    let packed = encoder.finish().unwrap();
    let huge = mat(&chunk(&15u32.to_le_bytes(), packed.len(), &packed));
    assert!(refusal(PORT, "a.mat", huge).contains("the limit is 2147483648"));

    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("x.npy", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&numpy::header(1 << 28).unwrap()).unwrap();
    assert!(
        refusal(PORT, "a.npz", archive.finish().unwrap().into_inner())
            .contains("the limit is 2147483648")
    );

    let npy = |text: &str| {
        [b"\x93NUMPY\x01\0", &(text.len() as u16).to_le_bytes()[..], text.as_bytes(), &[77]]
            .concat()
    };
    let shaped =
        |shape| npy(&format!("{{'descr': '|u1', 'fortran_order': False, 'shape': ({shape})}}"));
    assert_eq!(read("a.npy", shaped("1L,")).unwrap(), [(77, 0)]);
    assert!(
        refusal(PORT, "a.npy", shaped("4294967296, 4294967296")).contains("larger than any file")
    );
    assert!(refusal(PORT, "a.npy", npy(&"[".repeat(5000))).contains("nests more than 4"));
}
