//! Requests that need not be written. Each is a file in `presets/`, which a user can print and change.

pub struct Preset {
    pub name: &'static str,
    pub help: &'static str,
    pub request: &'static str,
}

macro_rules! preset {
    ($name:literal, $help:literal) => {
        Preset {
            name: $name,
            help: $help,
            request: include_str!(concat!("presets/", $name, ".grew")),
        }
    };
}

pub static PRESETS: [Preset; 6] = [
    preset!("events", "A subject, its verb, the object, whether that is negated, and its modality"),
    preset!(
        "requests",
        "A thing, what is wished or asked of it, whether that is negated, and its modality"
    ),
    preset!("pairs", "An object and its verb"),
    preset!("triples", "A subject, its verb and the object"),
    preset!("noun-phrases", "Each noun with the modifiers before it"),
    preset!("opinions", "A thing, what is said of it, and whether that is negated"),
];

impl Preset {
    /// The columns that a request names in a comment such as `% print: V.lemma`.
    pub fn columns_in(request: &str) -> Option<&str> {
        request.lines().find_map(|line| {
            Some(line.trim_start_matches(['\u{feff}', ' ']).strip_prefix("% print:")?.trim())
        })
    }
}
