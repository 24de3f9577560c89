//! An SVG figure as PDF or PNG.

use std::sync::Arc;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::{Database, Source};
use resvg::usvg::{FontResolver, Options, Tree};
use svg2pdf::{ConversionOptions, PageOptions};

/// Of CSS, which an SVG's pixels are.
const PIXELS_AN_INCH: f32 = 96.0;
/// Enough for print at the width of a page.
const MAGNIFICATION: f32 = 3.0;
/// A larger PNG is magnified less. Each pixel takes four bytes of memory.
const MOST_PIXELS: f32 = 64e6;

pub fn to_pdf(svg: &str) -> Result<Vec<u8>, String> {
    let page = PageOptions { dpi: PIXELS_AN_INCH };
    svg2pdf::to_pdf(&parse(svg)?, ConversionOptions::default(), page)
        .map_err(|cause| cause.to_string())
}

pub fn to_png(svg: &str) -> Result<Vec<u8>, String> {
    let tree = parse(svg)?;
    let (width, height) = (tree.size().width(), tree.size().height());
    let scale = MAGNIFICATION.min((MOST_PIXELS / (width * height)).sqrt());
    let mut pixels = Pixmap::new((scale * width) as u32, (scale * height) as u32)
        .ok_or("the figure is too large")?;
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
    pixels.encode_png().map_err(|cause| cause.to_string())
}

/// Text is set in a built-in font, so that it is the same on every machine. The machine's own fonts
/// supply only the characters that this one lacks.
fn parse(svg: &str) -> Result<Tree, String> {
    let mut fonts = Database::new();
    let [regular, bold] = [dejavu::sans::regular(), dejavu::sans::bold()]
        .map(|font| fonts.load_font_source(Source::Binary(Arc::new(font)))[0]);
    fonts.load_system_fonts();
    let font_resolver = FontResolver {
        select_font: Box::new(move |font, _| {
            Some(if font.weight() > 400 { bold } else { regular })
        }),
        ..FontResolver::default()
    };
    let options = Options { fontdb: Arc::new(fonts), font_resolver, ..Options::default() };
    Tree::from_str(svg, &options).map_err(|cause| cause.to_string())
}
