//! `os`

use crate::library::Exports;
use crate::runtime::{Dict, builtins};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };

builtins!(
    static FUNCTIONS: Builtins;

    /// The environment variables.
    ///
    /// sbx: import os; os.environ.get('NO SUCH NAME', 'absent')
    /// 'absent'
    #[kind(Property)]
    fn environ() -> Dict {
        let variables = Dict::new();
        for (name, value) in std::env::vars_os() {
            variables.set_str(&name.to_string_lossy(), value.to_string_lossy().as_ref().into());
        }
        variables
    }
);
