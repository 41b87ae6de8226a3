//! Attributes and methods, remembered where they are used.

use std::cell::{Cell, Ref, RefCell};
use std::rc::{Rc, Weak};

use super::frame::Registers;
use crate::runtime::compile::code::{Operand, Register};
use crate::runtime::value::Shape;
use crate::runtime::{Builtin, Class, Function, Instance, MemberForm, NativeType, Result, Text, Value};

const MOST_RESOLUTIONS: usize = 8;

/// What a class has under a name.
#[derive(Clone)]
pub enum Member {
    Absent,
    Data,
    Method(Weak<Function>),
    NativeMethod(&'static Builtin),
    Static(Weak<Function>),
    OfClass(Weak<Function>),
    Getter(Weak<Function>),
    /// A field of a named tuple.
    Position(usize),
    /// A descriptor or a hook, which only the general code knows.
    Other,
}

/// What a name means for the instances of one class and shape.
#[derive(Clone)]
pub struct Resolution {
    pub class: Weak<Class>,
    pub shape: Option<&'static Shape>,
    pub member: Member,
    /// Where they keep an attribute of their own that a read finds.
    pub field: Option<usize>,
    /// Whether an assignment only stores the value.
    pub writes_plainly: bool,
}

impl Member {
    pub fn of(class: &Rc<Class>, name: &Text) -> Member {
        match class.lookup(name) {
            _ if class.special("__getattribute__").is_some() => Member::Other,
            None => Member::Absent,
            Some(Value::Function(function)) => Member::Method(Rc::downgrade(&function)),
            Some(member @ Value::Builtin(builtin)) if member.binds_as_method() => Member::NativeMethod(builtin),
            Some(Value::Native(object)) => match object.member_form() {
                Some(MemberForm::Static(Value::Function(it))) => Member::Static(Rc::downgrade(&it)),
                Some(MemberForm::OfClass(Value::Function(it))) => Member::OfClass(Rc::downgrade(&it)),
                // `__getattr__` would get a turn if the getter raised `AttributeError`.
                Some(MemberForm::Getter(Value::Function(it))) if class.special("__getattr__").is_none() => {
                    Member::Getter(Rc::downgrade(&it))
                }
                Some(MemberForm::Getter(Value::Native(getter))) if class.special("__getitem__").is_none() => {
                    getter.picked_position().map_or(Member::Other, Member::Position)
                }
                _ => Member::Other,
            },
            Some(member) if member.is_plain_data() => Member::Data,
            Some(_) => Member::Other,
        }
    }

    fn yields_to_own(&self) -> bool {
        !matches!(self, Member::Getter(_) | Member::Position(_) | Member::Other)
    }
}

impl Resolution {
    pub fn new(class: &Rc<Class>, shape: Option<&'static Shape>, name: &Text) -> Resolution {
        let member = Member::of(class, name);
        let field = shape.and_then(|shape| shape.index_of(name)).filter(|_| member.yields_to_own());
        let has_room = !matches!(member, Member::Absent) || class.has_room_for(name);
        let writes_plainly = member.yields_to_own() && has_room && class.special("__setattr__").is_none();
        Resolution { class: Rc::downgrade(class), shape, member, field, writes_plainly }
    }

    #[inline(always)]
    fn is_for(&self, instance: &Instance) -> bool {
        let address = |shape: Option<&Shape>| shape.map(std::ptr::from_ref);
        self.class.as_ptr() == Rc::as_ptr(&instance.class)
            && address(self.shape) == address(instance.attributes.shape.get())
    }

    /// Whether the instance has no attribute of its own that hides the member.
    #[inline(always)]
    fn shows_member(&self, instance: &Instance, name: &Text) -> bool {
        self.field.is_none() && (self.shape.is_some() || instance.attributes.dict().index_of(name).is_none())
    }
}

/// A use of an attribute, and what it has found so far.
pub struct AttributeSite {
    pub name: Text,
    pub native_method: Cell<Option<(&'static NativeType, &'static Builtin)>>,
    resolutions: RefCell<Vec<Resolution>>,
    /// The count of changes to classes for which the resolutions hold.
    changes: Cell<u64>,
}

impl AttributeSite {
    pub fn new(name: Text) -> AttributeSite {
        AttributeSite { name, native_method: Cell::new(None), resolutions: RefCell::default(), changes: Cell::new(0) }
    }

    /// For all the instances that have come by; `None` if there may have been more kinds than are remembered.
    pub fn resolutions(&self) -> Option<Vec<Resolution>> {
        self.refresh();
        Some(self.resolutions.borrow().clone()).filter(|all| all.len() < MOST_RESOLUTIONS)
    }

    fn refresh(&self) {
        if self.changes.replace(Class::changes()) != Class::changes() {
            let again = |old: Resolution| Some(Resolution::new(&old.class.upgrade()?, old.shape, &self.name));
            self.resolutions.replace(self.resolutions.take().into_iter().filter_map(again).collect());
        }
    }

    /// The borrow must end before script code runs.
    #[inline(always)]
    fn resolve(&self, instance: &Instance) -> Ref<'_, Resolution> {
        if self.changes.get() == Class::changes()
            && let Ok(known) =
                Ref::filter_map(self.resolutions.borrow(), |all| all.iter().find(|it| it.is_for(instance)))
        {
            return known;
        }
        self.learn(instance)
    }

    #[cold]
    fn learn(&self, instance: &Instance) -> Ref<'_, Resolution> {
        self.refresh();
        let known = self.resolutions.borrow().iter().position(|it| it.is_for(instance));
        let index = known.unwrap_or_else(|| {
            let resolution = Resolution::new(&instance.class, instance.attributes.shape.get(), &self.name);
            let mut all = self.resolutions.borrow_mut();
            all.truncate(MOST_RESOLUTIONS - 1);
            all.insert(0, resolution);
            0
        });
        Ref::map(self.resolutions.borrow(), |all| &all[index])
    }

    /// The attribute, if reading it runs no code and makes no bound method.
    #[inline(always)]
    fn plain_value(&self, object: &Value) -> Option<Value> {
        match object {
            Value::Instance(instance) => match &*self.resolve(instance) {
                &Resolution { field: Some(index), .. } => instance.attributes.values.borrow().get(index).cloned(),
                Resolution { shape: None, member, .. } if member.yields_to_own() => {
                    instance.attributes.get_text(&self.name)
                }
                Resolution { member: Member::Data, .. } => instance.class.lookup(&self.name),
                &Resolution { member: Member::Position(position), .. } => match instance.payload()? {
                    Value::Tuple(items) => items.get(position).cloned(),
                    _ => None,
                },
                _ => None,
            },
            Value::Native(object) => object.namespace().filter(|_| !self.name.starts_with("__"))?.get_text(&self.name),
            _ => None,
        }
    }

    #[inline(never)]
    pub(super) fn read(&self, object: Operand, to: Register, registers: &mut Registers) -> Result<()> {
        let object = registers.get(object);
        let value = self.plain_value(object).map_or_else(|| object.attribute(&self.name), Ok)?;
        registers.set(to, value);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn write(&self, object: Operand, from: Operand, registers: &mut Registers) -> Result<()> {
        let (value, object) = (registers.take(from), registers.get(object));
        let Value::Instance(instance) = object else { return object.set_attribute(&self.name, Some(value)) };
        let Resolution { field, writes_plainly, .. } = *self.resolve(instance);
        let may_close_cycle = value.may_close_cycle();
        match field {
            _ if !writes_plainly || self.name.starts_with("__") => {
                return object.set_attribute(&self.name, Some(value));
            }
            Some(index) => instance.attributes.values.borrow_mut()[index].assign(value),
            None => {
                instance.attributes.set_text(&self.name, value);
                let count = &instance.class.attribute_count;
                count.set(count.get().max(instance.attributes.values.borrow().len()));
            }
        }
        Registers::note_store(object, may_close_cycle);
        Ok(())
    }

    /// Finds the method of the object in `window[1]`, and puts it before that, which spares making a bound method.
    #[inline(always)]
    pub(super) fn load_method(&self, window: &mut [Value]) -> Result<()> {
        let [callee, object] = window else { return Ok(()) };
        let Some(builtin) = self.known_method(object) else { return self.find_method(callee, object) };
        callee.assign_with(|| Value::Builtin(builtin));
        Ok(())
    }

    /// The native method that was found last time, if the object has the same type.
    #[inline(always)]
    fn known_method(&self, object: &Value) -> Option<&'static Builtin> {
        let (owner, builtin) = self.native_method.get()?;
        std::ptr::eq(owner, object.native_type()?).then_some(builtin)
    }

    fn find_method(&self, callee: &mut Value, object: &mut Value) -> Result<()> {
        let method = match (&*object, object.native_type()) {
            (Value::Instance(instance), _) => {
                let resolution = self.resolve(instance);
                match &resolution.member {
                    _ if !resolution.shows_member(instance, &self.name) => None,
                    Member::Method(function) => function.upgrade().map(Value::Function),
                    &Member::NativeMethod(builtin) => Some(Value::Builtin(builtin)),
                    Member::OfClass(function) if let Some(function) = function.upgrade() => {
                        let class = instance.class.clone();
                        drop(resolution);
                        (*callee, *object) = (Value::Function(function), class.into());
                        return Ok(());
                    }
                    _ => None,
                }
            }
            (Value::Class(_) | Value::Function(_), _) | (_, None) => None,
            (_, Some(native)) => {
                self.method_of(native).inspect(|&it| self.native_method.set(Some((native, it)))).map(Value::Builtin)
            }
        };
        match method {
            Some(method) => callee.assign(method),
            None => {
                let found = self.plain_value(object).map_or_else(|| object.attribute(&self.name), Ok)?;
                (*callee, *object) = (found, Value::Unbound);
            }
        }
        Ok(())
    }

    /// For a type whose values have no attributes of their own.
    pub fn method_of(&self, native: &'static NativeType) -> Option<&'static Builtin> {
        match native.class().lookup(&self.name).filter(|it| !self.name.starts_with("__") && it.binds_as_method())? {
            Value::Builtin(builtin) => Some(builtin),
            _ => None,
        }
    }
}
