//! The key pipeline, beside encoding the same keys with no tables: `cargo bench --bench keys`.

use std::hint::black_box;
use std::time::Instant;

const TYPED: &str = "l s space - l return C-r m a k e up M-b C-] c kp-1 C-x 8 e backspace f5 É tab";
const ROUNDS: u32 = 20_000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let letter = |number: u32| char::from_u32(0x4e00 + number).unwrap_or('?');
    let tables = [
        "keys.translate.'$'='b'",
        "keys.function-keys.'$ a'='b'",
        "keys.key-translation.'C-x $'='b'",
        "bind.global.'$ b'='copy'",
    ];
    let many: Vec<String> = (0..1000)
        .map(|number| tables[number as usize % 4].replace('$', &letter(number).to_string()))
        .collect();
    let mut plain = None;
    println!("{:<24}{:>10}{:>8}", "tables", "ns a key", "ratio");
    for (name, settings) in
        [("none", None), ("the defaults", Some(&[][..])), ("1,000 more entries", Some(&many[..]))]
    {
        let mut type_all = keycap::bench::keyboard(settings, TYPED)?;
        let began = Instant::now();
        (0..ROUNDS).for_each(|_| _ = black_box(type_all()));
        let time = (began.elapsed() / ROUNDS).as_nanos() as f64 / TYPED.split(' ').count() as f64;
        println!("{name:<24}{time:>10.0}{:>8.1}", time / *plain.get_or_insert(time));
    }
    Ok(())
}
