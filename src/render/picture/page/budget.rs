//! The bytes that each part of a page may take, which keep any page under 10 MB.

use crate::render::picture::svg::escape;

/// For all the parts below. The rest is for the markup and the notes around them.
pub const PAGE: usize = 9_500_000;
pub const FIGURE: usize = 1_000_000;
pub const TABLE: usize = 250_000;
pub const WARNINGS: usize = 100_000;

/// The first of `items`, as many as fit in `room` together.
pub fn first_that_fit<T>(
    items: impl Iterator<Item = T>,
    room: usize,
    size: impl Fn(&T) -> usize,
) -> Vec<T> {
    let mut used = 0;
    let fits = |item: &T| {
        used += size(item);
        used <= room
    };
    items.take_while(fits).collect()
}

/// `draw` shows at most so many of a figure's `parts`. Returns how many fit in `room`, with their
/// figure, unless even one part is too large.
pub fn largest_that_fits(
    mut parts: usize,
    room: usize,
    draw: impl Fn(usize) -> Result<String, &'static str>,
) -> Result<(usize, String), &'static str> {
    loop {
        let svg = draw(parts)?;
        if svg.len() <= room {
            return Ok((parts, svg));
        }
        if parts <= 1 {
            return Err("it is too large for a page, and `--figure` draws it alone");
        }
        parts = ((0.9 * parts as f64 * room as f64 / svg.len() as f64) as usize).max(1);
    }
}

/// A paragraph that names each omission, if there is any.
pub fn note(omissions: &[String]) -> String {
    if omissions.is_empty() {
        return String::new();
    }
    let list = escape(&omissions.join("; "));
    format!("<p><b>Left out</b> to keep this page under 10 MB: {list}.</p>\n")
}
