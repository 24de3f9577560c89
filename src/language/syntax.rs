//! The syntax tree: what a file says, before names and units mean anything.

use std::collections::HashSet;
use std::slice;

use super::source::Span;

/// The words that begin a statement, each with an example for hints.
pub const STATEMENTS: [(&str, &str); 12] = [
    ("let", "let spacing = 4 m"),
    ("radio", "radio { bandwidth = 500 MHz, range = 10 m }"),
    ("frame", "frame { slot = 1 ms, payload = 100 B, overhead = 200 us }"),
    ("slots", "slots 6"),
    ("node", "node gateway at (0, 2.5)"),
    ("nodes", "nodes from \"site.csv\""),
    ("gain", "gain gateway -- camera = -62 dB"),
    ("gains", "gains from \"survey.csv\""),
    ("block", "block gateway -- camera"),
    ("session", "session video: camera -> gateway { weight = 2 }"),
    ("sessions", "sessions random 5 { seed = 1 }"),
    ("maximize", "maximize alpha_fair(2)"),
];

/// Examples for the other forms of `nodes`, by their second word.
pub const NODE_GENERATORS: [(&str, &str); 3] = [
    ("all", "nodes all { duty_cycle = 5% }"),
    ("grid", "nodes grid 4 x 3 { spacing = 5 m }"),
    ("random", "nodes random 30 { area = (25 m, 25 m), seed = 7 }"),
];

/// The setting whose list holds names. They are read as written, so `007` is no number there.
pub const ROUTE: &str = "route";

#[derive(Debug, Default)]
pub struct File {
    pub statements: Vec<Statement>,
    pub skipped: Skipped,
}

impl File {
    pub fn imports(&self) -> impl Iterator<Item = &Import> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::NodesFrom(import) | Statement::GainsFrom(import) => Some(import),
            _ => None,
        })
    }
}

/// What is known of the text that syntax errors made unreadable. It may have declared what later
/// phases miss, and one mistake should give one error.
#[derive(Debug, Default)]
pub struct Skipped {
    words: HashSet<String>,
    anything: bool,
    everything: bool,
}

impl Skipped {
    pub fn everything() -> Self {
        Self { anything: true, everything: true, ..Self::default() }
    }

    pub fn add(&mut self, text: &str) {
        self.anything = true;
        self.words.extend(words(text).map(str::to_owned));
    }

    pub fn is_empty(&self) -> bool {
        !self.anything
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.everything || (self.anything && words(name).all(|word| self.words.contains(word)))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_word_character(c)).filter(|word| !word.is_empty())
}

pub fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

#[derive(Debug)]
pub enum Statement {
    Let(Setting),
    Radio { keyword: Span, settings: Vec<Setting> },
    Frame { keyword: Span, settings: Vec<Setting> },
    Slots { keyword: Span, count: Expression },
    Node { name: Text, position: Option<Expression>, settings: Vec<Setting> },
    NodesAll(Vec<Setting>),
    NodesNamed { names: Vec<Text>, settings: Vec<Setting> },
    NodesFrom(Import),
    NodesGrid(Grid),
    NodesRandom(Random),
    Gain { pair: Pair, value: Expression, settings: Vec<Setting> },
    GainsFrom(Import),
    Block(Pair),
    Session(Session),
    SessionsRandom(Random),
    SessionsAll { keyword: Span, settings: Vec<Setting> },
    Maximize { keyword: Span, value: Expression },
}

impl Statement {
    /// The values that the statement uses. That of a `let` is used only through its name.
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Expression> {
        let (values, settings): (&mut [Expression], &mut [Setting]) = match self {
            Self::Let(_) | Self::Block(_) => (&mut [], &mut []),
            Self::Slots { count: value, .. } | Self::Maximize { value, .. } => {
                (slice::from_mut(value), &mut [])
            }
            Self::Node { position, settings, .. } => (position.as_mut_slice(), settings),
            Self::NodesAll(settings) | Self::NodesNamed { settings, .. } => (&mut [], settings),
            Self::Gain { value, settings, .. } => (slice::from_mut(value), settings),
            Self::Radio { settings, .. }
            | Self::Frame { settings, .. }
            | Self::SessionsAll { settings, .. }
            | Self::NodesFrom(Import { settings, .. })
            | Self::GainsFrom(Import { settings, .. })
            | Self::Session(Session { settings, .. }) => (&mut [], settings),
            Self::NodesGrid(grid) => (&mut grid.counts, &mut grid.settings),
            Self::NodesRandom(random) | Self::SessionsRandom(random) => {
                (slice::from_mut(&mut random.count), &mut random.settings)
            }
        };
        values.iter_mut().chain(settings.iter_mut().map(|setting| &mut setting.value))
    }
}

#[derive(Debug)]
pub struct Grid {
    pub keyword: Span,
    /// Along x, y and perhaps z.
    pub counts: Vec<Expression>,
    pub settings: Vec<Setting>,
}

#[derive(Debug)]
pub struct Random {
    pub keyword: Span,
    pub count: Expression,
    pub settings: Vec<Setting>,
}

/// Another file, and the options for reading it.
#[derive(Debug)]
pub struct Import {
    pub path: Text,
    pub settings: Vec<Setting>,
}

#[derive(Debug)]
pub struct Pair {
    pub from: Text,
    pub to: Text,
    pub both_ways: bool,
}

#[derive(Debug)]
pub struct Session {
    pub name: Text,
    pub sources: Vec<Text>,
    pub destinations: Vec<Text>,
    pub settings: Vec<Setting>,
}

/// A name, word or string, without its quotes.
#[derive(Debug)]
pub struct Text {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Setting {
    pub name: Text,
    pub value: Expression,
}

#[derive(Debug)]
pub struct Expression {
    pub form: Form,
    pub span: Span,
}

#[derive(Debug)]
pub enum Form {
    Quantity {
        number: f64,
        unit: Option<Text>,
    },
    Word(String),
    String(String),
    Tuple(Vec<Expression>),
    List(Vec<Expression>),
    Call {
        function: Text,
        arguments: Vec<Expression>,
    },
    Negation(Box<Expression>),
    /// Applied from left to right. It is flat, so that a long sum needs no deep recursion.
    Chain {
        first: Box<Expression>,
        steps: Vec<(Operator, Expression)>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Operator {
    pub fn is_additive(self) -> bool {
        matches!(self, Self::Add | Self::Subtract)
    }
}

impl Expression {
    /// Whether this number, or a coordinate of this position, has a unit.
    pub fn has_unit(&self) -> bool {
        match &self.form {
            Form::Quantity { unit, .. } => unit.is_some(),
            Form::Tuple(items) => items.iter().any(Self::has_unit),
            _ => false,
        }
    }

    /// A word, or a string without its quotes.
    pub fn text(&self) -> Option<&str> {
        let (Form::Word(text) | Form::String(text)) = &self.form else { return None };
        Some(text)
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(&self.form, Form::Word(own) if own == word)
    }
}
