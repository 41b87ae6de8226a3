//! Notebooks that are run as scripts, and what their cells use. Also how a script finds its own folder.

use std::path::Path;

use serde_json::{Value, json};

use crate::command_line::{Finished, assert_prints, finish, sbx, script, session};

fn cell(text: &str) -> Value {
    json!({"cell_type": "code", "metadata": {}, "source": Vec::from_iter(text.split_inclusive('\n'))})
}

fn notebook(cells: &[&str]) -> String {
    json!({"nbformat": 4, "cells": Vec::from_iter(cells.iter().map(|text| cell(text)))}).to_string()
}

fn run(cells: &[&str]) -> Finished {
    script("n.ipynb", notebook(cells), &[])
}

fn put(folder: &Path, name: &str, text: &str) {
    std::fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
    std::fs::write(folder.join(name), text).unwrap();
}

#[test]
fn each_cell_shows_its_last_value() {
    let cells = ["t = 0\nfor i in range(3):\n    t += 1", "    t\n    t + 1", "", "_ * 2;", "sage: Out[2], In[3]\n4"];
    assert_prints(run(&cells), "4\n(4, '_ * 2;')\n");
}

#[test]
fn the_json_is_read_as_json() {
    let text = r#"{"cells": [{"cell_type": "markdown", "source": "\ud83d\ude00"},
        {"cell_type": "code", "outputs": [-1e-3], "source": "len('\ud83d\ude00'), 6 \/ 4"}]}"#;
    assert_prints(script("n.ipynb", text, &[]), "(1, 3/2)\n");
    for (text, reason) in [
        (&text[..40], "line 1 column 40"),
        (r#"{"worksheets": []}"#, "no list of cells"),
        (r#"{"cells": [{"cell_type": "code", "source": ["a", 1]}]}"#, "cell 1 lacks"),
        (r#"{"cells": [], "metadata": {"kernelspec": {"name": "ir", "language": "R"}}}"#, "its language is r"),
    ] {
        assert!(script("n.ipynb", text, &[]).errors.contains(reason), "{text}");
    }
}

#[test]
fn the_kernels_language_decides_the_operators() {
    for (name, language, expected) in [("conda-env-py", "python", "1\n"), ("sagemath-10", "python", "8\n")] {
        let text = json!({"cells": [cell("2^3")], "metadata": {"kernelspec": {"name": name, "language": language}}});
        assert_prints(script("n.ipynb", text.to_string(), &[]), expected);
    }
}

#[test]
fn an_error_names_its_cell_and_ends_the_run_unless_it_is_expected() {
    let finished = run(&["print(1)", "a = 1\nb = (", "print(3)"]);
    assert_eq!((&*finished.output, finished.status), ("1\n", 1));
    assert!(finished.errors.contains("n.ipynb, cell 2:2:5"), "{}", finished.errors);
    let mut cells = ["1 / 0", "2", "3"].map(cell);
    cells[0]["metadata"]["tags"] = json!(["raises-exception"]);
    cells[1]["metadata"]["tags"] = json!(["skip-execution"]);
    let finished = script("n.ipynb", json!({"cells": cells}).to_string(), &[]);
    assert!(finished.output == "3\n" && finished.status == 0 && finished.errors.starts_with("ZeroDivisionError"));
}

#[test]
fn commands_of_the_shell_see_the_variables() {
    let cells = [
        "name = 'it'\nprint(1)\n!echo $name.txt {2^3:03} {{a}} '$name' \"it's?\"\nprint(2)",
        "def f(n):\n    for i in range(n): !echo {i} $n\nf(2)",
        "lines = !printf 'a\\nb\\n'; exit 3\nlines, lines.s, _exit_code",
        "!!echo x y | awk '{print $2}' \\\n  | cat",
    ];
    assert_prints(run(&cells), "1\nit.txt 008 {a} $name it's?\n2\n0 2\n1 2\n(['a', 'b'], 'a b', 3)\n['y']\n");
    assert_prints(session("!echo a \\\n b\n1 != 2\n"), "a b\nTrue\n");
}

#[test]
fn a_slip_for_not_is_no_command() {
    for code in ["true = 1\nflag = !true", "flag = !no_such_command"] {
        let finished = script("a.sage", code, &[]);
        assert!(finished.status == 1 && finished.errors.contains("negation is written 'not'"), "{}", finished.errors);
    }
}

#[test]
fn capture_keeps_all_that_a_cell_gives() {
    let cells = [
        "%%capture\nprint('hidden')\n1",
        "%%capture log\nprint('a')\n!echo b; echo c >&2\n\ndisplay(4)\nkept = 5\nkept",
        "log.stdout, log.stderr, log.outputs",
        "%%capture --no-stdout --no-display log\nprint('d')\n6",
        "from IPython.display import clear_output\nclear_output(wait=True)",
    ];
    assert_prints(run(&cells), "('a\\nb\\n', 'c\\n', [4, 5])\nd\n6\n");
    let finished = session("%%capture log\nprint('a')\n1 / 0\n\nlog.show()\n");
    assert!(finished.output == "a\n" && finished.errors.starts_with("ZeroDivisionError"));
}

#[test]
fn writefile_takes_its_lines_as_they_stand() {
    let text = "it's (not code\n\n>>> 1\n  sage: 2\n%time $x {y}\n\"\"\"\n";
    let (first, second) = (format!("%%writefile a.txt\n{text}"), "%%writefile -a a.txt\nend");
    let expected = format!("Writing a.txt\nAppending to a.txt\n{text}end\n");
    assert_prints(run(&[&first, second, "!cat a.txt"]), &expected);
    assert_prints(script("a.sage", format!("{first}%%\n{second}\n%%\n!cat a.txt"), &[]), &expected);
    assert_prints(run(&["%%sh\nfor i in 1 2; do\n  echo $i\ndone"]), "1\n2\n");
}

#[test]
fn a_notebook_finds_the_files_beside_it_and_is_silent_when_loaded() {
    let folder = tempfile::tempdir().unwrap();
    put(folder.path(), "work/n.ipynb", &notebook(&["load('part.ipynb'); import helper", "a + helper.b"]));
    put(folder.path(), "work/part.ipynb", &notebook(&["  a = 1", "a"]));
    put(folder.path(), "work/helper.py", "b = 2");
    assert_prints(finish(sbx(&["work/n.ipynb"]).current_dir(&folder), ""), "3\n");
}

#[test]
fn a_script_knows_its_place_after_it_has_moved() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    let code =
        "import os, sys\nimport early\nos.chdir('/')\nimport late\nprint(__file__, sys.path[0], early.__file__)\n[][0]";
    [("work/a.py", code), ("work/early.py", ""), ("work/late.py", "")].iter().for_each(|it| put(&root, it.0, it.1));
    std::os::unix::fs::symlink("work/a.py", root.join("link.py")).unwrap();
    for name in ["work/a.py", "link.py"] {
        let finished = finish(sbx(&[name]).current_dir(&root), "");
        assert_eq!(finished.output, format!("{0}/{name} {0}/work {0}/work/early.py\n", root.display()));
        assert!(finished.errors.contains(&format!("{name}:6:1")) && !finished.errors.contains(&format!("/{name}")));
    }
    put(&root, "work/b.py", "import os, sys\nprint(os.path.isabs(__file__), sys.path[0].endswith('work'))");
    assert_prints(finish(sbx(&[]).current_dir(&root), "%run work/b.py\nsys.path\n"), "True True\n['']\n");
}
