//! The table that a measure prints.

use crate::measures::Rows;
use crate::statistics::quantile;
use crate::terminal::Terminal;

/// Each ratio is taken within a round, so that a drift in the machine's speed cancels.
pub fn print(name: &str, pair: [Terminal; 2], rounds: &[[Rows; 2]]) {
    let [ours, theirs] = pair.map(|terminal| format!("{terminal:?}"));
    println!("\n{name:<38}{ours:>15}{theirs:>15}{:>8}  quartiles", "ratio");
    for (index, (row, _)) in rounds[0][0].iter().enumerate() {
        let [ours, theirs]: [Vec<f64>; 2] =
            [0, 1].map(|side| rounds.iter().map(|round| round[side][index].1).collect());
        let ratio = describe_ratio(&ours, &theirs);
        println!("  {row:<36}{:>15.2}{:>15.2}{ratio}", quantile(&ours, 0.5), quantile(&theirs, 0.5));
    }
}

fn describe_ratio(ours: &[f64], theirs: &[f64]) -> String {
    if theirs.iter().any(|&figure| figure <= 0.0) {
        return String::new();
    }
    let ratios: Vec<f64> = ours.iter().zip(theirs).map(|(ours, theirs)| ours / theirs).collect();
    let [lower, median, upper] = [0.25, 0.5, 0.75].map(|fraction| quantile(&ratios, fraction));
    format!("{median:>8.2}  {lower:.2} to {upper:.2}")
}
