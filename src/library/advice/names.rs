//! What was meant by a name or an attribute that does not exist.

use super::Scene;
use crate::library::exports::global_names;
use crate::library::language::object::attribute_names;
use crate::library::modules::absent::Absent;
use crate::library::modules::{self, MODULES, catalogue};
use crate::library::scripts::SCRIPTS;
use crate::runtime::{Exception, Value, did_you_mean};

pub fn advice(scene: &Scene) -> Option<String> {
    let name = scene.error.attribute("name")?;
    if scene.error.is(Exception::AttributeError) {
        let (object, name) = (scene.error.attribute("obj")?, name.as_str()?);
        let is_from_library = scene.error.traceback().last()?.source.is_library();
        if is_from_library && !scene.text().contains(name) {
            return Some(format!(
                "this call cannot work with a value of type '{}'; check its arguments",
                object.type_name()
            ));
        }
        return about_attribute(&object, name);
    }
    let is_undefined = scene.error.is(Exception::NameError) && !scene.error.is(Exception::UnboundLocalError);
    about_variable(scene, name.as_str().filter(|_| is_undefined)?)
}

fn closest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    did_you_mean(name, known.filter(|&it| it != name))
}

fn about_variable(scene: &Scene, name: &str) -> Option<String> {
    if let Some(ring) = scene.ring_with(name) {
        return Some(format!("{name} is a variable of the ring {ring}; {ring}.inject_variables() defines its names"));
    }
    if modules::paths().any(|path| path == name) {
        return Some(format!("did you forget 'import {name}'?"));
    }
    // Sage's one-letter names are more often a variable that was never assigned.
    if name.len() > 1 && catalogue::is_sage_name(name) {
        return Some(format!("Sage has '{name}', but sbx does not"));
    }
    let native = MODULES.iter().filter(|entry| entry.1.names().any(|it| it == name)).map(|entry| entry.0);
    let mut homes = native.chain(SCRIPTS.iter().filter(|script| script.defines(name)).map(|script| script.path));
    let variables = scene.variables();
    closest(name, variables.iter().map(String::as_str))
        .or_else(|| Some(format!("did you forget 'from {} import {name}'?", homes.find(|it| !it.starts_with('_'))?)))
        .or_else(|| {
            Some(format!("it may be from {}, which sbx does not have", scene.global(Absent::STARRED)?.as_str()?))
        })
        .or_else(|| closest(name, global_names()))
}

fn about_attribute(object: &Value, name: &str) -> Option<String> {
    let module = object.downcast::<modules::Module>();
    if let Some(module) = module.filter(|it| it.attributes.get_str("__file__").is_some())
        && catalogue::leads_to_library(&module.path)
    {
        return Some(format!("your own file hides the standard module '{}'; rename the file", module.path));
    }
    if module.is_some_and(|it| it.path.starts_with("sage")) && catalogue::is_sage_name(name) {
        return Some(format!("Sage has '{name}', but sbx does not"));
    }
    closest(name, attribute_names(object).iter().filter_map(Value::as_str)).or_else(|| match object {
        Value::None => Some("None comes from a function without 'return', or a method that works in place".into()),
        _ if module.is_some_and(|it| it.attributes.get_str("__file__").is_some()) => None,
        _ if module.is_some_and(|it| !it.path.starts_with("sage")) => {
            Some("sbx has only the everyday parts of Python's modules; dir(…) lists what there is".into())
        }
        Value::Native(_) => Some("if Sage has this attribute, sbx lacks it; dir(…) lists what there is".into()),
        _ => None,
    })
}
