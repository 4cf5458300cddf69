//! A document as TOML again, laid out like a case file: sections, with inline tables inside.

use super::Document;
use super::tree::{Node, Value};

impl Document {
    pub fn to_toml(&self) -> String {
        let Value::Table(entries) = &self.root.value else {
            return String::new();
        };
        let (mut values, mut sections) = (String::new(), String::new());
        let mut section = |header: String, node: &Node| {
            sections += &format!("\n{header}\n");
            if let Value::Table(entries) = &node.value {
                sections.extend(entries.iter().map(|entry| pair(entry) + "\n"));
            }
        };
        let is_table = |node: &Node| matches!(node.value, Value::Table(_));
        for entry @ (name, node) in entries {
            match &node.value {
                Value::Table(_) => section(format!("[{}]", key(name)), node),
                Value::List(items) if !items.is_empty() && items.iter().all(is_table) => {
                    items
                        .iter()
                        .for_each(|item| section(format!("[[{}]]", key(name)), item));
                }
                _ => values += &(pair(entry) + "\n"),
            }
        }
        values + &sections
    }
}

fn pair((name, node): &(String, Node)) -> String {
    format!("{} = {}", key(name), inline(node))
}

fn key(name: &str) -> String {
    let bare = !name.is_empty()
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    if bare { name.into() } else { quoted(name) }
}

fn quoted(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        c if c.is_control() => format!("\\u{:04X}", c as u32),
        c => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

fn inline(node: &Node) -> String {
    match &node.value {
        Value::Text(text) => quoted(text),
        Value::Integer(whole) => whole.to_string(),
        // Both forms give the shortest digits that read back to the same bits.
        Value::Float(number) if number.abs() >= 1e7 => format!("{number:e}"),
        Value::Float(number) => format!("{number:?}").to_lowercase(),
        Value::Boolean(flag) => flag.to_string(),
        Value::List(items) => format!(
            "[{}]",
            items.iter().map(inline).collect::<Vec<_>>().join(", ")
        ),
        Value::Table(entries) => format!(
            "{{ {} }}",
            entries.iter().map(pair).collect::<Vec<_>>().join(", ")
        ),
    }
}
