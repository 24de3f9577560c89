//! Colours that readers with any common colour blindness can tell apart.

pub const INK: &str = "#222222";
pub const GREY: &str = "#666666";
pub const FAINT: &str = "#e2e2e2";
/// Much lighter than any sender's colour, so that the two differ in grey print too.
pub const RECEIVES: &str = "#f5d28a";

/// Okabe and Ito's, without the yellow, which vanishes as a thin line on white. A wine red stands
/// in for their black, which is kept for nodes and highlights.
pub const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#882255"];

pub fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}

/// A `stroke-dasharray` that tells apart lines whose colours repeat.
pub fn dashes(index: usize) -> Option<&'static str> {
    [None, Some("7 3"), Some("2 2"), Some("9 2 2 2")][index / COLOURS.len() % 4]
}
