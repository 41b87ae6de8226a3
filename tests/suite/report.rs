//! `sbx report` from outside. The reader's forms and the heat maps are in the transcripts named `report_*`.

use crate::command_line::{Finished, finish, sbx};

const PRESENT: &str = "C56B90AD3EF84712";

fn report(arguments: &[&str], input: &str) -> Finished {
    finish(sbx(&["report"]).args(arguments), input)
}

/// With each run of spaces as one.
fn printed(arguments: &[&str], input: &str) -> String {
    let done = report(arguments, input);
    assert_eq!((done.status, done.errors.as_str()), (0, ""));
    done.output.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// What the expression gives, with the report's JSON as `r`.
fn from_json(arguments: &[&str], input: &str, expression: &str) -> String {
    let json = report(&[arguments, &["--json"]].concat(), input).output;
    let code = format!("import json, sys; r = json.load(sys.stdin); print({expression})");
    finish(&mut sbx(&["-c", &code]), &json).output.trim_end().into()
}

#[test]
fn aes_has_its_published_figures() {
    let figures = [" uniformity 4\n", "4/256 = 2^-6", "nonlinearity 112\n", "boomerang uniformity 6\n", " degree 7\n"];
    let text = printed(&["aEs"], "");
    assert_has(&text, &figures);
    assert_has(&text, &["AES: 8 → 8 bits", "bi-affine 81 23 ", "quadratic 137 39 ", "cubic 697 471 ", "equal AES"]);
}

#[test]
fn a_table_comes_from_a_word_a_file_or_standard_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("box.txt");
    let saved = "\u{feff}Boîte\r\n12;5;6;11;9;0;10;13\r\n3;14;15;8;4;7;1;2\r\n";
    std::fs::write(&path, saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    for (source, input) in [(PRESENT, ""), ("-", PRESENT), (path.to_str().unwrap(), "")] {
        assert_has(&printed(&[source], input), &["c 5 6 b 9 0 a d 3 e f 8 4 7 1 2", "PRESENT"]);
    }
}

#[test]
fn json_has_its_documented_keys() {
    let page = std::fs::read_to_string(crate::files::root().join("docs/report.md")).unwrap();
    let keys = from_json(&["present"], "", "*r, *r['figures']");
    assert!(keys.starts_with("format name input_bits output_bits table read_as doubts figures equations catalogue"));
    for key in keys.split(' ') {
        assert_has(&page, &[&format!("`{key}`")]);
    }
    let facts = "r['table'][:2], r['figures']['nonlinearity'], r['equations'][2]['equations'], r['omitted']";
    assert_eq!(from_json(&["present"], "", facts), "[12, 5] 4 21 {}");
}

#[test]
fn a_missing_figure_has_its_reason() {
    assert_has(&printed(&["-"], "0 1 3 3"), &["boomerang uniformity does not apply: not a permutation"]);
    let facts = "r['figures']['is_apn'], r['omitted']['is_apn'], r['figures']['maximal_difference_probability']";
    let narrow = from_json(&["-"], "0 0 0 1 0 0 1 3", facts);
    assert_eq!(narrow, "None does not apply: not square 0.75");
    let large: String = (0..1 << 13).map(|x| format!("{}\n", x ^ 1)).collect();
    assert_has(&printed(&["-"], &large), &["involution yes", "nonlinearity left out: a table of 2^26 entries"]);
}

#[test]
fn mistakes_are_refused_with_their_cure() {
    let cases: [(&[&str], &str, i32, &str); 9] = [
        (&["persent"], "", 2, "did you mean PRESENT"),
        (&["missing.c"], "", 2, "'missing.c' is neither a file nor a name"),
        (&["aes", "--base", "16"], "", 2, "--base is for reading a table"),
        (&["aes", "--base", "7"], "", 2, "possible values: 2, 10, 16"),
        (&["present", "--html", "missing/page.html"], "", 2, "cannot write 'missing/page.html'"),
        (&[], "", 2, "<NAME|FILE>"),
        (&["-"], "0 7 3 12", 1, "line 1, column 7: '12' may be decimal or hexadecimal; give --base 10 or --base 16"),
        (&["-"], "title\n1 2 3", 1, "line 2: the table has 3 entries"),
        (&["-"], "", 1, "there is no table"),
    ];
    for (arguments, input, status, message) in cases {
        let done = report(arguments, input);
        assert_eq!((done.status, done.output.as_str()), (status, ""), "{arguments:?}");
        assert_has(&done.errors, &[message]);
    }
    assert_eq!(from_json(&["-", "--base", "16"], "0 7 3 12", "r['table']"), "[0, 7, 3, 18]");
}

#[test]
fn the_page_is_small_and_loads_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("aes.html");
    assert_has(&printed(&["aes", "--html", path.to_str().unwrap()], ""), &["nonlinearity 112"]);
    let page = std::fs::read_to_string(path).unwrap();
    assert_eq!(page.matches("<svg").count(), 5);
    assert!(page.len() < 250_000, "{} bytes", page.len());
    assert_eq!(page.matches("href=").count(), page.matches("href=\"data:").count());
    assert!(!page.contains("src=") && !page.contains("<script"));
}

#[test]
fn the_page_never_replaces_the_table() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, PRESENT).unwrap();
    let path = file.path().to_str().unwrap();
    assert_eq!(report(&[path, "--html", path], "").status, 2);
    assert_eq!(std::fs::read_to_string(path).unwrap(), PRESENT);
}

#[test]
fn names_stay_text() {
    let name = "</title><b x=\"1\">R&D's \\ é\u{1b}";
    let page = printed(&[PRESENT, "--name", name, "--html", "-"], "");
    assert_eq!(page.matches("&lt;/title&gt;&lt;b x=&quot;1&quot;&gt;R&amp;D&#39;s \\ é\u{fffd}").count(), 2);
    assert!(!page.contains("<b x"));
    assert_eq!(from_json(&[PRESENT, "--name", name], "", "r['name']"), name);
    assert!(!printed(&[PRESENT, "--name", name], "").contains('\u{1b}'));
}

const SEVERAL: &str = "PRESENT,0c05060b09000a0d030e0f0804070102\n7,0f0d0b0b070507070e0d0a0b0e0d0e0f\n";

#[test]
fn one_of_several_tables_is_chosen_by_number_or_name() {
    let done = report(&["-"], SEVERAL);
    assert_eq!((done.status, done.output.as_str()), (1, ""));
    assert_has(&done.errors, &["2 tables: 1 'PRESENT', 2 '7'", "--table 1 to --table 2"]);
    for (choice, expected) in [("1", "PRESENT 12"), ("present", "PRESENT 12"), ("2", "7 15"), ("7", "7 15")] {
        assert_eq!(from_json(&["-", "--table", choice], SEVERAL, "r['name'], r['table'][0]"), expected);
    }
}

#[test]
fn all_tables_get_a_row_each() {
    let text = printed(&["--all", "-"], SEVERAL);
    assert_has(&text, &["name bits perm DU NL BU ", "\nPRESENT 4x4 yes 4 4 16 ", "\n7 4x4 no "]);
    let single = from_json(&["-", "--table", "2"], SEVERAL, "r");
    assert_eq!(from_json(&["--all", "-"], SEVERAL, "len(r), r[1]"), format!("2 {single}"));
    let code = "import csv, sys; print([(r['name'], r['is_permutation'], r['boomerang_uniformity'], r['degree_spectrum']) \
        for r in csv.DictReader(sys.stdin)][0])";
    let csv = report(&["--all", "--csv", "-"], SEVERAL).output;
    assert_eq!(finish(&mut sbx(&["-c", code]), &csv).output, "('PRESENT', 'true', '16', '2:3 3:12')\n");
    assert!(csv.starts_with(&report(&["--csv", "--table", "1", "-"], SEVERAL).output) && csv.lines().count() == 3);
}

#[test]
fn a_faulty_table_does_not_keep_the_others_from_their_rows() {
    let done = report(&["--all", "-"], &format!("{SEVERAL}Short,0c05060b09000a0d030e0f08040701\n"));
    assert_eq!((done.status, done.output.lines().count()), (1, 3));
    assert_has(&done.errors, &["table 'Short': line 3, column 7: the string has 30 digits"]);
}
