//! Global variables. Each use remembers where in the dict its name stands, so that a loop does no hashing.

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

    #[cold]
    fn relocate(&self, globals: &Dict) {
        self.index.set(globals.index_of(&self.name).map(|index| index as u32));
        self.layout.set(globals.layout());
        self.is_known_to_vary.set(false);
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
    pub(in crate::runtime) fn store(&self, globals: &Dict, value: Value) {
        match self.locate(globals) {
            Some(index) if self.is_known_to_vary.get() => globals.write_at(index, |slot| slot.assign(value)),
            _ => self.store_watched(globals, value),
        }
    }

    #[cold]
    fn store_watched(&self, globals: &Dict, value: Value) {
        globals.set_text(&self.name, value);
        if self.is_assigned_often {
            self.note_varying(globals);
        }
    }

    /// To be called before the variable is changed in place.
    pub(super) fn note_varying(&self, globals: &Dict) {
        if self.locate(globals).is_some() && !self.is_known_to_vary.replace(true) {
            globals.note_varying(&self.name);
        }
    }

    pub(super) fn delete(&self, variables: &Dict) -> Result<()> {
        variables.remove(&self.name.clone().into())?.map(drop).ok_or_else(|| self.undefined())
    }

    fn undefined(&self) -> Error {
        error!(NameError, "name '{}' is not defined", self.name).with_attribute("name", self.name.clone().into())
    }
}
