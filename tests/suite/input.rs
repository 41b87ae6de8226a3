//! Files as people save and paste them, and texts that nobody would write.

use std::io;

use sbx::{Console, Session, Settings, Stream};

use crate::command_line::{assert_prints, script, session};

const TRANSCRIPT: &str = "\
┌────────────┐
│ SageMath   │
└────────────┘
    sage: x = 6
    ....: y = 7
    sage: x * y
    42
    sage: for i in [1..2]:
    ....:     print(i)
    ....:
    1

    it's 2 (or so
>>> s = '''a
...  b'''
>>> print(s)
a
...
In [3]: (x +
   ...:  y)
Out[3]: 13
sbx:   x
";

#[test]
fn a_pasted_transcript_runs_its_inputs() {
    let output = "42\n1\n2\na\n b\n13\n6\n";
    assert_prints(script("pasted.sage", TRANSCRIPT, &[]), output);
    assert_prints(script("pasted.sage", TRANSCRIPT.replace('\n', "\r\n"), &[]), output);
    assert_prints(session(TRANSCRIPT), output);
    assert_prints(session(&TRANSCRIPT.replace('\n', "\r")), output);
}

#[test]
fn errors_in_a_transcript_keep_their_places() {
    let text = "sage: 1\n1\nsage: 2 + missing\n";
    for errors in [script("a.sage", text, &[]).errors, session(text).errors] {
        assert!(errors.contains(":3:11") && errors.contains("sage: 2 + missing"), "{errors}");
    }
}

#[test]
fn prompts_in_a_program_are_left_alone() {
    let text = "s = '''\nsage: 1\n>>> 2\n'''\nclass A:\n    sage: int = 3\nd = {\nA: 1}\nprint(len(s), A.sage)\n";
    assert_prints(script("a.sage", text, &[]), "15 3\n");
    assert_prints(session(text), "15 3\n");
}

#[test]
fn a_notebook_runs_its_code_cells() {
    let notebook = r#"{"cells": [{"cell_type": "markdown", "source": ["Some prose"]},
        {"cell_type": "code", "execution_count": null, "source": ["a = 2\n", "b = a^3"]},
        {"cell_type": "code", "source": "print(\"b\", b)"}], "metadata": {"kernelspec": {"name": "KERNEL"}}}"#;
    assert_prints(script("a.ipynb", notebook.replace("KERNEL", "sagemath"), &[]), "b 8\n");
    assert_prints(script("a.ipynb", notebook.replace("KERNEL", "python3"), &[]), "b 1\n");
    assert!(script("a.ipynb", "print(1)", &[]).errors.contains("Jupyter notebook"));
}

struct Silence;

impl Console for Silence {
    fn write(&mut self, _: Stream, _: &str) -> io::Result<()> {
        Ok(())
    }
}

/// Splices the grammar's samples into each other. `FUZZ_ROUNDS=1000000` makes a longer run.
#[test]
fn spliced_samples_compile_or_get_an_error_with_a_place() {
    let corpus = [include_str!("../../grammar/accepted.txt"), include_str!("../../grammar/rejected.txt"), TRANSCRIPT];
    let corpus = corpus.concat().replace(['«', '»'], "");
    let lines: Vec<&str> = corpus.split_inclusive('\n').filter(|line| !line.starts_with("---")).collect();
    let mut words: Vec<&str> = corpus.split_inclusive(|character: char| !character.is_alphanumeric()).collect();
    words.extend(["\0", "\u{200b}", "\u{a0}", "\r", "é", "`", "\\", "exec ", "yield ", "*", "\\N{"].repeat(8));
    let mut session = Session::new(Settings::default(), Box::new(Silence));
    let mut random = fastrand::Rng::with_seed(3);
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(5000, |rounds| rounds.parse().unwrap());
    let mut compiled = 0;
    for _ in 0..rounds {
        let mut text: String = lines[random.usize(..lines.len())..].iter().take(random.usize(1..6)).copied().collect();
        for _ in 0..random.usize(..4) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..3).pow(3));
            let pieces = if random.u8(..5) == 0 { &lines } else { &words };
            text.replace_range(start..end, pieces[random.usize(..pieces.len())]);
        }
        if random.u8(..3) == 0 {
            text = format!("def f(a):\n {}", text.replace('\n', "\n "));
        }
        // The whole text is compiled, and none of it runs.
        let text = format!("raise SystemExit\n{text}");
        let failure = session.run("fuzz", &text).unwrap_err();
        if failure.exit.is_some() {
            compiled += 1;
            continue;
        }
        assert!(matches!(&*failure.class, "SyntaxError" | "IndentationError"), "{text:?}: {failure}");
        assert!(failure.frames.last().is_some_and(|frame| text.get(frame.span.clone()).is_some()), "{text:?}");
    }
    assert!(compiled > rounds / 50, "only {compiled} texts reached the compiler");
}

#[test]
fn sbx_test_sums_up_and_passes_no_file_without_examples() {
    let folder = tempfile::tempdir().unwrap();
    let page = "~~~\r\n>>> for i in 1, 2:\r\n...     i\r\n1\r\n2\r\n~~~\r\n\r\n  sage: 1/0\r\n  \
                Traceback (most recent call last):\r\n  ...\r\n  ZeroDivisionError: ...\r\n";
    std::fs::write(folder.path().join("a.md"), page).unwrap();
    std::fs::write(folder.path().join("b.txt"), "only prose").unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_sbx"));
    let done = command.current_dir(&folder).args(["test", "a.md", "b.txt"]).output().unwrap();
    let output = String::from_utf8(done.stdout).unwrap();
    assert!(output.starts_with("a.md: 2 of 2 examples hold\nb.txt: no examples"), "{output}");
    assert!(output.ends_with("2 of 2 examples hold; 1 of 2 files fail\n"), "{output}");
    assert_eq!(done.status.code(), Some(1));
}
