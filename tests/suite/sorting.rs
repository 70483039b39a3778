//! minhs's own sorting, against the standard library's.

#[path = "../../src/sorting.rs"]
mod under_test;

use under_test::Order;

#[test]
fn every_way_to_sort_is_stable_and_agrees_with_the_standard_library() {
    let mut random = fastrand::Rng::with_seed(3);
    for length in (0..300).map(|round| round / 6) {
        // Few keys, so that many are equal, each with its first position.
        let items: Vec<(u8, usize)> =
            (0..length).map(|position| (random.u8(..6), position)).collect();
        let [mut expected, mut by_key, mut by_cached_key, mut by_own_order] =
            std::array::from_fn(|_| items.clone());
        expected.sort_by_key(|item| item.0);
        by_key.order_by_key(|item| item.0);
        by_cached_key.order_by_cached_key(|item| item.0);
        by_own_order.order();
        assert_eq!([&by_key, &by_cached_key, &by_own_order], [&expected; 3]);
    }
}
