//! A stretch of source text, small enough to keep beside every expression.

/// Library sources lie below this offset and the user's at or above it.
pub(super) const USER_START: u32 = 1 << 24;
const OFFSET_BITS: u32 = 31;
/// Every offset is below this.
pub(super) const OFFSET_LIMIT: u32 = 1 << OFFSET_BITS;

/// Byte offsets in the one space that all the sources of a map share.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of code that has no text. No source covers offset 0.
    pub const NONE: Span = Span { start: 0, end: 0 };

    pub const fn is_none(self) -> bool {
        self.start == 0 && self.end == 0
    }

    pub const fn is_library(self) -> bool {
        !self.is_none() && self.start < USER_START
    }

    pub const fn is_user(self) -> bool {
        self.start >= USER_START
    }

    /// The smallest span that covers both, which must be of one source.
    pub fn to(self, other: Span) -> Span {
        match (self.is_none(), other.is_none()) {
            (true, _) => other,
            (_, true) => self,
            _ => Span { start: self.start.min(other.start), end: self.end.max(other.end) },
        }
    }

    /// The span in 62 bits, so that it fits in a tagged word.
    pub const fn pack(self) -> u64 {
        (self.start as u64) << OFFSET_BITS | self.end as u64
    }

    pub const fn unpack(bits: u64) -> Span {
        Span { start: (bits >> OFFSET_BITS) as u32, end: bits as u32 % OFFSET_LIMIT }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_span_packs_into_62_bits() {
        let span = Span { start: OFFSET_LIMIT - 2, end: OFFSET_LIMIT - 1 };
        assert!(span.pack() < 1 << 62);
        assert_eq!(Span::unpack(span.pack()), span);
    }

    #[test]
    fn joining_ignores_a_missing_span() {
        let (early, late) = (Span { start: 3, end: 5 }, Span { start: 8, end: 9 });
        assert_eq!(late.to(early), Span { start: 3, end: 9 });
        assert_eq!(Span::NONE.to(late).to(Span::NONE), late);
    }
}
