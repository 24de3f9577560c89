//! What every page has around its content.

use super::budget;
use crate::render::picture::svg::escape;

const STYLE: &str = include_str!("page.css");

/// `style` and `body` are CSS and HTML.
pub fn document(title: &str, style: &str, body: &str) -> String {
    let title = escape(title);
    format!(
        "<!DOCTYPE html>
<html lang='en'>
<head>
<meta charset='utf-8'>
<meta name='viewport' content='width=device-width, initial-scale=1'>
<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; style-src 'unsafe-inline'\">
<title>{title}</title>
<style>
{STYLE}{style}</style>
</head>
<body>
{body}</body>
</html>
"
    )
}

pub fn warnings(texts: &[String], omissions: &mut Vec<String>) -> String {
    let paragraph = |text: &String| format!("<p><b>Warning:</b> {}</p>\n", escape(text));
    let shown = budget::first_that_fit(texts.iter().map(paragraph), budget::WARNINGS, String::len);
    if shown.len() < texts.len() {
        omissions.push(format!("{} of {} warnings", texts.len() - shown.len(), texts.len()));
    }
    shown.concat()
}

/// A figure, or why there is none.
pub fn figure(name: &str, drawn: Result<String, &str>) -> String {
    let content = drawn.unwrap_or_else(|lack| format!("<p>No figure of the {name}: {lack}.</p>"));
    format!("<figure id='{name}'>\n{content}</figure>\n")
}
