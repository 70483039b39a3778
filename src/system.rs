//! How much more memory the system will give, so that minhs can report a limit and not be killed.

use std::path::Path;

/// Bytes left alone for the allocator, and for writing the report.
const RESERVE: usize = 4 << 20;
/// The smallest block that is allocated just to see whether it can be. The allocator may hold on to
/// a smaller one after it is freed, so the test would use up the room that it found.
const LEAST_PROBE: usize = 64 << 20;

/// Whether about this many more bytes can be both reserved and used.
pub fn has_room_for(bytes: usize) -> bool {
    reservable(bytes) == bytes && bytes <= unused_memory()
}

/// As many of `wanted` bytes as can be reserved. `ulimit -v` and `-d` count reserved bytes even if
/// they are never used.
pub fn reservable(wanted: usize) -> usize {
    let mut bytes =
        wanted.min(left_by_ulimit().map_or(usize::MAX, |left| left.saturating_sub(RESERVE)));
    // WebAssembly's memory never shrinks, so a trial allocation there would never be given back.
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

/// The bytes that `ulimit -v` and `ulimit -d` still allow, if either is set.
fn left_by_ulimit() -> Option<usize> {
    let limits = read("/proc/self/limits")?;
    let left = |limit: &str, used: &str| {
        let limit = entry(&limits, limit)?;
        let used_kilobytes = entry(&read("/proc/self/status")?, used)?;
        Some(limit.saturating_sub(used_kilobytes * 1024))
    };
    let both = [left("Max address space", "VmSize:"), left("Max data size", "VmData:")];
    both.into_iter().flatten().min()?.try_into().ok()
}

/// The bytes that can still be used before the machine or its container runs out. Only Linux tells;
/// elsewhere this is `usize::MAX`.
pub fn unused_memory() -> usize {
    unused_memory_under(Path::new("/")).map_or(usize::MAX, |bytes| bytes.saturating_sub(RESERVE))
}

/// The same, according to the `proc` and `sys` folders under `root`.
pub fn unused_memory_under(root: &Path) -> Option<usize> {
    let groups = read(root.join("proc/self/cgroup")).unwrap_or_default();
    let in_groups = groups.lines().filter_map(|line| unused_in_control_group(root, line));
    let least = in_groups.chain(unused_in_machine(root)).min()?;
    Some(least.try_into().unwrap_or(usize::MAX))
}

fn unused_in_machine(root: &Path) -> Option<u64> {
    let info = read(root.join("proc/meminfo"))?;
    let kilobytes = entry(&info, "MemAvailable:")? + entry(&info, "SwapFree:").unwrap_or(0);
    Some(kilobytes.saturating_mul(1024))
}

/// What a container has left, given a line of `/proc/self/cgroup` such as `0::/docker/1f3a`.
fn unused_in_control_group(root: &Path, line: &str) -> Option<u64> {
    let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
    // Versions 2 and 1 of control groups. Cached files are not counted, since they can be dropped.
    let (mount, limit_file, used_key) = match controllers {
        "" => ("sys/fs/cgroup", "memory.max", "anon"),
        "memory" => ("sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss"),
        _ => return None,
    };
    let unused_in = |group: &Path| {
        let folder = root.join(mount).join(group);
        let limit: u64 = read(folder.join(limit_file))?.trim().parse().ok()?;
        let used = entry(&read(folder.join("memory.stat"))?, used_key)?;
        // Version 1 writes "no limit" as a huge number.
        (limit < 1 << 60).then(|| limit.saturating_sub(used))
    };
    // The limit of each enclosing group applies too.
    Path::new(group).ancestors().filter_map(unused_in).min()
}

fn read(path: impl AsRef<Path>) -> Option<String> {
    std::fs::read_to_string(path).ok()
}

/// The number after `key`, in lines of the form `key number`.
fn entry(table: &str, key: &str) -> Option<u64> {
    table.lines().find_map(|line| {
        line.strip_prefix(key)?.strip_prefix([' ', '\t'])?.split_whitespace().next()?.parse().ok()
    })
}
