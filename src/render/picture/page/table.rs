//! A table in HTML.

use super::budget;
use crate::render::picture::svg::escape;

pub struct Table {
    pub heading: &'static str,
    pub titles: Vec<&'static str>,
    /// The columns after these hold numbers.
    pub text_columns: usize,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn to_html(&self, omissions: &mut Vec<String>) -> String {
        let rows = self.rows.iter().map(|cells| self.row("td", cells));
        let shown = budget::first_that_fit(rows, budget::TABLE, String::len);
        let (heading, id) = (self.heading, self.heading.to_lowercase());
        if shown.len() < self.rows.len() {
            let (all, rest) = (self.rows.len(), self.rows.len() - shown.len());
            omissions.push(format!("the last {rest} of {all} rows of the table of {id}"));
        }
        format!(
            "<h2>{heading}</h2>\n<div class='table' id='table-of-{id}'><table>\n\
             <thead>{}</thead>\n{}</table></div>\n",
            self.row("th", &self.titles),
            shown.concat()
        )
    }

    fn row(&self, tag: &str, cells: &[impl AsRef<str>]) -> String {
        let cells = cells.iter().enumerate().map(|(column, text)| {
            let class = if column < self.text_columns { "" } else { " class='number'" };
            format!("<{tag}{class}>{}</{tag}>", escape(text.as_ref()))
        });
        format!("<tr>{}</tr>\n", cells.collect::<String>())
    }
}
