//! That the profiles alone know the devices.

use std::fs;
use std::path::Path;

use super::Device;

/// The one line elsewhere that may name a device: the default in the table of options.
const DEFAULT: &str = "device: Device = Device::Generic,";

#[test]
fn no_code_outside_this_folder_asks_for_a_particular_device() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let spellings = |device: Device| [format!("Device::{device:?}"), format!("\"{device}\"")];
    let mut banned: Vec<String> = Device::all().flat_map(spellings).collect();
    banned.extend(["Device::*", "Device::{", "== Device::", "!= Device::"].map(str::to_owned));

    let (mut paths, mut found) = (vec![root.join("src"), root.join("templates")], Vec::new());
    while let Some(path) = paths.pop() {
        let name = path.file_stem().unwrap().to_string_lossy();
        if path == root.join("src/device") || name.ends_with("tests") {
            continue;
        } else if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let code = text.lines().take_while(|&line| line != "mod tests {");
        for (number, line) in (1..).zip(code) {
            if banned.iter().any(|word| line.contains(word)) && !line.contains(DEFAULT) {
                found.push(format!("{}:{number}: {}", path.display(), line.trim()));
            }
        }
    }
    assert!(found.is_empty(), "read a fact of the profile instead:\n{}", found.join("\n"));
}
