//! Going through the adapters from the best, while loading as few drivers as that allows.

use wgpu::{AdapterInfo, Backend};

use super::plan::{Plan, Rank};

/// Whatever `load` gives for each backend, in the plan's order. A backend is loaded only once it may have
/// something better than what is left of the other.
pub fn best_first<T>(
    plan: impl AsRef<Plan>,
    mut load: impl FnMut(Backend) -> Vec<(AdapterInfo, T)>,
) -> impl Iterator<Item = T> {
    let mut unloaded = vec![Backend::Vulkan, Backend::Gl];
    unloaded.sort_by_key(|&backend| plan.as_ref().best_rank_of(backend));
    let mut found: Vec<(Rank, T)> = Vec::new();
    std::iter::from_fn(move || {
        let plan = plan.as_ref();
        while let Some(&backend) = unloaded.first()
            && found.first().is_none_or(|(best, _)| plan.best_rank_of(backend) < *best)
        {
            unloaded.remove(0);
            found.extend(load(backend).into_iter().map(|(info, item)| (plan.rank(&info), item)));
            found.sort_by_key(|(rank, _)| *rank);
        }
        (!found.is_empty()).then(|| found.remove(0).1)
    })
}
