//! Writes `docs/reference` from the library's help, and tests that it is current.

mod layout;
mod topics;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use self::topics::{Sources, TOPICS};
use super::catalogue::{Item, catalogue};
use super::completion::CandidateKind;
use super::entry::defined_name;
use super::tests::Prompt;

const REWRITE: &str = "UPDATE_REFERENCE=1 cargo test --lib reference_is_current";

/// A class, or else a module's other members. The module of the predefined names is empty.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Owner {
    module: &'static str,
    class: Option<String>,
}

#[derive(Default)]
struct Section<'a> {
    /// The class or module itself, under each of its names.
    heads: Vec<&'a Item>,
    members: Vec<&'a Item>,
}

/// Where a section stands. The fields sort in this order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    topic: usize,
    /// 0 for the predefined names, then the topic's chief classes, then all others.
    rank: usize,
    owner: Owner,
}

type Sections<'a> = BTreeMap<Place, Section<'a>>;

const PREDEFINED: Owner = Owner { module: "", class: None };
const UNRANKED: usize = usize::MAX;

/// What has the item as a member.
fn owner(item: &Item) -> Owner {
    let class = item.entry.name.rsplit_once('.').map(|(owner, _)| owner).filter(|owner| *owner != item.module);
    Owner { module: item.module, class: class.map(String::from) }
}

fn by_owner(items: &[Item]) -> BTreeMap<Owner, Section<'_>> {
    let mut owners: BTreeMap<Owner, Section> = BTreeMap::new();
    let (modules, members): (Vec<_>, Vec<_>) = items.iter().partition(|item| item.kind == CandidateKind::Module);
    let with_members: BTreeSet<Owner> = members.iter().map(|item| owner(item)).collect();
    for item in members {
        let itself = Owner { module: item.module, class: defined_name(&item.value) };
        if item.kind == CandidateKind::Class && with_members.contains(&itself) {
            owners.entry(itself).or_default().heads.push(item);
        } else {
            owners.entry(owner(item)).or_default().members.push(item);
        }
    }
    for item in modules.into_iter().filter(|item| with_members.iter().any(|owner| owner.module == item.module)) {
        owners.entry(Owner { module: item.module, class: None }).or_default().heads.push(item);
    }
    owners
}

fn sections<'a>(items: &'a [Item], sources: &Sources) -> Sections<'a> {
    let topic_of = |items: &[&Item]| items.iter().find_map(|item| sources.topic_of(&item.value));
    let (mut sections, mut owners, other) = (Sections::new(), by_owner(items), TOPICS.len() - 1);
    for item in owners.remove(&PREDEFINED).unwrap_or_default().members {
        let place = Place { topic: topic_of(&[item]).unwrap_or(other), rank: 0, owner: PREDEFINED };
        sections.entry(place).or_default().members.push(item);
    }
    for (owner, section) in owners {
        let is_it = |class: &str| owner.module.is_empty() && owner.class.as_deref() == Some(class);
        let mut ranks = TOPICS.iter().map(|topic| topic.classes.split(' ').position(is_it)).enumerate();
        let (topic, rank) = ranks.find_map(|(topic, index)| Some((topic, index? + 1))).unwrap_or_else(|| {
            let found = sources.topic_of_module(owner.module).or_else(|| topic_of(&section.heads));
            (found.or_else(|| topic_of(&section.members)).unwrap_or(other), UNRANKED)
        });
        sections.insert(Place { topic, rank, owner }, section);
    }
    sections
}

/// The examples are not run here: the tests of the help run them where they are declared.
#[test]
fn the_reference_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (sources, folder) = (Sources::read(&root.join("src/library")), root.join("docs/reference"));
    let pages = Prompt::after("").0.look(move |_| layout::pages(&sections(&catalogue(), &sources))).unwrap();
    if std::env::var_os("UPDATE_REFERENCE").is_some() {
        let _ = std::fs::remove_dir_all(&folder);
        std::fs::create_dir(&folder).unwrap();
        pages.iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
    }
    let is_current = |name: &String| std::fs::read_to_string(folder.join(name)).ok().as_ref() == pages.get(name);
    let present = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let stale = pages.keys().cloned().chain(present).find(|name| !is_current(name));
    assert_eq!(stale, None, "docs/reference is stale. Rewrite it with: {REWRITE}");
}
