//! Alacritty's syntaxes: TOML, and the YAML of its releases before 0.13.

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use yaml_rust2::parser::{Event, Parser};

use super::setting::{Fault, MAX_NAME, Place, Problem, Setting, Value};

/// No config of Alacritty's is nested nearly as deep.
const MAX_DEPTH: usize = 16;
/// YAML's aliases can double a document's size with each line. This counts values and their bytes.
const MAX_ALIASED_SIZE: usize = 1 << 20;

/// A value, and the line on which it starts.
#[derive(Clone)]
struct Node {
    line: usize,
    content: Content,
}

#[derive(Clone)]
enum Content {
    Text(String),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

/// What is wrong, and on which line.
struct SyntaxError(usize, String);

impl SyntaxError {
    fn too_large(line: usize) -> Self {
        Self(line, "the file is too large or too deeply nested".into())
    }
}

/// Each table that is not in a list gives a setting for each of its fields. A list of tables, such as the
/// bindings, gives a setting for each table.
pub fn alacritty(text: &str, file: &Rc<Path>) -> Result<Vec<Setting>, Problem> {
    let root = if is_yaml(text) { YamlReader::read(text) } else { read_toml(text) };
    let root = root.map_err(|SyntaxError(line, message)| Problem {
        place: Place { file: file.clone(), line },
        fault: Fault::Syntax(message),
    })?;
    let mut settings = Vec::new();
    flatten("", root, file, &mut settings)?;
    settings.sort_by_key(|setting| setting.place.line);
    Ok(settings)
}

fn is_yaml(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    first.is_some_and(|line| {
        let name = line.split(['=', '[']).next().unwrap_or(line);
        name.contains(':') || name.starts_with(['-', '%'])
    })
}

fn flatten(name: &str, node: Node, file: &Rc<Path>, settings: &mut Vec<Setting>) -> Result<(), Problem> {
    if name.len() > MAX_NAME {
        return Err(Problem { place: Place { file: file.clone(), line: node.line }, fault: Fault::LongName });
    }
    let mut add = |node: Node| {
        let place = Place { file: file.clone(), line: node.line };
        settings.push(Setting { name: name.into(), value: node.into_value(), place });
    };
    match node.content {
        // The shell stays in one piece with its arguments.
        Content::Table(_) if name == "shell" || name == "terminal.shell" => add(node),
        Content::Table(fields) => {
            for (field, node) in fields {
                let name = if name.is_empty() { field } else { format!("{name}.{field}") };
                flatten(&name, node, file, settings)?;
            }
        }
        Content::List(items) if items.iter().all(|item| matches!(item.content, Content::Table(_))) => {
            for item in items {
                add(item);
            }
        }
        // In YAML, a section whose settings are all comments has an empty value.
        Content::Text(ref text) if text.is_empty() && !name.starts_with("env.") => {}
        Content::List(_) | Content::Text(_) => add(node),
    }
    Ok(())
}

impl Node {
    fn into_value(self) -> Value {
        match self.content {
            Content::Text(text) => Value::Text(text),
            Content::List(items) => Value::List(items.into_iter().map(Self::into_value).collect()),
            Content::Table(fields) => {
                Value::Table(fields.into_iter().map(|(name, node)| (name, node.into_value())).collect())
            }
        }
    }

    /// How many lists and tables are around its deepest value.
    fn height(&self) -> usize {
        match &self.content {
            Content::Text(_) => 0,
            Content::List(items) => 1 + items.iter().map(Self::height).max().unwrap_or(0),
            Content::Table(fields) => 1 + fields.iter().map(|(_, node)| node.height()).max().unwrap_or(0),
        }
    }

    fn size(&self) -> usize {
        1 + match &self.content {
            Content::Text(text) => text.len(),
            Content::List(items) => items.iter().map(Self::size).sum(),
            Content::Table(fields) => fields.iter().map(|(name, node)| name.len() + node.size()).sum(),
        }
    }
}

fn read_toml(text: &str) -> Result<Node, SyntaxError> {
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let line_of = |offset: usize| 1 + line_ends.partition_point(|&end| end < offset);
    let table = DeTable::parse(text).map_err(|error| {
        SyntaxError(line_of(error.span().map_or(0, |span| span.start)), error.message().into())
    })?;
    toml_node(&Spanned::new(0..0, DeValue::Table(table.into_inner())), 0, &line_of)
}

fn toml_node(
    value: &Spanned<DeValue>,
    depth: usize,
    line_of: &impl Fn(usize) -> usize,
) -> Result<Node, SyntaxError> {
    let line = line_of(value.span().start);
    if depth > MAX_DEPTH {
        return Err(SyntaxError::too_large(line));
    }
    let inner = |value| toml_node(value, depth + 1, line_of);
    let content = match value.get_ref() {
        DeValue::String(text) => Content::Text(text.to_string()),
        DeValue::Integer(number) => Content::Text(number.to_string()),
        DeValue::Float(number) => Content::Text(number.to_string()),
        DeValue::Boolean(truth) => Content::Text(truth.to_string()),
        DeValue::Datetime(time) => Content::Text(time.to_string()),
        DeValue::Array(items) => Content::List(items.iter().map(inner).collect::<Result<_, _>>()?),
        DeValue::Table(table) => Content::Table(
            table
                .iter()
                .map(|(name, field)| Ok((name.get_ref().to_string(), inner(field)?)))
                .collect::<Result<_, _>>()?,
        ),
    };
    Ok(Node { line, content })
}

/// A value that an alias may repeat.
struct Anchored {
    node: Node,
    height: usize,
}

/// Builds nodes from the parser's events, since the crate's own tree has no lines. It owns the parser, and the
/// values that have anchors.
struct YamlReader<'a> {
    parser: Parser<std::str::Chars<'a>>,
    anchors: HashMap<usize, Anchored>,
    aliased_size: usize,
}

impl YamlReader<'_> {
    fn read(text: &str) -> Result<Node, SyntaxError> {
        let mut reader =
            YamlReader { parser: Parser::new_from_str(text), anchors: HashMap::new(), aliased_size: 0 };
        Ok(reader.next_node(0)?.unwrap_or(Node { line: 1, content: Content::Table(Vec::new()) }))
    }

    /// Returns `None` at the end of a list, a table or the text.
    fn next_node(&mut self, depth: usize) -> Result<Option<Node>, SyntaxError> {
        let (event, marker) = self
            .parser
            .next_token()
            .map_err(|error| SyntaxError(error.marker().line(), error.info().into()))?;
        let line = marker.line();
        let too_large = || SyntaxError::too_large(line);
        if depth > MAX_DEPTH {
            return Err(too_large());
        }
        let (anchor, content) = match event {
            Event::Nothing | Event::StreamStart | Event::DocumentStart => return self.next_node(depth),
            Event::StreamEnd | Event::DocumentEnd | Event::SequenceEnd | Event::MappingEnd => {
                return Ok(None);
            }
            Event::Alias(anchor) => {
                let Anchored { node, height } = self.anchors.get(&anchor).ok_or_else(too_large)?;
                self.aliased_size += node.size();
                return if self.aliased_size > MAX_ALIASED_SIZE || depth + height > MAX_DEPTH {
                    Err(too_large())
                } else {
                    Ok(Some(node.clone()))
                };
            }
            Event::Scalar(text, _, anchor, _) => (anchor, Content::Text(text)),
            Event::SequenceStart(anchor, _) => (anchor, self.list(depth + 1)?),
            Event::MappingStart(anchor, _) => (anchor, self.table(depth + 1)?),
        };
        let node = Node { line, content };
        if anchor != 0 {
            self.anchors.insert(anchor, Anchored { node: node.clone(), height: node.height() });
        }
        Ok(Some(node))
    }

    fn list(&mut self, depth: usize) -> Result<Content, SyntaxError> {
        let mut items = Vec::new();
        while let Some(item) = self.next_node(depth)? {
            items.push(item);
        }
        Ok(Content::List(items))
    }

    fn table(&mut self, depth: usize) -> Result<Content, SyntaxError> {
        let mut fields = Vec::new();
        while let Some(key) = self.next_node(depth)? {
            let Some(value) = self.next_node(depth)? else { break };
            match (key.into_value().text(), value.content) {
                ("<<", Content::Table(merged)) => fields.extend(merged),
                (name, content) => fields.push((name.to_owned(), Node { line: value.line, content })),
            }
        }
        Ok(Content::Table(fields))
    }
}
