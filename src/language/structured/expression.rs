//! Scalars and lists → the language's values.

use super::translator::Translator;
use crate::import::document::{Content, Entry, Scalar, Style, Value};
use crate::language::diagnostics::structure::{StructureProblem, Wanted};
use crate::language::source::Span;
use crate::language::syntax::{Expression, Form, ROUTE, Setting, Text, is_word_character};

impl Translator<'_> {
    pub(super) fn settings<'v, 't: 'v>(
        &mut self,
        entries: impl IntoIterator<Item = &'v Entry<'t>>,
    ) -> Vec<Setting> {
        let setting = |Entry { key, key_span, value }: &Entry| {
            let value = match &value.content {
                Content::List(items) if key == ROUTE => self.path(items, &value.span),
                _ if ["rate_table", "power_levels", "preamble"].contains(&&**key) => {
                    self.quantities(value, &format!("`{key}`"))
                }
                _ => self.expression(value, &format!("`{key}`")),
            };
            let Some(value) = value else {
                self.file.skipped.add(key);
                return None;
            };
            Some(Setting { name: Text { text: key.to_string(), span: key_span.clone() }, value })
        };
        entries.into_iter().filter_map(setting).collect()
    }

    /// Null is refused and not taken for the default, since scripts write it for NaN.
    pub(super) fn expression(&mut self, value: &Value, subject: &str) -> Option<Expression> {
        let form = match (&value.content, value.text()) {
            (_, Some(text)) if is_not_finite(text) => {
                self.refuse(value, StructureProblem::NotFinite { text: text.into() });
                return None;
            }
            (_, Some(text)) => scalar(text, &value.span),
            (Content::List(items), _) => {
                Form::List(all(items.iter().map(|item| self.item(item, subject)))?)
            }
            _ => {
                self.wrong_shape(value, subject, Wanted::Value);
                return None;
            }
        };
        Some(Expression { form, span: value.span.clone() })
    }

    /// Reads `alpha_fair(2)` too, which elsewhere would be a name.
    pub(super) fn call_or_expression(
        &mut self,
        value: &Value,
        subject: &str,
    ) -> Option<Expression> {
        let call = value.text().and_then(|text| text.strip_suffix(')')?.split_once('('));
        let Some((name, inside)) = call else { return self.expression(value, subject) };
        let at_value = |form| Expression { form, span: value.span.clone() };
        let parts = inside.split(',').map(str::trim).filter(|part| !part.is_empty());
        let arguments = parts.map(|part| at_value(scalar(part, &value.span))).collect();
        let function = Text { text: name.trim().into(), span: value.span.clone() };
        Some(at_value(Form::Call { function, arguments }))
    }

    /// Lists that hold no names, so that `"-6 dB"` is a quantity in them too.
    fn quantities(&mut self, value: &Value, subject: &str) -> Option<Expression> {
        let Content::List(items) = &value.content else { return self.expression(value, subject) };
        let items = all(items.iter().map(|item| self.quantities(item, subject)))?;
        Some(Expression { form: Form::List(items), span: value.span.clone() })
    }

    fn path(&mut self, items: &[Value], span: &Span) -> Option<Expression> {
        let names = all(items.iter().map(|item| {
            let Text { text, span } = self.name(item, "a node of `route`")?;
            Some(Expression { form: Form::String(text), span })
        }))?;
        Some(Expression { form: Form::List(names), span: span.clone() })
    }

    /// A list may hold names, so there `"007"` is text and no number.
    fn item(&mut self, item: &Value, subject: &str) -> Option<Expression> {
        match &item.content {
            Content::Scalar(Scalar { text, style: Style::Quoted }) => {
                Some(Expression { form: Form::String(text.to_string()), span: item.span.clone() })
            }
            _ => self.expression(item, subject),
        }
    }

    pub(super) fn position(&mut self, value: &Value) -> Option<Expression> {
        match &value.content {
            Content::List(items) if (2..=3).contains(&items.len()) => {
                let coordinates = all(items.iter().map(|x| self.expression(x, "a coordinate")))?;
                Some(Expression { form: Form::Tuple(coordinates), span: value.span.clone() })
            }
            _ => {
                self.wrong_shape(value, "`position`", Wanted::Position);
                None
            }
        }
    }
}

/// Goes on past a failure, so that each is reported.
fn all(items: impl Iterator<Item = Option<Expression>>) -> Option<Vec<Expression>> {
    items.collect::<Vec<_>>().into_iter().collect()
}

/// As YAML, Python and JavaScript spell them.
fn is_not_finite(text: &str) -> bool {
    let word = text.trim_start_matches(['+', '-', '.']);
    ["nan", "inf", "infinity"].iter().any(|name| word.eq_ignore_ascii_case(name))
}

/// Quotes make no difference, as JSON needs them around `7.5 GHz` and `unlimited`.
fn scalar(text: &str, span: &Span) -> Form {
    let is_word = text.starts_with(char::is_alphabetic) && text.chars().all(is_word_character);
    match quantity(text.trim()) {
        Some((number, symbol)) => {
            let unit = Text { text: symbol.into(), span: span.clone() };
            Form::Quantity { number, unit: (!symbol.is_empty()).then_some(unit) }
        }
        None if is_word => Form::Word(text.into()),
        None => Form::String(text.into()),
    }
}

/// A number, and its unit or nothing.
fn quantity(text: &str) -> Option<(f64, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || "+-.eE".contains(c));
    let number = text[..text.len() - rest.len()].parse().ok()?;
    let symbol = rest.trim_start();
    let is_unit = symbol.chars().all(|c| c.is_alphabetic() || c == '/' || c == '%');
    is_unit.then_some((number, symbol))
}
