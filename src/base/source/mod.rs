//! Bytes to text, and positions in that text.

mod decode;
mod decoder;
mod error;
pub mod layout;
mod map;
mod saved;
mod shorten;
mod span;
pub mod spelling;

pub use decode::{decode, decode_all, read_file, read_stream};
pub use decoder::{BAD_BYTE, Decoder, SAVE_AS_UTF8};
pub use error::SourceError;
pub use layout::language_line;
pub use map::{Location, Source, SourceMap};
pub use saved::SavedText;
pub use shorten::{definition_around, keyword_at, quote, shorten, visible};
pub use span::Span;
