//! Attributes and methods of instances, classes and modules.

use std::rc::Rc;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I8;
use cranelift_codegen::ir::{self, InstBuilder};

use super::Translator;
use super::emit::Place;
use super::state::{Loan, Reference, Type, Val};
use crate::runtime::compile::code::{Operand, Register};
use crate::runtime::eval::{Member, Resolution};
use crate::runtime::host::host;
use crate::runtime::jit::exits::Purpose;
use crate::runtime::jit::layout::{self, CLASS, SHAPE, VALUE};
use crate::runtime::jit::profile::{Observed, Subject};
use crate::runtime::value::{Shape, Tag};
use crate::runtime::{Class, Function, Kind, NativeType, Text, Value};

/// One kind of instance that a site has seen.
struct Case {
    class: Rc<Class>,
    shape: &'static Shape,
    resolution: Resolution,
}

fn is_same(left: &Resolution, right: &Resolution) -> bool {
    let address = |member: &Member| match member {
        Member::Method(it) | Member::Static(it) | Member::OfClass(it) | Member::Getter(it) => it.as_ptr().addr(),
        Member::NativeMethod(it) => std::ptr::from_ref(*it).addr(),
        Member::Position(position) => *position,
        Member::Absent | Member::Data | Member::Other => 0,
    };
    let facts =
        |it: &Resolution| (std::mem::discriminant(&it.member), address(&it.member), it.field, it.writes_plainly);
    facts(left) == facts(right)
}

fn owner_of(class: &Rc<Class>, name: &Text) -> Option<Rc<Class>> {
    class.lineage().find(|it| it.attributes.index_of(name).is_some()).cloned()
}

/// The types that a value of the runtime's own may have; an integer of unknown kind has two.
pub fn native_types(value: &Val) -> Vec<&'static NativeType> {
    let types = &host().types;
    match value {
        Val::Const(Value::Class(_) | Value::Function(_)) => Vec::new(),
        Val::Const(constant) => constant.native_type().into_iter().collect(),
        Val::Int(int) => [(Kind::Python, types.int), (Kind::Sage, types.integer)]
            .into_iter()
            .filter_map(|(kind, native)| int.kind.known().is_none_or(|it| it == kind).then_some(native))
            .collect(),
        &Val::Float(_, kind) => vec![if kind == Kind::Sage { types.real } else { types.float }],
        _ => match value.tag() {
            Some(Tag::Bool) => vec![types.boolean],
            Some(Tag::List) => vec![types.list],
            Some(Tag::Tuple) => vec![types.tuple],
            Some(Tag::Dict) => vec![types.dict],
            Some(Tag::Str) => vec![types.text],
            Some(Tag::Bytes) => vec![types.bytes, types.bytearray],
            Some(Tag::Set) => vec![types.set, types.frozenset],
            _ => Vec::new(),
        },
    }
}

impl Translator<'_> {
    /// Tells every register that holds this instance what a guard has shown.
    fn learn(&mut self, instance: &Reference, operand: Operand, learn: impl Fn(&mut Type)) {
        let root = instance.loan.root.filter(|_| instance.loan.is_root);
        let own = operand.as_register().map(|register| self.slot(register));
        let registers = self.state.registers.iter_mut().enumerate().map(|(slot, held)| (Some(slot), &mut held.value));
        for (slot, value) in registers.chain(self.state.variables.iter_mut().map(|known| (None, &mut known.1))) {
            let is_it = match &*value {
                Val::Lent(it) => {
                    it.address == instance.address || it.loan.is_root && root.is_some() && it.loan.root == root
                }
                _ => slot.is_some() && [root, own].contains(&slot),
            };
            value.type_mut().filter(|_| is_it).into_iter().for_each(&learn);
        }
    }

    /// The class of an instance, by a guard if only one has come by.
    pub(super) fn class_of(&mut self, operand: Operand) -> Option<Rc<Class>> {
        let held = Some(self.peek(operand)).filter(|held| held.tag() == Some(Tag::Instance))?;
        held.of().class.or_else(|| {
            let Subject::InstanceOf(class) = self.observed_input(operand).subject? else { return None };
            let (class, instance) = (class.upgrade()?, self.read(operand));
            let instance = self.reference(&instance, Tag::Instance)?;
            let found = self.builder.load(instance.address, CLASS);
            self.guard_equal(found, layout::counted(&class));
            self.kept.push(class.clone());
            self.learn(&instance, operand, |of| of.class = Some(class.clone()));
            Some(class)
        })
    }

    pub(super) fn assume_special(&mut self, class: &Rc<Class>, name: &'static str) -> Option<Value> {
        let (class, found) = (class.clone(), class.special(name));
        let kept = found.clone().unwrap_or(Value::Unbound);
        self.assume(move || class.special(name).unwrap_or(Value::Unbound).is(&kept));
        found
    }

    pub(super) fn special_method(&mut self, class: &Rc<Class>, name: &'static str) -> Option<Rc<Function>> {
        if let Value::Function(function) = self.assume_special(class, name)? { Some(function) } else { None }
    }

    /// Whether the right operand of an operator is surely of no subclass of the left one's, which would go first.
    pub(super) fn is_asked_second(&mut self, right: Operand, left: &Rc<Class>) -> bool {
        match self.tag_of(right) {
            Some(Tag::Instance) => {
                self.class_of(right).is_some_and(|class| Rc::ptr_eq(&class, left) || !class.is_subclass(left))
            }
            tag => tag.is_some(),
        }
    }

    fn cases(&mut self, object: Operand, site: u32) -> Option<Vec<Case>> {
        let known = Some(self.peek(object)).filter(|held| held.tag() == Some(Tag::Instance))?.of();
        let site = &self.frame().code.sites[site as usize];
        let resolutions = match (&known.class, known.shape) {
            (Some(class), Some(shape)) => vec![Resolution::new(class, Some(shape), &site.name)],
            _ => site.resolutions()?,
        };
        let is_possible =
            |it: &Resolution| known.class.as_ref().is_none_or(|class| Rc::as_ptr(class) == it.class.as_ptr());
        let case = |resolution: Resolution| {
            Some(Case { class: resolution.class.upgrade()?, shape: resolution.shape?, resolution })
        };
        let cases: Vec<Case> = resolutions.into_iter().filter(is_possible).map(case).collect::<Option<_>>()?;
        let name = site.name.clone();
        for Case { class, shape, resolution } in &cases {
            let (class, shape, resolution, name) = (class.clone(), *shape, resolution.clone(), name.clone());
            self.assume(move || is_same(&Resolution::new(&class, Some(shape), &name), &resolution));
        }
        (!cases.is_empty()).then_some(cases)
    }

    /// Guards that the instance is one of the cases, and gives it with the word that belongs to that case.
    fn distinguish(&mut self, object: Operand, cases: &[Case], words: &[i64]) -> Option<(Reference, ir::Value)> {
        let instance = self.read(object);
        let instance = self.reference(&instance, Tag::Instance)?;
        let of =
            |case: &Case| Type { class: Some(case.class.clone()), shape: Some(case.shape), ..Type::of(Tag::Instance) };
        let common = cases.iter().map(of).reduce(|all, one| all.join(&one))?;
        let class = instance.of.class.is_none().then(|| self.builder.load(instance.address, CLASS));
        let knows_shape = common.shape.is_some() && instance.of.join(&common).shape.is_some();
        let shape = (!knows_shape).then(|| self.builder.load(instance.address, SHAPE));
        let (mut chosen, mut differs_from_all) = (self.builder.word(words[0]), None);
        for (case, &word) in cases.iter().zip(words).filter(|_| class.or(shape).is_some()) {
            let wanted = [(class, layout::counted(&case.class)), (shape, std::ptr::from_ref(case.shape).addr() as i64)];
            let differences: Vec<_> =
                wanted.iter().filter_map(|&(found, wanted)| Some(self.builder.xor(found?, wanted))).collect();
            let differs = differences.into_iter().reduce(|a, b| self.builder.ins().bor(a, b))?;
            if word != words[0] {
                let word = self.builder.word(word);
                chosen = self.builder.ins().select(differs, chosen, word);
            }
            differs_from_all =
                Some(differs_from_all.map_or(differs, |others| self.builder.ins().umin(others, differs)));
        }
        differs_from_all.into_iter().for_each(|differs| self.guard_not(differs));
        self.learn(&instance, object, |of| {
            (of.class, of.shape) = (of.class.take().or(common.class.clone()), common.shape)
        });
        Some((instance, chosen))
    }

    fn field(&mut self, object: Operand, cases: &[Case]) -> Option<(Reference, Place)> {
        let offset = |case: &Case| case.resolution.field.map(|index| index as i64 * i64::from(VALUE));
        let (instance, offset) =
            self.distinguish(object, cases, &cases.iter().map(offset).collect::<Option<Vec<_>>>()?)?;
        let fields = self.builder.load(instance.address, self.layout.fields.items);
        Some((instance, Place::new(self.builder.ins().iadd(fields, offset), 0)))
    }

    /// The native value inside an instance, which a guard has shown to have this tag.
    pub(super) fn payload(&mut self, instance: &Reference, tag: Tag) -> Val {
        let place = Place::new(instance.address, self.layout.payload);
        let found = self.builder.load_part(I8, place);
        self.guard_equal(found, tag as i64);
        self.lend(place, Type::of(tag), instance.loan.part())
    }

    fn class_data(&mut self, class: &Rc<Class>, name: &Text, observed: &Observed) -> Option<Val> {
        let (class, owner, sought) = (class.clone(), owner_of(class, name)?, name.clone());
        let value = self.variable(&owner.attributes, name, observed);
        self.assume(move || owner_of(&class, &sought).is_some_and(|it| Rc::ptr_eq(&it, &owner)));
        value
    }

    /// The attribute, where reading it runs no code and makes no bound method.
    fn plain_attribute(&mut self, object: Operand, site: u32, observed: &Observed) -> Option<Val> {
        let name = self.frame().code.sites[site as usize].name.clone();
        match self.peek(object) {
            Val::Const(Value::Native(_) | Value::Class(_)) if name.starts_with("__") => None,
            Val::Const(ref module @ Value::Native(ref object)) => {
                self.kept.push(Rc::new(module.clone()));
                self.variable(object.namespace()?, &name, observed)
            }
            Val::Const(Value::Class(class)) => {
                let resolution = Resolution::new(&class, None, &name);
                let value = match &resolution.member {
                    Member::Data => self.class_data(&class, &name, observed)?,
                    Member::Method(it) | Member::Static(it) => Val::Const(Value::Function(it.upgrade()?)),
                    _ => return None,
                };
                self.assume(move || is_same(&Resolution::new(&class, None, &name), &resolution));
                Some(value)
            }
            _ => match self.cases(object, site)?.as_slice() {
                cases @ [Case { resolution: Resolution { field: Some(_), .. }, .. }, ..] => {
                    let (instance, place) = self.field(object, cases)?;
                    Some(self.guess(place, observed, instance.loan.content()))
                }
                cases @ &[Case { resolution: Resolution { member: Member::Position(position), .. }, .. }] => {
                    let (instance, _) = self.distinguish(object, cases, &[0])?;
                    let items = self.payload(&instance, Tag::Tuple);
                    let (items, position) = (self.sequence(&items)?, self.builder.word(position as i64));
                    let is_inside = self.builder.ins().icmp(IntCC::UnsignedLessThan, position, items.length);
                    self.guard(is_inside);
                    Some(self.item_at(&items, position, observed))
                }
                cases @ [Case { class, resolution, .. }] => {
                    matches!(resolution.member, Member::Data | Member::Static(_))
                        .then(|| self.distinguish(object, cases, &[0]))??;
                    match &resolution.member {
                        Member::Static(function) => Some(Val::Const(Value::Function(function.upgrade()?))),
                        _ => self.class_data(class, &name, observed),
                    }
                }
                _ => None,
            },
        }
    }

    pub(super) fn attribute(&mut self, to: Register, object: Operand, site: u32) -> Option<()> {
        if let Some(value) = self.plain_attribute(object, site, &self.observed_output(to)) {
            self.finish(to, value);
            return Some(());
        }
        let cases = self.cases(object, site)?;
        let [Case { resolution: Resolution { member: Member::Getter(getter), .. }, .. }] = cases.as_slice() else {
            return None;
        };
        self.distinguish(object, &cases, &[0])?;
        let result = self.inline_method(getter.upgrade()?, &[object], Purpose::Result)?;
        result.into_iter().for_each(|result| self.finish_with_result(to, result));
        Some(())
    }

    pub(super) fn set_attribute(&mut self, object: Operand, site: u32, from: Operand) -> Option<()> {
        let (cases, name) = (self.cases(object, site)?, self.frame().code.sites[site as usize].name.clone());
        (cases.iter().all(|case| case.resolution.writes_plainly) && !name.starts_with("__")).then_some(())?;
        self.prepare(from);
        if cases[0].resolution.field.is_some() {
            let (instance, place) = self.field(object, &cases)?;
            self.overwrite(place, from, Some(&instance));
            self.proceed();
            return Some(());
        }
        let larger = |case: &Case| case.shape.with(&name).filter(|_| case.resolution.field.is_none());
        let shapes: Vec<&'static Shape> = cases.iter().map(larger).collect::<Option<_>>()?;
        let addresses: Vec<i64> =
            shapes.iter().map(|&shape| std::ptr::from_ref(shape).expose_provenance() as i64).collect();
        let (instance, shape) = self.distinguish(object, &cases, &addresses)?;
        let may_close_cycle = self.push(&instance, self.layout.fields, from);
        self.builder.store(Place::new(instance.address, SHAPE), shape);
        // Another register may hold the same instance.
        self.forget_shapes(|shape| cases.iter().any(|case| std::ptr::eq(case.shape, shape)));
        self.learn(&instance, object, |of| {
            of.shape = addresses.iter().all(|&it| it == addresses[0]).then_some(shapes[0])
        });
        if may_close_cycle {
            self.note_store(&instance);
        }
        self.proceed();
        Some(())
    }

    pub(super) fn forget_shapes(&mut self, may_have_changed: impl Fn(&Shape) -> bool) {
        let registers = self.state.registers.iter_mut().map(|held| &mut held.value);
        for of in registers.chain(self.state.variables.iter_mut().map(|known| &mut known.1)).filter_map(Val::type_mut) {
            of.shape.take_if(|shape| may_have_changed(shape));
        }
    }

    pub(super) fn load_method(&mut self, base: Register, object: Operand, site: u32) -> Option<()> {
        let method = self.native_method(object, site).or_else(|| self.script_method(object, site));
        if let Some(method) = method {
            self.copy(base + 1, object);
            self.finish(base, method);
        } else if let Some((method, first)) =
            self.redirected_method(object, self.frame().code.sites[site as usize].name.clone())
        {
            self.set(self.slot(base + 1), first);
            self.finish(base, Val::Const(method));
        } else {
            let callee = self.plain_attribute(object, site, &self.observed_output(base))?;
            self.set(self.slot(base), callee);
            self.finish(base + 1, Val::Const(Value::Unbound));
        }
        Some(())
    }

    fn native_method(&mut self, object: Operand, site: u32) -> Option<Val> {
        let types = native_types(&self.peek(object));
        let site = &self.frame().code.sites[site as usize];
        let methods: Vec<_> = types.into_iter().map(|native| site.method_of(native)).collect();
        let (flag, method) = match (self.tag_of(object)?, methods.as_slice()) {
            (_, &[Some(method)]) => (None, method),
            (_, &[Some(method), Some(other)]) if std::ptr::eq(method, other) => (None, method),
            (Tag::Set, &[Some(method), None]) => (Some((layout::IS_FROZEN, 0)), method),
            (Tag::Bytes, &[None, Some(method)]) => (Some((layout::IS_MUTABLE, 1)), method),
            _ => return None,
        };
        if let Some((offset, wanted)) = flag {
            let value = self.read(object);
            let address = self.reference(&value, value.tag()?)?.address;
            let found = self.builder.load_part(I8, Place::new(address, offset));
            self.guard_equal(found, wanted);
        }
        Some(Val::Const(Value::Builtin(method)))
    }

    fn script_method(&mut self, object: Operand, site: u32) -> Option<Val> {
        let cases = self.cases(object, site)?;
        let method = |case: &Case| match &case.resolution.member {
            _ if case.resolution.field.is_some() => None,
            Member::Method(function) => function.upgrade().map(Value::Function),
            &Member::NativeMethod(builtin) => Some(Value::Builtin(builtin)),
            _ => None,
        };
        let methods: Vec<Value> = cases.iter().map(method).collect::<Option<_>>()?;
        let is_one = methods.iter().all(|method| method.is(&methods[0]));
        (is_one || methods.iter().all(|method| method.tag() == Tag::Function)).then_some(())?;
        let addresses: Vec<i64> = methods.iter().map(|method| layout::words(method).1).collect::<Option<_>>()?;
        let (_, address) = self.distinguish(object, &cases, &addresses)?;
        let chosen = Reference { of: Type::of(Tag::Function), address, length: None, loan: Loan::PINNED };
        let method = if is_one { Val::Const(methods[0].clone()) } else { Val::Lent(chosen) };
        self.kept.push(Rc::new(methods));
        Some(method)
    }
}
