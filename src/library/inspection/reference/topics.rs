//! The pages of the reference. A name goes on the page of the folder that declares it.

use std::path::{Path, PathBuf};

use memchr::memmem;

use super::super::peek;
use crate::library::scripts::SCRIPTS;
use crate::runtime::Value;

pub struct Topic {
    pub file: &'static str,
    pub title: &'static str,
    /// The page of the manual that explains it.
    pub guide: &'static str,
    /// Under `src/library`.
    folders: &'static [&'static str],
    /// Its chief classes, wherever they are declared. They come first, and so have the methods that others share.
    pub classes: &'static str,
}

const fn topic(file: &'static str, title: &'static str, guide: &'static str, folders: &'static [&str]) -> Topic {
    Topic { file, title, guide, folders, classes: "" }
}

impl Topic {
    const fn led_by(self, classes: &'static str) -> Topic {
        Topic { classes, ..self }
    }
}

/// The first that has a folder takes it, and the last takes all others.
pub static TOPICS: &[Topic] = &[
    topic("sboxes", "S-boxes", "sboxes", &["sboxes", "report"]).led_by("SBox"),
    topic("boolean-functions", "Boolean functions", "boolean-functions", &["boolean_functions"]),
    topic("small-aes", "Small-scale AES", "small-aes", &["small_aes"]),
    topic("boolean-polynomials", "Boolean polynomials", "boolean-polynomials", &["boolean"])
        .led_by("BooleanPolynomialRing BooleanPolynomial PolynomialSequence_gf2 BooleanPolynomialIdeal"),
    topic("solving", "Solving and exchange", "solvers", &["solving", "exchange"]),
    topic("fields", "Finite fields and residues", "fields", &["fields"])
        .led_by("FiniteField FiniteFieldElement IntegerModRing IntegerMod"),
    topic("rings", "Rings and polynomials in one variable", "polynomials", &["rings"])
        .led_by("PolynomialRing Polynomial"),
    topic("multivariate", "Polynomials in several variables", "polynomials", &["multivariate"])
        .led_by("MPolynomialRing MPolynomial MPolynomialIdeal PolynomialSequence_generic"),
    topic("matrices", "Matrices", "linear-algebra", &["matrices"]).led_by("Matrix"),
    topic("vectors", "Vectors, spaces and codes", "linear-algebra", &["vectors"]).led_by("FreeModuleElement"),
    topic("numbers", "Numbers", "arithmetic", &["numbers"]).led_by("Integer Rational RealNumber"),
    topic("combinatorics", "Combinatorics", "arithmetic", &["combinatorics"]),
    topic("display", "LaTeX and plots", "latex", &["display"]),
    topic("sessions", "Help, magics and saving", "sessions", &["inspection", "interactive", "saving"]),
    topic("system", "Files, time and the system", "modules", &["files", "modules/system"]),
    topic("modules", "Random numbers and other modules", "modules", &["modules"]),
    topic("builtins", "The language's own functions and types", "language", &[""]).led_by("str bytes list dict set"),
];

/// The library's source files, each with its path under `src/library`.
pub struct Sources(Vec<(PathBuf, String)>);

impl Sources {
    pub fn read(library: &Path) -> Sources {
        let (mut waiting, mut files) = (vec![library.to_owned()], Vec::new());
        while let Some(path) = waiting.pop() {
            if path.is_dir() {
                waiting.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            } else if path.extension().is_some_and(|it| it == "rs" || it == "sbx" || it == "py") {
                files.push((path.strip_prefix(library).unwrap().to_owned(), std::fs::read_to_string(&path).unwrap()));
            }
        }
        files.sort();
        Sources(files)
    }

    /// The index of the topic whose folder declares the function or class.
    pub fn topic_of(&self, value: &Value) -> Option<usize> {
        let with = |part: &str| self.0.iter().find(|file| memmem::find(file.1.as_bytes(), part.as_bytes()).is_some());
        let (path, _) = match &peek::unwrapped(value) {
            Value::Function(function) => self.0.iter().find(|file| *file.1 == *function.code.source.text),
            Value::Builtin(builtin) => {
                let comment = builtin.doc.lines().map(|line| format!("///{line}")).collect::<Vec<_>>().join("\n    ");
                with(&comment).filter(|_| !builtin.doc.is_empty()).or_else(|| with(&format!("{:?}", builtin.name())))
            }
            Value::Class(class) if class.native.is_some() => with(&format!("NativeType::new({:?})", &*class.name)),
            Value::Class(class) => ['(', ':'].iter().find_map(|next| with(&format!("\nclass {}{next}", class.name))),
            _ => None,
        }?;
        topic_at(path)
    }

    /// The same for a module that has a script.
    pub fn topic_of_module(&self, path: &str) -> Option<usize> {
        let text = SCRIPTS.iter().find(|script| script.path == path)?.text;
        topic_at(&self.0.iter().find(|file| file.1 == text)?.0)
    }
}

fn topic_at(path: &Path) -> Option<usize> {
    TOPICS.iter().position(|topic| topic.folders.iter().any(|folder| path.starts_with(folder)))
}
