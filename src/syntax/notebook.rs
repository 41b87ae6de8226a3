//! The code of a Jupyter notebook.

use serde_json::Value;

use super::Dialect;

pub struct Notebook {
    /// That of its kernel.
    pub dialect: Dialect,
    pub cells: Vec<CodeCell>,
}

pub struct CodeCell {
    /// Counts the code cells, from 1.
    pub number: usize,
    pub text: String,
    /// Whether it is tagged `raises-exception`, so that later cells run after its error.
    pub may_fail: bool,
}

impl Notebook {
    /// Leaves out the cells tagged `skip-execution`. The error says why the text is no notebook of format 4.
    pub fn read(json: &str) -> Result<Notebook, String> {
        let notebook: Value = serde_json::from_str(json).map_err(|error| format!("it is not JSON: {error}"))?;
        let listed = notebook["cells"].as_array().ok_or("it has no list of cells")?;
        let mut cells = Vec::new();
        for (number, cell) in (1..).zip(listed.iter().filter(|cell| !is_prose(cell))) {
            let pieces = cell["source"].as_array().map_or(std::slice::from_ref(&cell["source"]), Vec::as_slice);
            let text = pieces.iter().map(Value::as_str).collect::<Option<String>>();
            let text = text.filter(|_| cell["cell_type"] == "code");
            let text = text.ok_or_else(|| format!("cell {number} lacks its type or its text"))?;
            let has = |tag| cell["metadata"]["tags"].as_array().is_some_and(|tags| tags.iter().any(|it| it == tag));
            if !has("skip-execution") {
                cells.push(CodeCell { number, text, may_fail: has("raises-exception") });
            }
        }
        Ok(Notebook { dialect: dialect_of(&notebook["metadata"])?, cells })
    }
}

fn is_prose(cell: &Value) -> bool {
    cell["cell_type"].as_str().is_some_and(|kind| kind != "code")
}

/// A kernel in an environment of its own has any name, so its language is asked too. Sage's may call that Python.
fn dialect_of(metadata: &Value) -> Result<Dialect, String> {
    let field = |part: &str, name: &str| metadata[part][name].as_str().unwrap_or_default().to_lowercase();
    let (name, language) = (field("kernelspec", "name"), field("kernelspec", "language"));
    let is_ours = |word: &str| word.starts_with("sage") || word.starts_with("sbx");
    match &*language {
        _ if name.starts_with("python") => Ok(Dialect::Python),
        _ if is_ours(&name) || is_ours(&language) => Ok(Dialect::Sage),
        "" if name.is_empty() && field("language_info", "name") == "python" => Ok(Dialect::Python),
        "" => Ok(Dialect::Sage),
        _ if language.starts_with("python") => Ok(Dialect::Python),
        _ => Err(format!("its language is {language}")),
    }
}
