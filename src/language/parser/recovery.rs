//! Where to carry on parsing after a syntax error.

use pest::error::Error;

use super::grammar::Rule;
use super::syntax_error::{explain, first_word, offset};
use crate::language::diagnostics::{Report, SyntaxProblem};
use crate::language::limits::DEEPEST_NESTING;
use crate::language::source::{Span, line_at};
use crate::language::syntax::{STATEMENTS, Skipped};

/// Reports the `error` in the statement at `start`, and returns the offset to parse from next.
///
/// A bad line inside a block is blanked, so that the block's other lines still get checked.
pub fn recover(
    text: &mut String,
    start: usize,
    error: &Error<Rule>,
    skipped: &mut Skipped,
    report: &mut Report,
) -> usize {
    let at = start + offset(error);
    let line = line_at(text, at);
    let inside_block = line.start > start;

    if inside_block && (text[line.start..].trim().is_empty() || is_statement(&text[line.clone()])) {
        let brace = start + find(&text[start..], '{').unwrap_or(0);
        report.add(&(brace..brace + 1), SyntaxProblem::UnclosedBrace);
        skipped.add(&text[start..line.start]);
        return line.start;
    }

    let (span, problem) = explain(text, start, at, error);
    report.add(&span, problem);
    if inside_block {
        skipped.add(&text[line.clone()]);
        let closing = if find(&text[line.clone()], '}').is_some() { "}" } else { "" };
        let blank = " ".repeat(line.len() - closing.len()) + closing;
        text.replace_range(line, &blank);
        start
    } else {
        let end = start + statement_length(&text[start..]);
        skipped.add(&text[start..end]);
        end
    }
}

/// How much of `text` belongs to the malformed statement on its first line.
fn statement_length(text: &str) -> usize {
    let mut lines = text.split_inclusive('\n').peekable();
    let first = lines.next().unwrap_or_default();
    let has_block = ["radio", "frame"].contains(&first_word(first))
        || find(first, '{').is_some()
        || lines.peek().is_some_and(|next| next.trim_start().starts_with('{'));
    let mut length = first.len();
    if has_block && find(first, '}').is_none() {
        for line in lines.take_while(|line| !is_statement(line)) {
            length += line.len();
            if find(line, '}').is_some() {
                break;
            }
        }
    }
    length
}

fn is_statement(line: &str) -> bool {
    let word = first_word(line);
    let is_setting = line.trim_start()[word.len()..].trim_start().starts_with('=');
    !is_setting && STATEMENTS.iter().any(|(keyword, _)| *keyword == word)
}

/// The first parenthesis that is nested too deeply to parse.
pub fn too_deep(text: &str) -> Option<Span> {
    let mut depth = 0_usize;
    let (offset, _) = code(text).find(|&(_, c)| {
        match c {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            '\n' => depth = 0,
            _ => {}
        }
        depth > DEEPEST_NESTING
    })?;
    Some(offset..offset + 1)
}

fn find(text: &str, mark: char) -> Option<usize> {
    code(text).find(|&(_, c)| c == mark).map(|(offset, _)| offset)
}

/// The characters outside strings and comments.
fn code(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut in_string, mut in_comment) = (false, false);
    text.char_indices().filter(move |&(_, c)| {
        match c {
            '\n' => (in_string, in_comment) = (false, false),
            '"' if !in_comment => in_string = !in_string,
            '#' if !in_string => in_comment = true,
            _ => {}
        }
        !in_string && !in_comment
    })
}
