//! How much more memory the system will give, so that minhs can report a limit before it is killed.

use std::path::Path;

/// Bytes left alone for the allocator, and for writing the report.
const RESERVE: usize = 4 << 20;

/// Whether about this many more bytes can be both reserved and used.
pub fn has_room_for(bytes: usize) -> bool {
    can_reserve(bytes) && bytes <= unused_memory()
}

fn can_reserve(bytes: usize) -> bool {
    // WebAssembly's memory never shrinks, so there the question would cost as much as the answer.
    cfg!(target_family = "wasm") || {
        let mut probe = Vec::<u8>::new();
        let is_granted = probe.try_reserve_exact(bytes.saturating_add(RESERVE)).is_ok();
        std::hint::black_box(&probe);
        is_granted
    }
}

/// The bytes that can still be used before the machine, or a container, runs out. Only Linux says.
pub fn unused_memory() -> usize {
    unused_memory_under(Path::new("/")).map_or(usize::MAX, |bytes| bytes.saturating_sub(RESERVE))
}

/// The same, as the files under `root` have it.
pub fn unused_memory_under(root: &Path) -> Option<usize> {
    let read = |path: &Path| std::fs::read_to_string(path).ok();
    let machine = read(&root.join("proc/meminfo")).and_then(|info| {
        Some((entry(&info, "MemAvailable:")? + entry(&info, "SwapFree:").unwrap_or(0)).saturating_mul(1024))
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
            let limit: u64 = read(&folder.join(limit))?.trim().parse().ok().filter(|&limit| limit < 1 << 60)?;
            Some(limit.saturating_sub(entry(&read(&folder.join("memory.stat"))?, used)?))
        };
        Path::new(group).ancestors().filter_map(unused_in).min()
    });
    in_groups.chain(machine).min().map(|bytes| bytes.try_into().unwrap_or(usize::MAX))
}

/// The number after `key`, in lines of the form `key number`.
fn entry(table: &str, key: &str) -> Option<u64> {
    let mut rows = table.lines().map(str::split_whitespace);
    rows.find_map(|mut words| (words.next()? == key).then(|| words.next()?.parse().ok())?)
}
