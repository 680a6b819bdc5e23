//! How much memory the system lets this process have.

use std::fs;
use std::path::Path;
use std::sync::OnceLock;

const MB: u64 = 1 << 20;

/// The limit on a machine that sets none of its own.
const USUAL_LIMIT: u64 = 2048 * MB;
/// Under this, too few programs would run to be worth saving a runaway from an abort.
const LEAST_LIMIT: u64 = 8 * MB;

/// What the process takes beside its heap and stack.
const RESIDENT_OVERHEAD: u64 = 32 * MB;
/// The addresses that it reserves later: for compiled code, for threads and for the allocator.
const RESERVED_OVERHEAD: u64 = 112 * MB;

/// The largest memory limit, up to the usual one, that a program reaches before the system stops
/// the process.
pub fn default_limit() -> usize {
    static LIMIT: OnceLock<u64> = OnceLock::new();
    let limit = LIMIT.get_or_init(|| {
        let read = |path: &Path| fs::read_to_string(path).ok();
        // The REPL lends half as much again, and the collector needs a quarter of that on top.
        let resident = container_limit(read).map(|it| it.saturating_sub(RESIDENT_OVERHEAD) / 2);
        // A growing stack reserves twice what it uses.
        let reserved = addresses_left(read).map(|it| it.saturating_sub(RESERVED_OVERHEAD) / 3);
        let least = resident.into_iter().chain(reserved).fold(USUAL_LIMIT, u64::min);
        (least / MB * MB).max(LEAST_LIMIT)
    });
    usize::try_from(*limit).unwrap_or(usize::MAX)
}

/// What Linux still allows under `ulimit -v` and `ulimit -d`.
fn addresses_left(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let figure = |text: &str, name: &str| -> Option<u64> {
        text.split_once(name)?.1.split_whitespace().next()?.parse().ok()
    };
    let limits = read("/proc/self/limits".as_ref())?;
    let left = |(limit, used)| {
        let limit = figure(&limits, limit)?;
        Some(limit.saturating_sub(figure(&read("/proc/self/status".as_ref())?, used)? << 10))
    };
    let kinds = [("Max address space", "VmSize:"), ("Max data size", "VmData:")];
    kinds.into_iter().filter_map(left).min()
}

/// The lowest limit of the process's control group and of those around it.
fn container_limit(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let lowest = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let limit = |group| read(&Path::new(root).join(group).join(file))?.trim().parse().ok();
        Path::new(group).ancestors().filter_map(limit).min()
    };
    read("/proc/self/cgroup".as_ref())?.lines().filter_map(lowest).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_among(files: &[(&str, &str)]) -> Option<u64> {
        container_limit(|path| Some(files.iter().find(|it| path == it.0)?.1.into()))
    }

    #[test]
    fn the_lowest_limit_around_the_process_counts() {
        let nested = [
            ("/proc/self/cgroup", "0::/class/pupil\n"),
            ("/sys/fs/cgroup/class/pupil/memory.max", "max\n"),
            ("/sys/fs/cgroup/class/memory.max", "500\n"),
            ("/sys/fs/cgroup/memory.max", "900\n"),
        ];
        assert_eq!(limit_among(&nested), Some(500));
        assert_eq!(limit_among(&nested[..2]), None);
        // Such a container sees its own group as the root.
        let first_version = [
            ("/proc/self/cgroup", "5:cpu:/docker/a\n4:memory:/docker/a\n0::/\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "700\n"),
        ];
        assert_eq!(limit_among(&first_version), Some(700));
    }
}
