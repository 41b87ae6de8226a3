//! Values as Sage's prompt shows them: sets sorted, long containers an item a line, matrices side by side.

use crate::control;
use crate::library::containers::sort::Order;
use crate::library::matrices::MatrixObject;
use crate::runtime::{Exception, Result, Value, repr_guarded};

const LINE_WIDTH: usize = 79;
/// The width of a row of blocks that stand side by side.
const ROW_WIDTH: usize = 70;

pub fn pretty(value: &Value) -> Result<String> {
    if let Some(summary) = value.downcast::<MatrixObject>().and_then(MatrixObject::summary) {
        return Ok(format!("{summary} (use the '.str()' method to see the entries)"));
    }
    let mut page = Page::default();
    page.write(&Layout::of(value)?, 0, 0)?;
    Ok(page.text)
}

struct Layout {
    shape: Shape,
    /// Its width on one line; more than a line if it cannot have one.
    width: usize,
}

enum Shape {
    /// Further lines are indented.
    Text(String),
    /// Further lines start at the margin.
    Rows(String),
    Entry(Box<[Layout; 2]>),
    Group {
        open: &'static str,
        items: Vec<Layout>,
        close: &'static str,
    },
}

impl Layout {
    fn text(text: String) -> Layout {
        Layout {
            width: if text.contains('\n') { LINE_WIDTH + 1 } else { text.chars().count() },
            shape: Shape::Text(text),
        }
    }

    fn of(value: &Value) -> Result<Layout> {
        control::check()?;
        let (open, close) = match value {
            Value::List(_) => ("[", "]"),
            Value::Tuple(tuple) => ("(", if tuple.len() == 1 { ",)" } else { ")" }),
            Value::Dict(_) => ("{", "}"),
            Value::Set(set) if set.len() > 0 && set.frozen => ("frozenset({", "})"),
            Value::Set(set) if set.len() > 0 => ("{", "}"),
            Value::Instance(_) if value.class().lookup(&"_shown_as_list".into()).is_some() => ("[", "]"),
            Value::Instance(_) if value.class().lookup(&"_shown_as_dict".into()).is_some() => {
                return Layout::of(value.plain());
            }
            _ => return value.repr().map(Layout::text),
        };
        let layout = repr_guarded(value.address().unwrap_or(0), || Layout::container(value, open, close))?;
        Ok(layout.unwrap_or_else(|| Layout::text([open, "...", close].concat())))
    }

    fn container(value: &Value, open: &'static str, close: &'static str) -> Result<Layout> {
        let all = |values: &[Value]| values.iter().map(Layout::of).collect::<Result<Vec<_>>>();
        let items = match value {
            Value::Dict(dict) => dict.items().iter().map(Layout::entry).collect::<Result<_>>()?,
            Value::Set(set) => all(&in_order(set.to_vec())?)?,
            _ => {
                let values = value.to_vec()?;
                let items = all(&values)?;
                let is_block = |(value, item): (&Value, &Layout)| matches!((value, &item.shape), (Value::Native(_), Shape::Text(text)) if text.contains('\n'));
                if values.iter().zip(&items).any(is_block) {
                    let rows = side_by_side(&values.iter().map(Value::repr).collect::<Result<Vec<_>>>()?);
                    let text = format!("{open}\n{rows}\n{}", close.trim_start_matches(','));
                    return Ok(Layout { shape: Shape::Rows(text), width: 0 });
                }
                items
            }
        };
        let inner: usize = items.iter().map(|item| item.width + 2).sum();
        Ok(Layout {
            width: open.len() + inner.saturating_sub(2) + close.len(),
            shape: Shape::Group { open, items, close },
        })
    }

    fn entry((key, value): &(Value, Value)) -> Result<Layout> {
        let parts = [Layout::of(key)?, Layout::of(value)?];
        Ok(Layout { width: parts[0].width + 2 + parts[1].width, shape: Shape::Entry(Box::new(parts)) })
    }
}

/// Sorted by value, or else by how they print.
fn in_order(mut items: Vec<Value>) -> Result<Vec<Value>> {
    match Order::default().sort(&mut items) {
        Err(error) if error.is(Exception::Exception) => {
            let mut keyed = items.into_iter().map(|item| Ok((item.str()?, item))).collect::<Result<Vec<_>>>()?;
            keyed.sort_by(|left, right| left.0.cmp(&right.0));
            Ok(keyed.into_iter().map(|(_, item)| item).collect())
        }
        outcome => outcome.map(|()| items),
    }
}

struct Block<'a> {
    lines: Vec<&'a str>,
    width: usize,
}

fn side_by_side(texts: &[String]) -> String {
    let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
    for text in texts {
        let lines: Vec<&str> = text.split('\n').collect();
        let width = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        if !row.is_empty() && used + width + 2 > ROW_WIDTH {
            rows.push(row_text(&std::mem::take(&mut row)));
            used = 0;
        }
        used += width + 2;
        row.push(Block { lines, width });
    }
    rows.push(row_text(&row));
    rows.join(",\n\n")
}

/// The blocks stand on one base line, which has the commas.
fn row_text(blocks: &[Block]) -> String {
    let height = blocks.iter().map(|block| block.lines.len()).max().unwrap_or(0);
    let line = |above_base: usize| {
        let cell = |block: &Block| {
            let text = block.lines.iter().nth_back(above_base).copied().unwrap_or("");
            [text, &" ".repeat(block.width - text.chars().count())].concat()
        };
        blocks.iter().map(cell).collect::<Vec<_>>().join(if above_base == 0 { ", " } else { "  " })
    };
    (0..height).rev().map(line).collect::<Vec<_>>().join("\n")
}

#[derive(Default)]
struct Page {
    text: String,
    column: usize,
}

impl Page {
    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.chars().count();
    }

    fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.column = indent;
    }

    fn push_lines(&mut self, text: &str, indent: usize) {
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.new_line(indent);
            }
            self.push(line);
        }
    }

    /// `trailing` characters are to follow on the same line.
    fn write(&mut self, layout: &Layout, indent: usize, trailing: usize) -> Result<()> {
        control::check()?;
        control::check_stack()?;
        match &layout.shape {
            Shape::Text(text) => self.push_lines(text, indent),
            Shape::Rows(text) => self.push_lines(text, 0),
            Shape::Entry(parts) => {
                let value = if let Shape::Text(_) = parts[1].shape { parts[1].width + trailing } else { 1 };
                self.write(&parts[0], indent, 2 + value)?;
                self.push(": ");
                self.write(&parts[1], indent, trailing)?;
            }
            Shape::Group { open, items, close } => {
                let broken = self.column + layout.width + trailing > LINE_WIDTH;
                self.push(open);
                for (index, item) in items.iter().enumerate() {
                    if index + 1 == items.len() {
                        self.write(item, indent + open.len(), close.len() + trailing)?;
                        break;
                    }
                    self.write(item, indent + open.len(), 1)?;
                    self.push(",");
                    if broken { self.new_line(indent + open.len()) } else { self.push(" ") }
                }
                self.push(close);
            }
        }
        Ok(())
    }
}
