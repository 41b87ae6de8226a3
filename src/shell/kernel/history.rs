//! The cells that have run, for `history_request`.

use std::collections::HashSet;

use serde_json::{Value, json};

/// Only the present session is kept, and this is its number.
const SESSION: i64 = 1;

pub struct Cell {
    pub code: String,
    pub result: Option<String>,
}

/// The rows that a request asks for. Cells are numbered from one.
pub fn select(cells: &[Cell], request: &Value) -> Vec<Value> {
    let mut chosen: Vec<(u64, &Cell)> = (1..).zip(cells).collect();
    let mut most = request["n"].as_u64().map_or(usize::MAX, |most| most as usize);
    match request["hist_access_type"].as_str() {
        Some("range") => {
            let is_ours = matches!(request["session"].as_i64(), None | Some(0 | SESSION));
            let range = request["start"].as_u64().unwrap_or(0)..request["stop"].as_u64().unwrap_or(u64::MAX);
            chosen.retain(|(number, _)| is_ours && range.contains(number));
            most = usize::MAX;
        }
        Some("search") => {
            let pattern: Vec<char> = request["pattern"].as_str().unwrap_or("*").chars().collect();
            let (allows_repeats, mut seen) = (request["unique"] != true, HashSet::new());
            chosen.reverse();
            chosen.retain(|&(_, cell)| fits(&pattern, &cell.code) && (allows_repeats || seen.insert(&cell.code)));
            chosen.reverse();
        }
        _ => {}
    }
    let row = |&(number, cell): &(u64, &Cell)| match request["output"].as_bool() {
        Some(true) => json!([SESSION, number, [cell.code, cell.result]]),
        _ => json!([SESSION, number, cell.code]),
    };
    chosen[chosen.len().saturating_sub(most)..].iter().map(row).collect()
}

/// Whether the whole text fits a pattern with the wildcards `*` and `?`.
fn fits(pattern: &[char], text: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    // Whether the pattern so far fits the first so many characters.
    let mut fitted: Vec<bool> = (0..=text.len()).map(|length| length == 0).collect();
    for &wanted in pattern {
        if wanted == '*' {
            let shortest = fitted.iter().position(|&fits| fits).unwrap_or(fitted.len());
            fitted[shortest..].fill(true);
        } else {
            let longer = text.iter().zip(&fitted).map(|(&found, &fits)| fits && (wanted == '?' || wanted == found));
            fitted = [false].into_iter().chain(longer).collect();
        }
    }
    fitted[text.len()]
}
