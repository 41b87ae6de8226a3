//! `_hashlib`: hash objects. `hashlib.sbx` gives them their named constructors.

use std::cell::RefCell;

use blake2::digest::core_api::{Buffer, UpdateCore, VariableOutputCore};
use blake2::digest::{ExtendableOutput, FixedOutput, Output, Update};

use crate::control;
use crate::library::Exports;
use crate::runtime::{NativeType, Object, Result, Text, Value, builtins, fail, help};

pub static EXPORTS: Exports = Exports { functions: &[FUNCTIONS], types: &[] };
static HASH: NativeType = NativeType::new("HASH").methods(&[METHODS]).help(help! {
    /// The state of a hash function, as `hashlib.sha256()` and the like give it.
    ///
    /// sbx: import hashlib; hashlib.sha256(b'abc').digest_size
    /// 32
});

trait State {
    fn absorb(&mut self, data: &[u8]);
    /// The digest of what has been absorbed so far.
    fn squeeze(&self, length: usize) -> Vec<u8>;
    fn duplicate(&self) -> Box<dyn State>;
}

struct Fixed<T>(T);

impl<T: FixedOutput + Clone + 'static> State for Fixed<T> {
    fn absorb(&mut self, data: &[u8]) {
        Update::update(&mut self.0, data);
    }

    fn squeeze(&self, _length: usize) -> Vec<u8> {
        self.0.clone().finalize_fixed().to_vec()
    }

    fn duplicate(&self) -> Box<dyn State> {
        Box::new(Fixed(self.0.clone()))
    }
}

struct Shake<T>(T);

impl<T: ExtendableOutput + Clone + 'static> State for Shake<T> {
    fn absorb(&mut self, data: &[u8]) {
        Update::update(&mut self.0, data);
    }

    fn squeeze(&self, length: usize) -> Vec<u8> {
        let mut digest = vec![0; length];
        self.0.clone().finalize_xof_into(&mut digest);
        digest
    }

    fn duplicate(&self) -> Box<dyn State> {
        Box::new(Shake(self.0.clone()))
    }
}

macro_rules! blake_state {
    ($($core:ty),+) => {$(
        impl State for ($core, Buffer<$core>) {
            fn absorb(&mut self, data: &[u8]) {
                self.1.digest_blocks(data, |blocks| self.0.update_blocks(blocks));
            }

            fn squeeze(&self, length: usize) -> Vec<u8> {
                let ((mut core, mut buffer), mut digest) = (self.clone(), Output::<$core>::default());
                core.finalize_variable_core(&mut buffer, &mut digest);
                digest[..length].to_vec()
            }

            fn duplicate(&self) -> Box<dyn State> {
                Box::new(self.clone())
            }
        }
    )+};
}

blake_state!(blake2::Blake2bVarCore, blake2::Blake2sVarCore);

struct Hash {
    name: Text,
    /// Zero if the caller chooses it at the end.
    digest_size: usize,
    block_size: usize,
    state: RefCell<Box<dyn State>>,
}

impl Object for Hash {
    fn native_type(&self) -> &'static NativeType {
        &HASH
    }

    fn attribute(&self, _this: &Value, name: &Text) -> Result<Option<Value>> {
        Ok(match name.as_str() {
            "name" => Some(self.name.clone().into()),
            "digest_size" => Some(Value::size(self.digest_size)),
            "block_size" => Some(Value::size(self.block_size)),
            _ => None,
        })
    }
}

fn fixed<T: FixedOutput + Clone + Default + 'static>(block_size: usize) -> (Box<dyn State>, usize, usize) {
    (Box::new(Fixed(T::default())), T::output_size(), block_size)
}

fn bytes_of(data: &Value) -> Result<&RefCell<Vec<u8>>> {
    match data.plain() {
        Value::Bytes(bytes) => Ok(&bytes.data),
        Value::Str(_) => fail!(TypeError, "Strings must be encoded before hashing"),
        _ => fail!(TypeError, "object supporting the buffer API required"),
    }
}

fn finish(hash: &Hash, length: Option<usize>) -> Result<Vec<u8>> {
    let length = match (hash.digest_size, length) {
        (0, Some(length)) => length,
        (0, None) => fail!(TypeError, "digest() missing required argument 'length' (pos 1)"),
        (size, None) => size,
        (_, Some(_)) => fail!(TypeError, "the digest of {} has a fixed length", hash.name),
    };
    control::reserve::<[u8; 3]>(length)?;
    Ok(hash.state.borrow().squeeze(length))
}

builtins!(
    static FUNCTIONS: Builtins;

    /// A hash of the MD5, SHA or SHAKE families that has absorbed `data`.
    fn start(name: &Text, data: &Value) -> Result<Hash> {
        let (state, digest_size, block_size): (Box<dyn State>, _, _) = match name.as_str() {
            "md5" => fixed::<md5::Md5>(64),
            "sha1" => fixed::<sha1::Sha1>(64),
            "sha224" => fixed::<sha2::Sha224>(64),
            "sha256" => fixed::<sha2::Sha256>(64),
            "sha384" => fixed::<sha2::Sha384>(128),
            "sha512" => fixed::<sha2::Sha512>(128),
            "sha3_224" => fixed::<sha3::Sha3_224>(144),
            "sha3_256" => fixed::<sha3::Sha3_256>(136),
            "sha3_384" => fixed::<sha3::Sha3_384>(104),
            "sha3_512" => fixed::<sha3::Sha3_512>(72),
            "shake_128" => (Box::new(Shake(sha3::Shake128::default())), 0, 168),
            "shake_256" => (Box::new(Shake(sha3::Shake256::default())), 0, 136),
            _ => fail!(ValueError, "unsupported hash type {name}"),
        };
        let hash = Hash { name: name.clone(), digest_size, block_size, state: RefCell::new(state) };
        update(&hash, data).map(|()| hash)
    }

    /// A BLAKE2b or BLAKE2s hash that has absorbed `data`.
    fn start_blake(
        name: &Text,
        data: &Value,
        digest_size: usize,
        key: &Value,
        salt: &Value,
        person: &Value,
    ) -> Result<Hash> {
        let (key, salt, person) = (bytes_of(key)?.borrow(), bytes_of(salt)?.borrow(), bytes_of(person)?.borrow());
        let widest = if name.as_str() == "blake2b" { 64 } else { 32 };
        if !(1..=widest).contains(&digest_size) {
            fail!(ValueError, "digest_size must be between 1 and {widest} bytes");
        }
        for (what, given, limit) in
            [("key", &key, widest), ("salt", &salt, widest / 4), ("person", &person, widest / 4)]
        {
            if given.len() > limit {
                fail!(ValueError, "maximum {what} length is {limit} bytes");
            }
        }
        let mut state: Box<dyn State> = if widest == 64 {
            let core = blake2::Blake2bVarCore::new_with_params(&salt, &person, key.len(), digest_size);
            Box::new((core, Buffer::<blake2::Blake2bVarCore>::default()))
        } else {
            let core = blake2::Blake2sVarCore::new_with_params(&salt, &person, key.len(), digest_size);
            Box::new((core, Buffer::<blake2::Blake2sVarCore>::default()))
        };
        if !key.is_empty() {
            state.absorb(&key);
            state.absorb(&vec![0; 2 * widest - key.len()]);
        }
        let hash = Hash { name: name.clone(), digest_size, block_size: 2 * widest, state: RefCell::new(state) };
        update(&hash, data).map(|()| hash)
    }
);

builtins!(
    static METHODS: Builtins;

    /// Absorbs more bytes.
    ///
    /// sbx: import hashlib
    /// sbx: h = hashlib.md5(b'abc')
    /// sbx: h.update(b'def'); h.digest() == hashlib.md5(b'abcdef').digest()
    /// True
    fn update(this: &Hash, data: &Value) -> Result<()> {
        for chunk in bytes_of(data)?.borrow().chunks(1 << 20) {
            control::check()?;
            this.state.borrow_mut().absorb(chunk);
        }
        Ok(())
    }

    /// The digest so far. Only SHAKE takes a length.
    ///
    /// sbx: import hashlib
    /// sbx: h = hashlib.md5(b'abc')
    /// sbx: len(h.digest())
    /// 16
    fn digest(this: &Hash, length: Option<usize>) -> Result<Value> {
        finish(this, length).map(Value::bytes)
    }

    /// The digest so far, in hexadecimal.
    ///
    /// sbx: import hashlib
    /// sbx: h = hashlib.md5(b'abc')
    /// sbx: h.hexdigest()
    /// '900150983cd24fb0d6963f7d28e17f72'
    fn hexdigest(this: &Hash, length: Option<usize>) -> Result<String> {
        let nibbles = finish(this, length)?.into_iter().flat_map(|byte| [byte >> 4, byte & 15]);
        Ok(nibbles.map(|nibble| char::from(b"0123456789abcdef"[usize::from(nibble)])).collect())
    }

    /// An independent hash in the same state.
    ///
    /// sbx: import hashlib
    /// sbx: h = hashlib.md5(b'abc')
    /// sbx: h.copy().digest() == h.digest()
    /// True
    fn copy(this: &Hash) -> Hash {
        Hash { name: this.name.clone(), state: RefCell::new(this.state.borrow().duplicate()), ..*this }
    }
);
