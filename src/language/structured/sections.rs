//! The layout of a scenario: each section → its statements. docs/scripts.md describes it.

use super::record::MapSchema;
use super::translator::Translator;
use crate::import::document::{Content, Entry, Value};
use crate::language::diagnostics::structure::{StructureProblem, Wanted, describe};
use crate::language::keywords::NODE_SETTINGS;
use crate::language::syntax::{Expression, Form, Pair, Session, Setting, Skipped, Statement, Text};

/// The `format` field. It rises only if a file that is valid today would change its meaning.
pub const SCENARIO_FORMAT: u32 = 1;

const SCENARIO: MapSchema = MapSchema {
    subject: "a scenario",
    keys: &[
        "format",
        "radio",
        "frame",
        "slots",
        "maximize",
        "nodes",
        "gains",
        "blocked",
        "sessions",
        "link_count",
        "links",
    ],
    required: 0,
    takes_settings: false,
    example: r#"{"nodes": […], "sessions": […]}"#,
};
const RADIO_EXAMPLE: &str = r#"{"bandwidth": "500 MHz", "range": 10}"#;
const FRAME_EXAMPLE: &str = r#"{"slot": "1 ms", "payload": "100 B"}"#;
const NODE: MapSchema = MapSchema {
    subject: "a node",
    keys: &["name", "position", "power", "transceivers", "duty_cycle", "relay"],
    required: 1,
    takes_settings: false,
    example: r#"{"name": "gateway", "position": [0, 2.5]}"#,
};
const GAIN: MapSchema = MapSchema {
    subject: "a gain",
    keys: &["from", "to", "gain", "both_ways", "delivery", "interference"],
    required: 3,
    takes_settings: false,
    example: r#"{"from": "camera", "to": "gateway", "gain": "-62 dB"}"#,
};
const BLOCKED: MapSchema = MapSchema {
    subject: "a blocked pair",
    keys: &["from", "to", "both_ways"],
    required: 2,
    takes_settings: false,
    example: r#"{"from": "camera", "to": "gateway"}"#,
};
const SESSION: MapSchema = MapSchema {
    subject: "a session",
    keys: &["name", "source", "destination"],
    required: 3,
    takes_settings: true,
    example: r#"{"name": "video", "source": "camera", "destination": "gateway"}"#,
};
const ALL_SESSIONS: MapSchema = MapSchema {
    subject: "an entry with `all`",
    keys: &["all"],
    required: 1,
    takes_settings: false,
    example: r#"{"all": {"to": "gateway"}}"#,
};

impl Translator<'_> {
    pub(super) fn scenario(&mut self, root: &Value) {
        let Content::Map(entries) = &root.content else {
            let (subject, wanted) = (SCENARIO.subject, Wanted::Map { example: SCENARIO.example });
            self.wrong_shape(root, subject, wanted);
            return self.file.skipped = Skipped::everything();
        };
        if let Some(format) = root.get("format")
            && format.text().and_then(|text| text.parse().ok()) != Some(f64::from(SCENARIO_FORMAT))
        {
            let (supported, given) = (SCENARIO_FORMAT, describe(format));
            return self
                .refuse_all(&format.span, StructureProblem::UnknownFormat { supported, given });
        }
        let bound = root.get("upper_bound").or(root.get("lower_bound"));
        if let (Some(status), Some(_)) = (root.get("status"), bound) {
            return self.refuse_all(&status.span, StructureProblem::IsAResult);
        }
        self.record(root, &SCENARIO);
        // `uwbc check` always prints `format`. Whoever else lists links means them to count.
        if let (Some(links), None) = (root.get("links"), root.get("format")) {
            self.complain(&links.span, StructureProblem::LinksIgnored);
        }
        entries.iter().filter(|entry| !entry.value.is_null()).for_each(|entry| self.section(entry));

        let is_session = |statement: &Statement| {
            matches!(statement, Statement::Session(_) | Statement::SessionsAll { .. })
        };
        if self.file.skipped.is_empty() && !self.file.statements.iter().any(is_session) {
            let span = root.get("sessions").map_or(&root.span, |sessions| &sessions.span);
            self.complain(span, StructureProblem::NoSessions { example: SESSION.example });
            // Or the language would say it again, with an example in its own syntax.
            self.file.skipped.add("");
        }
    }

    fn section(&mut self, entry: &Entry) {
        let (keyword, value) = (entry.key_span.clone(), &entry.value);
        match (&*entry.key, &value.content) {
            ("radio", Content::Map(entries)) => {
                let settings = self.settings(entries);
                self.file.statements.push(Statement::Radio { keyword, settings });
            }
            ("radio", _) => {
                self.wrong_shape(value, "`radio`", Wanted::Map { example: RADIO_EXAMPLE })
            }
            ("frame", Content::Map(entries)) => {
                let settings = self.settings(entries);
                self.file.statements.push(Statement::Frame { keyword, settings });
            }
            ("frame", _) => {
                self.wrong_shape(value, "`frame`", Wanted::Map { example: FRAME_EXAMPLE })
            }
            ("slots", _) => {
                let count = self.expression(value, "`slots`");
                self.file.statements.extend(count.map(|count| Statement::Slots { keyword, count }));
            }
            ("maximize", _) => {
                let value = self.call_or_expression(value, "`maximize`");
                self.file
                    .statements
                    .extend(value.map(|value| Statement::Maximize { keyword, value }));
            }
            ("nodes", _) => self.list(entry, &NODE, Self::node),
            ("gains", _) => self.list(entry, &GAIN, Self::gain),
            ("blocked", _) => self.list(entry, &BLOCKED, Self::blocked),
            ("sessions", _) => self.list(entry, &SESSION, Self::session),
            _ => {}
        }
    }

    fn list(
        &mut self,
        Entry { key, value, .. }: &Entry,
        schema: &MapSchema,
        statement: fn(&mut Self, &Value) -> Option<Statement>,
    ) {
        let Content::List(items) = &value.content else {
            let wanted = Wanted::List { item: schema.example };
            return self.wrong_shape(value, &format!("`{key}`"), wanted);
        };
        for item in items {
            if self.report.is_full() {
                return self.file.skipped = Skipped::everything();
            }
            let statement = statement(self, item);
            self.file.statements.extend(statement);
        }
    }

    fn node(&mut self, node: &Value) -> Option<Statement> {
        self.record(node, &NODE)?;
        let position = node.get("position").filter(|position| !position.is_null());
        let position = position.and_then(|position| self.position(position));
        let Content::Map(entries) = &node.content else { return None };
        let settings = self.settings(entries.iter().filter(|e| NODE_SETTINGS.contains(&&*e.key)));
        Some(Statement::Node { name: self.name(node.get("name")?, "`name`")?, position, settings })
    }

    fn gain(&mut self, gain: &Value) -> Option<Statement> {
        self.record(gain, &GAIN)?;
        let value = self.expression(gain.get("gain")?, "`gain`");
        let Content::Map(entries) = &gain.content else { return None };
        let is_setting = |entry: &&Entry| {
            matches!(&*entry.key, "delivery" | "interference") && !entry.value.is_null()
        };
        let settings = self.settings(entries.iter().filter(is_setting));
        Some(Statement::Gain { pair: self.pair(gain)?, value: value?, settings })
    }

    fn blocked(&mut self, pair: &Value) -> Option<Statement> {
        self.record(pair, &BLOCKED)?;
        self.pair(pair).map(Statement::Block)
    }

    fn pair(&mut self, pair: &Value) -> Option<Pair> {
        let both_ways = pair.get("both_ways").is_some_and(|flag| self.flag(flag, "`both_ways`"));
        let (from, to) =
            (self.name(pair.get("from")?, "`from`"), self.name(pair.get("to")?, "`to`"));
        Some(Pair { from: from?, to: to?, both_ways })
    }

    fn flag(&mut self, flag: &Value, subject: &str) -> bool {
        let truth = flag.text().and_then(|text| text.to_ascii_lowercase().parse().ok());
        truth.unwrap_or_else(|| {
            self.wrong_shape(flag, subject, Wanted::Flag);
            false
        })
    }

    fn session(&mut self, session: &Value) -> Option<Statement> {
        if let Some(all) = session.get("all") {
            return self.all_sessions(session, all);
        }
        let settings = self.record(session, &SESSION)?;
        let settings = self.settings(settings);
        let name = self.name(session.get("name")?, "`name`");
        let sources = self.ends(session.get("source")?, "`source`");
        let destinations = self.ends(session.get("destination")?, "`destination`")?;
        Some(Statement::Session(Session { name: name?, sources: sources?, destinations, settings }))
    }

    /// A name, or a list of at least one.
    fn ends(&mut self, value: &Value, subject: &'static str) -> Option<Vec<Text>> {
        let items = match &value.content {
            Content::List(items) if !items.is_empty() => items.as_slice(),
            _ => std::slice::from_ref(value),
        };
        items.iter().map(|item| self.name(item, subject)).collect::<Vec<_>>().into_iter().collect()
    }

    fn all_sessions(&mut self, item: &Value, all: &Value) -> Option<Statement> {
        self.record(item, &ALL_SESSIONS)?;
        let Content::Map(entries) = &all.content else {
            self.wrong_shape(all, "`all`", Wanted::Map { example: r#"{"to": "gateway"}"# });
            return None;
        };
        // These hold names, which are read as written: `007` is no number.
        let is_name = |entry: &&Entry| ["from", "to", "prefix"].contains(&&*entry.key);
        let mut settings = self.settings(entries.iter().filter(|entry| !is_name(entry)));
        for Entry { key, key_span, value } in entries.iter().filter(is_name) {
            let string = |Text { text, span }| Expression { form: Form::String(text), span };
            let value = match &**key {
                "prefix" => string(self.name(value, "`prefix`")?),
                _ => {
                    let names = self.ends(value, "a gateway")?.into_iter().map(string);
                    Expression { form: Form::List(names.collect()), span: value.span.clone() }
                }
            };
            let name = Text { text: key.to_string(), span: key_span.clone() };
            settings.push(Setting { name, value });
        }
        let keyword = entries.first().map_or(&all.span, |first| &first.key_span).clone();
        Some(Statement::SessionsAll { keyword, settings })
    }
}
