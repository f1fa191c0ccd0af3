//! Replacing a text whatever its spacing, so that a fault survives reformatting and lands nowhere
//! but where its test means it to.

use std::ops::Range;

/// Where `text` has `wanted`, if all whitespace is left out of both.
fn places(text: &str, wanted: &str) -> Vec<Range<usize>> {
    let visible = |text: &str| -> (Vec<usize>, Vec<u8>) {
        text.bytes().enumerate().filter(|(_, byte)| !byte.is_ascii_whitespace()).unzip()
    };
    let ((offsets, text), (_, wanted)) = (visible(text), visible(wanted));
    let found = text.windows(wanted.len()).enumerate().filter(|(_, window)| *window == wanted);
    found.map(|(first, _)| offsets[first]..offsets[first + wanted.len() - 1] + 1).collect()
}

/// `text` with `new` for each `old`. Unless there are `count` of those, gives the line of each.
pub fn replace(text: &str, count: usize, old: &str, new: &str) -> Result<String, Vec<usize>> {
    let (places, mut edited) = (places(text, old), text.to_owned());
    if places.len() != count {
        let line = |place: &Range<usize>| 1 + text[..place.start].matches('\n').count();
        return Err(places.iter().map(line).collect());
    }
    places.into_iter().rev().for_each(|place| edited.replace_range(place, new));
    Ok(edited)
}

#[test]
fn spacing_is_ignored_and_the_number_of_places_is_not() {
    let text = "// é\nif (ce)\n  a_q   <= b;\nif (ce) c_q <= b;\n";
    let edited = |count, old| replace(text, count, old, "X");
    assert_eq!(edited(1, "  if(ce) a_q <= b; ").unwrap(), "// é\nX\nif (ce) c_q <= b;\n");
    assert_eq!(edited(2, "<=b").unwrap(), "// é\nif (ce)\n  a_q   X;\nif (ce) c_q X;\n");
    assert_eq!(edited(1, "if (ce)"), Err(vec![2, 4]));
    assert_eq!(edited(1, "if (rst)"), Err(vec![]));
}
