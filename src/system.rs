//! How much more memory the system will give, so that minhs can report a limit before it is killed.

use std::path::Path;

/// Bytes left alone for the allocator, and for writing the report.
const RESERVE: usize = 4 << 20;
/// The allocator may keep a smaller block than this after it is freed, so asking for one would use it up.
const LEAST_PROBE: usize = 64 << 20;

/// Whether about this many more bytes can be both reserved and used.
pub fn has_room_for(bytes: usize) -> bool {
    reservable(bytes) == bytes && bytes <= unused_memory()
}

/// As many of `wanted` bytes as can be reserved. `ulimit -v` and `-d` count even those that are never used.
pub fn reservable(wanted: usize) -> usize {
    let mut bytes =
        wanted.min(left_by_ulimit().map_or(usize::MAX, |left| left.saturating_sub(RESERVE)));
    // WebAssembly's memory never shrinks, so there the question would cost as much as the answer.
    while bytes >= LEAST_PROBE && !cfg!(target_family = "wasm") && !can_reserve(bytes) {
        bytes = bytes / 8 * 7;
    }
    bytes
}

fn can_reserve(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(&probe);
    is_granted
}

fn left_by_ulimit() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let left =
        [("Max address space", "VmSize:"), ("Max data size", "VmData:")].map(|(limit, used)| {
            let limit = entry(&limits, limit)?;
            Some(limit.saturating_sub(
                entry(&std::fs::read_to_string("/proc/self/status").ok()?, used)? * 1024,
            ))
        });
    left.into_iter().flatten().min()?.try_into().ok()
}

/// The bytes that can still be used before the machine, or a container, runs out. Only Linux says.
pub fn unused_memory() -> usize {
    unused_memory_under(Path::new("/")).map_or(usize::MAX, |bytes| bytes.saturating_sub(RESERVE))
}

/// The same, as the files under `root` have it.
pub fn unused_memory_under(root: &Path) -> Option<usize> {
    let read = |path: &Path| std::fs::read_to_string(path).ok();
    let machine = read(&root.join("proc/meminfo")).and_then(|info| {
        Some(
            (entry(&info, "MemAvailable:")? + entry(&info, "SwapFree:").unwrap_or(0))
                .saturating_mul(1024),
        )
    });
    let groups = read(&root.join("proc/self/cgroup")).unwrap_or_default();
    let in_groups = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (mount, limit, used) = match controllers {
            "" => ("sys/fs/cgroup", "memory.max", "anon"),
            "memory" => ("sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss"),
            _ => return None,
        };
        // The limit of each group above applies too. Cached files are not counted, since they give way.
        let unused_in = |group: &Path| {
            let folder = root.join(mount).join(group);
            let limit: u64 =
                read(&folder.join(limit))?.trim().parse().ok().filter(|&limit| limit < 1 << 60)?;
            Some(limit.saturating_sub(entry(&read(&folder.join("memory.stat"))?, used)?))
        };
        Path::new(group).ancestors().filter_map(unused_in).min()
    });
    in_groups.chain(machine).min().map(|bytes| bytes.try_into().unwrap_or(usize::MAX))
}

/// The number after `key`, in lines of the form `key number`.
fn entry(table: &str, key: &str) -> Option<u64> {
    table.lines().find_map(|line| {
        line.strip_prefix(key)?.strip_prefix([' ', '\t'])?.split_whitespace().next()?.parse().ok()
    })
}
