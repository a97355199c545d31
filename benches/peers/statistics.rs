//! Summaries of samples.

/// The value below which `fraction` of the values lie. It may be between two of them.
pub fn quantile(values: &[f64], fraction: f64) -> f64 {
    let values = sorted(values);
    let position = fraction * (values.len() - 1) as f64;
    let below = values[position.floor() as usize];
    let above = values[position.ceil() as usize];
    below + (above - below) * position.fract()
}

/// The mean without the lowest and the highest tenth. It is steadier than the median when the values are
/// spread over a frame or two, and one stall of the machine does not move it.
pub fn trimmed_mean(values: &[f64]) -> f64 {
    let tenth = values.len() / 10;
    let kept = &sorted(values)[tenth..values.len() - tenth];
    kept.iter().sum::<f64>() / kept.len() as f64
}

fn sorted(values: &[f64]) -> Vec<f64> {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    values
}
