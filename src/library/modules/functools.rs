//! `functools.partial`, and the caches' type.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::library::Exports;
use crate::runtime::{Args, Dict, Keywords, NativeType, Object, Rest, Result, Text, Tracer, Value, builtins, fail};

pub static EXPORTS: Exports = Exports { functions: &[], types: &[&PARTIAL, &super::memo::MEMO] };

static PARTIAL: NativeType = NativeType::new("partial").constructor(NEW_PARTIAL);

struct Partial {
    function: Value,
    arguments: Vec<Value>,
    keywords: Rc<Dict>,
    attributes: Dict,
}

impl Object for Partial {
    fn holds_values(&self) -> bool {
        true
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit_all([&self.function].into_iter().chain(&self.arguments));
        tracer.visit_dict(&self.keywords);
        self.attributes.trace(tracer);
    }

    fn drop_references(&self) {
        let _ = self.attributes.clear();
    }

    fn native_type(&self) -> &'static NativeType {
        &PARTIAL
    }

    fn repr(&self) -> Result<String> {
        let mut parts = vec![self.function.repr()?];
        for argument in &self.arguments {
            parts.push(argument.repr()?);
        }
        for (name, value) in self.keywords.items() {
            parts.push(format!("{}={}", name.str()?, value.repr()?));
        }
        Ok(format!("functools.partial({})", parts.join(", ")))
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _: &Value, args: Args) -> Result<Option<Value>> {
        let mut values: SmallVec<[Value; 6]> = self.arguments.iter().chain(args.values).cloned().collect();
        let mut names = args.names.to_vec();
        for (name, value) in self.keywords.items() {
            let name: &Text = name.extract("a keyword")?;
            if !args.names.contains(name) {
                names.push(name.clone());
                values.push(value);
            }
        }
        self.function.call_with(Args { values: &values, names: &names }).map(Some)
    }

    fn attribute(&self, _: &Value, name: &Text) -> Result<Option<Value>> {
        Ok(match name.as_str() {
            "func" => Some(self.function.clone()),
            "args" => Some(Value::tuple(self.arguments.clone())),
            "keywords" => Some(Value::Dict(self.keywords.clone())),
            _ => self.attributes.get_text(name),
        })
    }

    fn set_attribute(&self, name: &Text, value: Option<Value>) -> Result<bool> {
        Ok(value.map(|value| self.attributes.set_text(name, value)).is_some())
    }
}

builtins!(
    static NEW_PARTIAL: Builtins;

    /// A function with its first arguments, or some keywords, already given.
    ///
    /// sbx: import functools; functools.partial(int, base=2)('101')
    /// 5
    fn partial(arguments: Rest, keywords: Keywords) -> Result<Partial> {
        let Some((function, arguments)) = arguments.split_first().filter(|split| split.0.is_callable()) else {
            fail!(TypeError, "the first argument must be callable");
        };
        let given = Rc::new(Dict::new());
        keywords.0.into_iter().for_each(|(name, value)| given.set_text(name, value.clone()));
        Ok(Partial {
            function: function.clone(),
            arguments: arguments.to_vec(),
            keywords: given,
            attributes: Dict::new(),
        })
    }
);
