//! The reference as Markdown.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::super::catalogue::Item;
use super::super::page::indented;
use super::topics::TOPICS;
use super::{Owner, Place, REWRITE, Section, Sections, UNRANKED};
use crate::runtime::Value;

const INTRODUCTION: &str = "\
# Reference

Every public name, with the text that `help(name)` prints. A default shown as `...` has no short form, or belongs to an
argument that can only be left out. A method of several classes is written out once, and the others link to it.

| page | classes and modules |
|---|---|
";

/// All that is said of a name. Names that agree in it are aliases.
type Help<'a> = (String, &'a str, &'a str);

fn help(item: &Item) -> Help<'_> {
    let parameters = item.entry.signature.as_ref().map(|it| format!("({})", it.parameters.join(", ")));
    (parameters.unwrap_or_default(), &item.entry.description, &item.entry.example)
}

fn short_name(item: &Item) -> &str {
    item.entry.name.rsplit('.').next().unwrap_or_default()
}

fn listed(names: &[&str]) -> String {
    names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

/// Help is plain text, apart from its code spans.
fn escaped(text: &str) -> String {
    let outside = |piece: &str| piece.replace('*', "\\*").replace('<', "\\<").replace("__", "\\_\\_");
    let pieces = text.split('`').enumerate().map(|(index, it)| if index % 2 == 0 { outside(it) } else { it.into() });
    pieces.collect::<Vec<_>>().join("`")
}

fn entry(names: &[&str], (parameters, description, example): &Help) -> String {
    let aliases = if names.len() > 1 { format!(", also {}", listed(&names[1..])) } else { String::new() };
    let example = if example.is_empty() { String::new() } else { format!("{}\n\n", indented(example)) };
    format!("**`{}{parameters}`**{aliases}: {}\n\n{example}", names[0], escaped(description))
}

/// Of several names, the one that the example uses comes first.
fn with_aliases<'a>(items: &[&'a Item]) -> Vec<(Vec<&'a str>, Help<'a>)> {
    let mut groups: BTreeMap<Help, BTreeSet<&str>> = BTreeMap::new();
    for item in items {
        groups.entry(help(item)).or_default().insert(short_name(item));
    }
    let entries = groups.into_iter().map(|(help, names)| {
        let mut names = Vec::from_iter(names);
        names.sort_by_key(|name| !help.2.split(|it: char| !it.is_alphanumeric() && it != '_').any(|it| it == *name));
        (names, help)
    });
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by_key(|(names, _)| (names[0].to_lowercase(), names[0]));
    entries
}

fn heading(owner: &Owner, section: &Section) -> String {
    match (owner.module, &owner.class) {
        ("", None) => "Predefined names".into(),
        (path, None) => format!("Module `{path}`"),
        (_, Some(name)) if section.heads.is_empty() => format!("Members of `{name}`"),
        ("", Some(name)) => format!("`{name}`"),
        (path, Some(name)) => format!("`{path}.{name}`"),
    }
}

fn link(place: &Place, section: &Section) -> String {
    let heading = heading(&place.owner, section);
    let anchor = heading.to_lowercase().replace(['`', '.'], "").replace(' ', "-");
    format!("[{}]({}.md#{anchor})", heading.trim_start_matches("Module "), TOPICS[place.topic].file)
}

/// A link to the section that writes each entry out, since many classes can have one method.
type Homes<'a> = HashMap<(Vec<&'a str>, Help<'a>), String>;

fn homes<'a>(sections: &Sections<'a>) -> Homes<'a> {
    let (mut ranked, mut homes) = (Vec::from_iter(sections), Homes::new());
    ranked.sort_by_key(|(place, _)| (place.rank == UNRANKED, !place.owner.module.is_empty()));
    for (place, section) in ranked {
        for entry in with_aliases(&section.members) {
            homes.entry(entry).or_insert_with(|| link(place, section));
        }
    }
    homes
}

/// Links to the sections of a class's ancestors.
fn bases(section: &Section, sections: &Sections) -> Vec<String> {
    let Some(Value::Class(class)) = section.heads.first().map(|head| &head.value) else { return Vec::new() };
    let links = class.ancestors.iter().map(|base| Value::from(base.clone())).filter_map(|base| {
        let (place, section) = sections.iter().find(|(_, it)| it.heads.iter().any(|head| head.value.is(&base)))?;
        Some(link(place, section))
    });
    links.collect()
}

fn body<'a>(place: &Place, sections: &Sections<'a>, homes: &Homes<'a>) -> String {
    let section = &sections[place];
    let mut text: String = match place.owner.class {
        Some(_) => with_aliases(&section.heads).iter().map(|(names, help)| entry(names, help)).collect(),
        None => section.heads.iter().map(|module| format!("{}\n\n", escaped(&module.entry.description))).collect(),
    };
    let (here, bases) = (link(place, section), bases(section, sections));
    text.extend((!bases.is_empty()).then(|| format!("It inherits from {}.\n\n", bases.join(", "))));
    let mut shared: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for member in with_aliases(&section.members) {
        match &homes[&member] {
            home if *home == here => text += &entry(&member.0, &member.1),
            home => shared.entry(home).or_default().extend(member.0),
        }
    }
    text.extend(shared.iter().map(|(home, names)| format!("As for {home}: {}.\n\n", listed(names))));
    text
}

/// The text of each file.
pub fn pages(sections: &Sections) -> BTreeMap<String, String> {
    let notice = format!("<!-- Generated from the library's help. Rewrite it with: {REWRITE} -->\n");
    let (mut pages, homes, mut index) = (BTreeMap::new(), homes(sections), format!("{notice}{INTRODUCTION}"));
    for (number, topic) in TOPICS.iter().enumerate() {
        let (mut links, mut text) = (Vec::new(), String::new());
        for (place, section) in sections.iter().filter(|(place, _)| place.topic == number) {
            text += &format!("## {}\n\n{}", heading(&place.owner, section), body(place, sections, &homes));
            // A module's classes follow it.
            links.extend((place.owner.module.is_empty() || place.owner.class.is_none()).then(|| link(place, section)));
        }
        let (file, title, links) = (format!("{}.md", topic.file), topic.title, links.join(", "));
        index += &format!("| [{title}]({file}) | {links} |\n");
        let preface = format!("Part of the [reference](README.md). See also [the manual](../{}.md).", topic.guide);
        pages.insert(file, format!("{notice}# {title}\n\n{preface}\n\n{links}\n\n{}\n", text.trim_end()));
    }
    pages.insert("README.md".into(), index);
    pages
}
