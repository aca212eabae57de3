//! MARC 21 bibliographic records, and their three forms.

mod build;
mod draft;
pub mod filing;
mod fixed;
mod headings;
pub mod iso2709;
mod long;
pub mod marcxml;
pub mod mnemonic;
mod parties;
mod punctuation;

use std::fmt;

pub use build::record;
pub use fixed::language;

/// The three-digit number of a field.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(u16);

impl Tag {
    pub const FIXED: Self = Self(8);

    pub fn parse(text: &str) -> Option<Self> {
        let is_digits = text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit());
        text.parse()
            .ok()
            .filter(|&number| is_digits && number > 0)
            .map(Self)
    }

    pub fn is_control(self) -> bool {
        self.0 < 10
    }

    fn is_main_entry(self) -> bool {
        (100..200).contains(&self.0)
    }

    pub fn is_personal_name(self) -> bool {
        matches!(self.0, 100 | 600 | 700 | 800)
    }

    fn is_name(self) -> bool {
        self.is_personal_name()
            || matches!(self.0, 110 | 111 | 610 | 611 | 710 | 711 | 720 | 810 | 811)
    }

    pub fn is_subject(self) -> bool {
        (600..700).contains(&self.0) && self.0 != 653
    }

    fn is_repeatable(self) -> bool {
        !self.is_main_entry()
            && !matches!(
                self.0,
                1 | 3 | 5 | 8 | 10 | 40 | 42..=45 | 240 | 243 | 245 | 254 | 256 | 263
            )
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:03}", self.0)
    }
}

/// A coded part of a data field, such as `$a`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Subfield {
    pub code: char,
    pub text: String,
}

/// A field with indicators and subfields: any whose tag is 010 or above.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct DataField {
    pub tag: Tag,
    pub indicators: [char; 2],
    pub subfields: Vec<Subfield>,
}

/// A bibliographic record. No text in it has a control character, and all codes are ASCII.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record {
    /// Positions 06, 07, 17 and 18 of the leader.
    pub codes: [char; 4],
    pub control_fields: Vec<(Tag, String)>,
    pub data_fields: Vec<DataField>,
}
