//! Hashes, for cache keys and for telling whether a file has changed.

use sha2::{Digest, Sha256};

/// The SHA-256 of the concatenated parts, in hexadecimal.
pub(crate) fn sha256(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hash = Sha256::new();
    parts.into_iter().for_each(|part| hash.update(part));
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}
