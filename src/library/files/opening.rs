//! Making files: `open`, the files in memory, and the standard streams.

use std::cell::{Cell, RefCell};
use std::fs::OpenOptions;
use std::io::{self, Seek, SeekFrom};
use std::rc::Rc;

use super::channel::{Channel, Device};
use super::disk::{Disk, flush_files};
use super::file::{
    BYTES_IN_MEMORY, Encoding, File, Flushing, READER, READER_WRITER, TEXT_FILE, TEXT_IN_MEMORY, WRITER,
};
use super::{descriptors, unsupported};
use crate::library::text::codec::Codec;
use crate::runtime::console::Stream;
use crate::runtime::{Error, Given, NativeType, Result, Value, builtins, fail};

/// The path that a string, bytes or a `Path` stands for, once every open file is up to date on disk.
pub fn file_path(path: &Value) -> Result<String> {
    flush_files()?;
    let plain = path.find_attribute(&"__fspath__".into())?.map(|method| method.call(&[])).transpose()?;
    let path = match plain.as_ref().unwrap_or(path).plain() {
        Value::Str(text) => text.to_string(),
        Value::Bytes(bytes) => String::from_utf8_lossy(&bytes.data.borrow()).into(),
        other => fail!(TypeError, "expected str, bytes or os.PathLike object, not {}", other.type_name()),
    };
    if path.contains('\0') {
        fail!(ValueError, "embedded null byte");
    }
    Ok(path)
}

impl Encoding {
    fn new(name: Option<&str>, errors: Option<&str>, newline: Option<&str>) -> Result<Encoding> {
        let known = ["", "\n", "\r", "\r\n"].into_iter().find(|&known| Some(known) == newline);
        if let (Some(newline), None) = (newline, known) {
            fail!(ValueError, "illegal newline value: {newline}");
        }
        let (name, errors) = (name.unwrap_or("UTF-8").to_string(), errors.unwrap_or("strict").into());
        Ok(Encoding { codec: Codec::named(&name)?, name, errors, newline: known, is_at_start: Cell::new(true) })
    }

    fn wide_codec(&self) -> Option<Codec> {
        matches!(self.codec, Codec::Utf16Marked | Codec::Utf16Little | Codec::Utf16Big).then_some(self.codec)
    }
}

fn kind(is_text: bool, can_read: bool, can_write: bool) -> &'static NativeType {
    match (is_text, can_read, can_write) {
        (true, ..) => &TEXT_FILE,
        (_, true, true) => &READER_WRITER,
        (_, true, false) => &READER,
        _ => &WRITER,
    }
}

impl File {
    fn new(device: Device, name: Value, mode: &str, encoding: Option<Encoding>) -> File {
        let (can_read, can_write) = (mode.contains(['r', '+']), mode.contains(['w', 'a', 'x', '+']));
        let wide_codec = encoding.as_ref().and_then(Encoding::wide_codec);
        File {
            channel: Rc::new(RefCell::new(Channel { wide_codec, ..Channel::new(device) })),
            kind: kind(encoding.is_some(), can_read, can_write),
            flushing: Cell::new(Flushing::WhenFull),
            mode: mode.into(),
            encoding,
            name,
            can_read,
            can_write,
        }
    }

    /// The same bytes, seen another way.
    pub(super) fn with_encoding(&self, encoding: Option<Encoding>) -> File {
        let mode = self.mode.replace(['b', 't'], "") + if encoding.is_some() { "" } else { "b" };
        let file = File::new(Device::Closed, self.name.clone(), &mode, encoding);
        File { channel: self.channel.clone(), flushing: self.flushing.clone(), ..file }
    }

    fn in_memory(kind: &'static NativeType, encoding: Option<Encoding>, contents: Option<&Value>) -> Result<File> {
        let file = File { kind, ..File::new(Device::Memory, Value::None, "w+", encoding) };
        contents.map(|contents| file.write(contents)).transpose()?;
        file.channel()?.at = 0;
        Ok(file)
    }
}

fn check_mode(mode: &str) -> Result<()> {
    if mode.chars().any(|letter| !"rwaxbt+".contains(letter) || mode.matches(letter).count() > 1) {
        fail!(ValueError, "invalid mode: '{mode}'");
    }
    if mode.contains('b') && mode.contains('t') {
        fail!(ValueError, "can't have text and binary mode at once");
    }
    if mode.matches(['r', 'w', 'a', 'x']).count() != 1 {
        fail!(ValueError, "must have exactly one of create/read/write/append mode");
    }
    Ok(())
}

fn open_path(path: &str, mode: &str) -> io::Result<std::fs::File> {
    let mut options = OpenOptions::new();
    options.read(mode.contains(['r', '+'])).write(mode.contains(['w', 'x', '+'])).append(mode.contains('a'));
    options.create(mode.contains(['w', 'a'])).truncate(mode.contains('w')).create_new(mode.contains('x'));
    let file = options.open(path)?;
    if file.metadata()?.is_dir() { Err(io::Error::from_raw_os_error(libc::EISDIR)) } else { Ok(file) }
}

fn standard_device(number: i64) -> Option<Device> {
    [Device::Input, Device::Console(Stream::Output), Device::Console(Stream::Errors)].into_iter().nth(number as usize)
}

builtins!(
    pub static OPEN: Builtins;

    /// Opens a file to read (`r`), write (`w`), append to (`a`) or create (`x`); `+` allows both reading and writing,
    /// and `b` is for bytes. What is written reaches the file even if it is never closed.
    ///
    /// sbx: path = tmp_filename(); open(path, 'w').write('63 7c\n77 7b\n')
    /// 12
    /// sbx: [line.split() for line in open(path)]
    /// [['63', '7c'], ['77', '7b']]
    fn open(
        file: &Value,
        #[default("r")] mode: &str,
        #[default(-1)] buffering: i64,
        encoding: Option<&str>,
        errors: Option<&str>,
        newline: Option<&str>,
    ) -> Result<File> {
        check_mode(mode)?;
        let is_text = !mode.contains('b');
        for (option, name) in [(encoding, "an encoding"), (errors, "an errors"), (newline, "a newline")] {
            if option.is_some() && !is_text {
                fail!(ValueError, "binary mode doesn't take {name} argument");
            }
        }
        if is_text && buffering == 0 {
            fail!(ValueError, "can't have unbuffered text I/O");
        }
        let encoding = is_text.then(|| Encoding::new(encoding, errors, newline)).transpose()?;
        let on_disk = |mut opened: std::fs::File, name| {
            // A pipe has no end to go to.
            let is_continued = mode.contains('a') && opened.seek(SeekFrom::End(0)).is_ok_and(|end| end > 0);
            if is_continued && let Some(encoding) = &encoding {
                encoding.is_at_start.set(false);
            }
            Device::Disk(Disk::share(opened, name, mode.contains(['w', 'a', 'x', '+'])))
        };
        let (device, name) = if let Value::Int(number, _) = *file {
            let device = match standard_device(number) {
                Some(device) => device,
                None => on_disk(descriptors::take(number)?, number.to_string()),
            };
            (device, Value::int(number))
        } else {
            let path = file_path(file)?;
            let opened = open_path(&path, mode).map_err(|error| Error::about_file(error, &path))?;
            (on_disk(opened, path.clone()), path.into())
        };
        let file = File::new(device, name, mode, encoding);
        match buffering {
            0 => file.flushing.set(Flushing::EachWrite),
            1 => file.flushing.set(Flushing::EachLine),
            _ => {}
        }
        Ok(file)
    }
);

builtins!(
    pub static NEW_TEXT_FILE: Builtins;

    /// Text over a binary file.
    #[name("TextIOWrapper")]
    fn text_file(
        buffer: &File,
        encoding: Option<&str>,
        errors: Option<&str>,
        newline: Option<&str>,
        #[default(false)] line_buffering: bool,
        #[default(false)] write_through: bool,
    ) -> Result<File> {
        let encoding = Encoding::new(encoding, errors, newline)?;
        if encoding.wide_codec().is_some() {
            return Err(unsupported("only open() gives UTF-16 text"));
        }
        let file = buffer.with_encoding(Some(encoding));
        if line_buffering || write_through {
            file.flushing.set(Flushing::EachWrite);
        }
        Ok(file)
    }
);

builtins!(
    pub static NEW_TEXT_IN_MEMORY: Builtins;

    /// A text file in memory.
    ///
    /// sbx: import io; page = io.StringIO(); print(1, 2, file=page); page.getvalue()
    /// '1 2\n'
    #[name("StringIO")]
    fn text_in_memory(initial_value: Option<&Value>, newline: Given) -> Result<File> {
        let newline = newline.0.map_or(Ok(Some("\n")), |newline| newline.extract("newline"))?;
        File::in_memory(&TEXT_IN_MEMORY, Some(Encoding::new(None, None, newline)?), initial_value)
    }
);

builtins!(
    pub static NEW_BYTES_IN_MEMORY: Builtins;

    /// A binary file in memory.
    #[name("BytesIO")]
    fn bytes_in_memory(initial_bytes: Option<&Value>) -> Result<File> {
        File::in_memory(&BYTES_IN_MEMORY, None, initial_bytes)
    }
);

builtins!(
    pub static STANDARD_STREAMS: Builtins;

    /// New files for standard input, output and error.
    fn _standard_streams() -> Result<Vec<File>> {
        let streams = (0..).map_while(standard_device).zip([("<stdin>", "r"), ("<stdout>", "w"), ("<stderr>", "w")]);
        let encoding = || Encoding::new(Some("utf-8"), None, None).map(Some);
        streams.map(|(device, (name, mode))| Ok(File::new(device, name.into(), mode, encoding()?))).collect()
    }
);
