//! Says when a collection is worth its cost.

/// The least that is allocated between collections. Small enough to stay in the cache.
const COLLECTION_FLOOR: usize = 512 << 10;

/// A collection walks every object several times, so the heap may grow this many times over first.
const GROWTH: usize = 4;

/// The size at which the heap is next collected, when `live` bytes have just survived.
pub fn next_collection(live: usize, stress: bool) -> usize {
    live + if stress { 0 } else { (live * (GROWTH - 1)).max(COLLECTION_FLOOR) }
}
