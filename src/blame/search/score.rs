//! The score of a suspect: the sum of the weights of its features. `docs/blame.md` says how to refit them.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

static WEIGHTS: LazyLock<FxHashMap<&str, f32>> = LazyLock::new(|| {
    let entry = |line: &'static str| {
        let (weight, feature) = line.split_once(' ')?;
        Some((feature, weight.parse().ok()?))
    };
    include_str!("weights.txt").lines().filter_map(entry).collect()
});

/// Higher is likelier to be the slip.
pub fn of(features: &[String]) -> f32 {
    features.iter().filter_map(|feature| WEIGHTS.get(feature.as_str())).sum()
}
