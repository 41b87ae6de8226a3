//! The S-boxes of published ciphers. A table is decoded only when it is asked for.

const TABLES: &str = include_str!("tables.txt");

#[derive(Clone, Copy)]
pub struct Entry {
    pub name: &'static str,
    /// The width of both the input and the output.
    pub bits: usize,
    digits: &'static str,
}

impl Entry {
    fn parse(line: &'static str) -> Option<Entry> {
        let (name, rest) = line.split_once(' ')?;
        let (bits, digits) = rest.split_once(' ')?;
        Some(Entry { name, bits: bits.parse().ok()?, digits })
    }

    pub fn table(&self) -> Vec<u32> {
        let append = |number: u32, &digit: &u8| number << 4 | char::from(digit).to_digit(16).unwrap_or_default();
        self.digits.as_bytes().chunks(self.bits.div_ceil(4)).map(|digits| digits.iter().fold(0, append)).collect()
    }
}

/// In the order of their names.
pub fn entries() -> impl Iterator<Item = Entry> {
    TABLES.lines().filter(|line| !line.starts_with('#')).filter_map(Entry::parse)
}

pub fn find(name: &str) -> Option<Entry> {
    entries().find(|entry| entry.name == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    const NOT_BIJECTIVE: [&str; 5] = ["CMEA", "CS_cipher_F", "Iraqi", "Kuznyechik_phi", "Picaro"];

    #[test]
    fn the_names_are_sorted_and_distinct() {
        assert_eq!(entries().count(), 288);
        assert!(entries().map(|entry| entry.name).is_sorted_by(|earlier, later| earlier < later));
        assert!(find("aes").is_none());
    }

    #[test]
    fn every_table_has_its_width_and_all_but_five_are_permutations() {
        for entry in entries() {
            let mut table = entry.table();
            assert_eq!(table.len(), 1 << entry.bits, "{}", entry.name);
            table.sort_unstable();
            assert_eq!(table[table.len() - 1] >> (entry.bits - 1), 1, "{}", entry.name);
            let is_bijective = table.into_iter().eq(0..1 << entry.bits);
            assert_eq!(is_bijective, !NOT_BIJECTIVE.contains(&entry.name), "{}", entry.name);
        }
    }

    #[test]
    fn involutions_undo_themselves() {
        for name in ["Anubis", "CRAFT", "Iceberg", "KLEIN", "Khazad", "Midori_Sb0", "Noekeon", "iScream"] {
            let table = find(name).unwrap().table();
            assert!(table.iter().map(|&output| table[output as usize]).eq(0..table.len() as u32), "{name}");
        }
    }

    #[test]
    fn aes_is_an_affine_map_of_the_inverse() {
        let double = |byte: &u8| Some((byte << 1) ^ ((byte >> 7) * 0x1b));
        let times = |left: u8, right: u8| {
            let multiples = std::iter::successors(Some(left), double).zip(0..8);
            multiples.fold(0, |sum, (multiple, bit)| sum ^ (multiple * (right >> bit & 1)))
        };
        for (input, output) in (0..=255).zip(find("AES").unwrap().table()) {
            let inverse = (0..=255).find(|&other| times(input, other) == 1).unwrap_or(0);
            assert_eq!(output, u32::from((0..5).fold(0x63, |sum, turn| sum ^ inverse.rotate_left(turn))));
        }
    }
}
