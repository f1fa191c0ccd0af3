//! What a command must provide to be run as a sweep.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};

use crate::config::Options;

/// Everything that decides the results of a sweep. A results file starts with it.
pub(crate) trait Study: Serialize + DeserializeOwned + Sync {
    const COMMAND: &str;
    type Outcome: Serialize + DeserializeOwned + Send;

    /// The number of points.
    fn count(&self) -> usize;

    /// The lowest version of the results file's format that can hold this study.
    fn format_version(&self) -> u32 {
        1
    }
}

/// Reads a core's config file from a study, and spells it as this release does. A study from a
/// release with fewer options then compares equal to the same study made today.
pub(crate) fn stored_core<'de, D: Deserializer<'de>>(source: D) -> Result<String, D::Error> {
    let options = Options::from_toml(&String::deserialize(source)?);
    options.map(|options| options.to_toml()).map_err(serde::de::Error::custom)
}
