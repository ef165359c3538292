//! An instance file with no further options.
#![no_main]

use gls_plan::parse_instance;
use gls_plan_fuzz::{examine, options, text};

/// A well-formed file with numbers of all sizes, which changing the bytes of a text seldom gives.
fn well_formed(data: &[u8]) -> Option<String> {
    const TYPES: [&str; 8] =
        ["EUC_2D", "CEIL_2D", "ATT", "MAN_2D", "MAX_2D", "GEO", "GREAT_CIRCLE", "EXPLICIT"];
    let ([1, kind], rest) = data.split_first_chunk()? else { return None };
    let mut numbers =
        rest.as_chunks().0.iter().map(|&[high, low, exponent]| {
            format!("{}e{}", u16::from_be_bytes([high, low]), exponent as i8 / 6)
        });
    let mut take = |count| numbers.by_ref().take(count).collect::<Vec<_>>().join(" ");
    let kind = TYPES[usize::from(*kind) % TYPES.len()];
    let mut file = format!(
        "EDGE_WEIGHT_TYPE {kind}\nCAPACITY {}\nDISTANCE {}\nSERVICE_TIME {}\n",
        take(1),
        take(1),
        take(1)
    );
    file += &format!("DEMAND_SECTION\n1 0\n2 {}\n3 {}\n", take(1), take(1));
    file += &match kind {
        "EXPLICIT" => format!("EDGE_WEIGHT_SECTION\n{}", take(9)),
        _ => format!("NODE_COORD_SECTION\n1 {}\n2 {}\n3 {}", take(2), take(2), take(2)),
    };
    Some(file)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let generated = well_formed(data);
    let Some(file) = text(generated.as_ref().map_or(data, String::as_bytes)) else { return };
    if let Ok(instance) = parse_instance(&file.into(), &options(data)) {
        examine(&instance);
    }
});
