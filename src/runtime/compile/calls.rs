//! Calls.

use super::code::{Collection, Instruction, Operand, Register};
use super::emit::{Compiler, add, intern};
use super::scope::argument_value;
use crate::runtime::{Result, Value};
use crate::syntax::tree::{Argument, Expr, ExprKind};

/// These read their caller's variables, which otherwise have no names at run time.
const READERS_OF_LOCALS: [&str; 5] = ["locals", "vars", "dir", "eval", "exec"];
const MOST_ARGUMENTS_IN_REGISTERS: usize = 255;

impl Compiler {
    pub fn call(&mut self, callee: &Expr, arguments: &[Argument], to: Register) -> Result<()> {
        let spreads = |argument: &Argument| matches!(argument, Argument::Star(_) | Argument::DoubleStar(_));
        if arguments.len() > MOST_ARGUMENTS_IN_REGISTERS || arguments.iter().any(spreads) {
            return self.spread_call(callee, arguments, to);
        }
        let base = self.top;
        if let ExprKind::Attribute(object, name) = &callee.kind {
            self.at(callee.span, |this| {
                let object = this.value(object)?;
                let site = this.site(&name.text);
                this.emit(Instruction::LoadMethod { base, object, site });
                Ok(())
            })?;
            self.registers(2);
        } else {
            self.push(callee)?;
        }
        match self.as_fold(callee, arguments) {
            Some(fold) => self.fold(&fold, base, to, |this| this.finish_call(callee, arguments, base, to)),
            None => self.finish_call(callee, arguments, base, to),
        }
    }

    fn finish_call(&mut self, callee: &Expr, arguments: &[Argument], base: Register, to: Register) -> Result<()> {
        let mut names = Vec::new();
        for argument in arguments {
            self.push(argument_value(argument))?;
            if let Argument::Keyword(name, _) = argument {
                names.push(intern(&name.text));
            }
        }
        match &callee.kind {
            ExprKind::Name(name) if &**name == "super" && arguments.is_empty() => self.push_class_and_receiver(),
            ExprKind::Name(name) if READERS_OF_LOCALS.contains(&&**name) => self.show_locals(),
            _ => {}
        }
        let names = if names.is_empty() { 0 } else { add(&mut self.code.keyword_names, names) };
        self.emit(Instruction::Call { count: (self.top - base - 1) as u16, to, base, names });
        Ok(())
    }

    /// Calls something with arguments that are at hand.
    pub fn call_operand(&mut self, callee: Operand, arguments: &[Operand]) -> Operand {
        let base = self.push_operand(callee);
        for &argument in arguments {
            self.push_operand(argument);
        }
        self.emit(Instruction::Call { count: arguments.len() as u16, to: base, base, names: 0 });
        self.top = base + 1;
        Operand::temporary(base)
    }

    /// Calls one of the library's helpers for statements.
    pub fn call_helper(&mut self, name: &str, arguments: &[Operand]) -> Result<Operand> {
        let helper = self.predefined(name)?;
        Ok(self.call_operand(helper, arguments))
    }

    fn spread_call(&mut self, callee: &Expr, arguments: &[Argument], to: Register) -> Result<()> {
        let (base, positional, keywords) = (self.push(callee)?, self.register(), self.register());
        if arguments.iter().any(|it| matches!(it, Argument::DoubleStar(_) | Argument::Keyword(..))) {
            self.start_empty(Collection::Dict, keywords);
        } else {
            let none = self.constant(Value::None);
            self.copy(keywords, none);
            if let [Argument::Star(only)] = arguments {
                self.compute(only, positional)?;
                self.emit(Instruction::CallSpread { to, base });
                return Ok(());
            }
        }
        self.start_empty(Collection::List, positional);
        for argument in arguments {
            match argument {
                Argument::Positional(value) => self.append(positional, value)?,
                Argument::Star(values) => self.extend(positional, values, false)?,
                Argument::DoubleStar(mapping) => self.extend(keywords, mapping, true)?,
                Argument::Keyword(name, value) => self.at(value.span, |this| {
                    let key = this.constant(intern(&name.text).into());
                    let first = this.push_operand(key);
                    this.push(value)?;
                    this.emit(Instruction::Build { collection: Collection::Dict, to: first, first, count: 2 });
                    this.emit(Instruction::Extend {
                        collection: keywords,
                        from: Operand::temporary(first),
                        keywords: true,
                    });
                    Ok(())
                })?,
            }
        }
        self.emit(Instruction::CallSpread { to, base });
        Ok(())
    }

    /// Turns a method's `super()` into `super(__class__, self)`.
    fn push_class_and_receiver(&mut self) {
        let Some(receiver) = self.code.signature.names.first().cloned() else { return };
        if self.variables.contains_key("__class__") {
            for name in ["__class__", &receiver] {
                let to = self.register();
                self.load(&name.into(), to);
            }
        }
    }

    fn show_locals(&mut self) {
        let mut own: Vec<_> = self.variables.iter().collect();
        own.sort_by_key(|(_, variable)| variable.register);
        let all = own.into_iter().chain(self.inner_variables.iter().map(|(name, variable)| (name, variable)));
        let visible = all.map(|(name, variable)| (intern(name), variable.register)).collect();
        let table = add(&mut self.code.visible, visible);
        self.emit(Instruction::ShowLocals { table });
    }
}
