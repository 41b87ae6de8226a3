//! Letter case and classes of characters, in strings and bytes.

use super::strand::Strand;
use crate::runtime::{Value, builtins};

fn is_cased(character: char) -> bool {
    character.is_lowercase() || character.is_uppercase()
}

/// `wants_capital` is given the previous character and the current one.
fn recased(this: Strand, wants_capital: impl Fn(Option<char>, char) -> bool) -> Value {
    let (data, mut previous) = (this.data(), None);
    let mut result = Vec::with_capacity(data.len());
    for (place, character) in this.characters() {
        let capital = wants_capital(previous.replace(character), character);
        match data[place] {
            [byte] => result.push(if capital { byte.to_ascii_uppercase() } else { byte.to_ascii_lowercase() }),
            _ if capital => result.extend(character.to_uppercase().to_string().bytes()),
            _ => result.extend(character.to_lowercase().to_string().bytes()),
        }
    }
    this.like(result)
}

fn consists_of(this: Strand, test: impl Fn(char) -> bool) -> bool {
    !this.data().is_empty() && this.characters().all(|(_, character)| test(character))
}

/// Whether there are letters with a case, and all pass the test.
fn cased_letters_are(this: Strand, test: impl Fn(char) -> bool) -> bool {
    let mut letters = this.characters().map(|(_, character)| character).filter(|&it| is_cased(it)).peekable();
    letters.peek().is_some() && letters.all(test)
}

/// Unicode's decimal digits come in runs of ten, and are the only numerals that can continue a name but not begin one.
pub fn is_decimal(character: char) -> bool {
    character.is_numeric() && unicode_ident::is_xid_continue(character) && !unicode_ident::is_xid_start(character)
}

builtins!(
    pub static METHODS: Builtins;

    /// A copy in capitals.
    ///
    /// sbx: '5b'.upper()
    /// '5B'
    fn upper(this: Strand) -> Value {
        match this {
            Strand::Text(text) => text.to_uppercase().into(),
            Strand::Bytes(_) => this.like(this.data().to_ascii_uppercase()),
        }
    }

    /// A copy in small letters.
    ///
    /// sbx: 'AES'.lower()
    /// 'aes'
    fn lower(this: Strand) -> Value {
        match this {
            Strand::Text(text) => text.to_lowercase().into(),
            Strand::Bytes(_) => this.like(this.data().to_ascii_lowercase()),
        }
    }

    /// A copy in which each letter has the other case.
    ///
    /// sbx: 'round key'.swapcase()
    /// 'ROUND KEY'
    fn swapcase(this: Strand) -> Value {
        recased(this, |_, character| character.is_lowercase())
    }

    /// A copy whose only capital is its first character.
    ///
    /// sbx: 'round key'.capitalize()
    /// 'Round key'
    fn capitalize(this: Strand) -> Value {
        recased(this, |previous, _| previous.is_none())
    }

    /// A copy whose capitals are the first letters of its words.
    ///
    /// sbx: 'round key'.title()
    /// 'Round Key'
    fn title(this: Strand) -> Value {
        recased(this, |previous, _| !previous.is_some_and(is_cased))
    }

    /// Whether it has letters, and `title` would leave them alone.
    ///
    /// sbx: 'round key'.istitle()
    /// False
    fn istitle(this: Strand) -> bool {
        let mut in_word = false;
        cased_letters_are(this, |_| true)
            && this.characters().all(|(_, character)| {
                std::mem::replace(&mut in_word, is_cased(character)) == character.is_lowercase() || !in_word
            })
    }

    /// Whether it has letters, all of them capitals.
    ///
    /// sbx: 'round key'.isupper()
    /// False
    fn isupper(this: Strand) -> bool {
        cased_letters_are(this, char::is_uppercase)
    }

    /// Whether it has letters, all of them small.
    ///
    /// sbx: 'round key'.islower()
    /// True
    fn islower(this: Strand) -> bool {
        cased_letters_are(this, char::is_lowercase)
    }

    /// Whether it is one or more letters.
    ///
    /// sbx: 'round key'.isalpha()
    /// False
    fn isalpha(this: Strand) -> bool {
        consists_of(this, char::is_alphabetic)
    }

    /// Whether it is one or more letters and numerals.
    ///
    /// sbx: 'round key'.isalnum()
    /// False
    fn isalnum(this: Strand) -> bool {
        consists_of(this, char::is_alphanumeric)
    }

    /// Whether it is one or more digits, raised and lowered ones included.
    ///
    /// sbx: '12'.isdigit(), '-12'.isdigit()
    /// (True, False)
    fn isdigit(this: Strand) -> bool {
        consists_of(this, |it| is_decimal(it) || matches!(it, '²' | '³' | '¹' | '⁰' | '⁴'..='⁹' | '₀'..='₉'))
    }

    /// Whether it is white space, and not empty.
    ///
    /// sbx: 'round key'.isspace()
    /// False
    fn isspace(this: Strand) -> bool {
        consists_of(this, |character| this.is_space(character))
    }

    /// Whether all of it is ASCII.
    ///
    /// sbx: 'round key'.isascii()
    /// True
    fn isascii(this: Strand) -> bool {
        this.data().is_ascii()
    }
);
