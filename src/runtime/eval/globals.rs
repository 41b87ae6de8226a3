//! Global variables. Each use remembers where in the dict its name stands, so that a loop does no hashing.

use std::cell::RefMut;

use crate::runtime::compile::code::Global;
use crate::runtime::host::host;
use crate::runtime::{Dict, Error, Result, Value, error};

impl Global {
    #[inline(always)]
    pub(super) fn locate(&self, globals: &Dict) -> Option<usize> {
        if self.layout.get() != globals.layout() {
            self.relocate(globals);
        }
        self.index.get().map(|index| index as usize)
    }

    /// The variable, if it exists and has not moved since it was last used.
    #[inline(always)]
    pub(super) fn known_place<'a>(&self, globals: &'a Dict) -> Option<RefMut<'a, Value>> {
        globals.place_at(self.index.get().filter(|_| self.layout.get() == globals.layout())? as usize)
    }

    /// The library's value of this name, if it was used before and no variable hides it.
    #[inline(always)]
    pub(super) fn known_predefined(&self, globals: &Dict) -> Option<&Value> {
        self.predefined.get().filter(|_| self.layout.get() == globals.layout() && self.index.get().is_none())
    }

    #[cold]
    fn relocate(&self, globals: &Dict) {
        self.index.set(globals.index_of(&self.name).map(|index| index as u32));
        self.layout.set(globals.layout());
    }

    #[inline(always)]
    pub(super) fn load(&self, globals: &Dict, to: &mut Value) -> Result<()> {
        match (self.locate(globals), self.predefined.get()) {
            (Some(index), _) => to.assign_clone(&globals.value_at(index)),
            (None, Some(value)) => to.assign_clone(value),
            (None, None) => to.assign(self.find_predefined()?),
        }
        Ok(())
    }

    #[cold]
    fn find_predefined(&self) -> Result<Value> {
        let value = (host().global)(&self.name)?.ok_or_else(|| self.undefined())?;
        Ok(self.predefined.get_or_init(|| value).clone())
    }

    #[inline(always)]
    pub(super) fn store(&self, globals: &Dict, write: impl FnOnce(&mut Value)) {
        let index = self.locate(globals).unwrap_or_else(|| self.define(globals));
        globals.write_at(index, write);
    }

    #[cold]
    fn define(&self, globals: &Dict) -> usize {
        globals.set_text(&self.name, Value::None);
        self.locate(globals).unwrap_or_default()
    }

    pub(super) fn delete(&self, variables: &Dict) -> Result<()> {
        variables.remove(&self.name.clone().into())?.map(drop).ok_or_else(|| self.undefined())
    }

    fn undefined(&self) -> Error {
        error!(NameError, "name '{}' is not defined", self.name).with_attribute("name", self.name.clone().into())
    }
}
