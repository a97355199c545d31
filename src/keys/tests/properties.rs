//! Random tables over a few keys, so that entries overlap and feed each other.

use fastrand::Rng;

use super::*;

const LETTERS: [char; 4] = ['a', 'b', 'c', 'd'];

fn sequence(rng: &mut Rng, longest: usize) -> Vec<Key> {
    (0..rng.usize(1..=longest)).map(|_| Key::plain(LETTERS[rng.usize(..LETTERS.len())])).collect()
}

fn random_setup(rng: &mut Rng) -> Setup {
    let rule = |_| match rng.usize(..4) {
        0 => Rule::Map(Stage::Translate, sequence(rng, 1), Some(sequence(rng, 1))),
        3 => Rule::Bind(Keymap::Global, sequence(rng, 3), Some(Command::Action(Action::Help))),
        index => Rule::Map(Stage::TABLES[index], sequence(rng, 3), Some(sequence(rng, 3))),
    };
    Setup { rules: (0..10).map(rule).collect(), ..Setup::default() }
}

/// Whether `output` is `input` with some of its runs replaced as the table says, and nothing else.
fn is_rewriting(tables: &Tables, stage: Stage, input: &[Key], output: &[Key]) -> bool {
    let Some(first) = input.get(..1) else { return output.is_empty() };
    let entries = tables.map(stage).iter().map(|(from, to)| (from, &to[..]));
    entries.chain([(first, first)]).any(|(from, to)| {
        (input.strip_prefix(from).zip(output.strip_prefix(to)))
            .is_some_and(|(input, output)| is_rewriting(tables, stage, input, output))
    })
}

fn steps(setup: &Setup, typed: &[Key], one_at_a_time: bool) -> Vec<Step> {
    let mut pipeline = Pipeline::new(setup.clone());
    let mut steps = Vec::new();
    // A key gives three steps, then three keys, which give nine, which each give a result.
    let limit = (3 + 3 + 9 + 9) * typed.len();
    for &key in typed {
        pipeline.push(key.into());
        steps.extend(std::iter::from_fn(|| pipeline.next(KeyModes::default())).take(if one_at_a_time {
            limit
        } else {
            0
        }));
    }
    pipeline.flush();
    steps.extend(std::iter::from_fn(|| pipeline.next(KeyModes::default())).take(limit + 1));
    assert!(steps.len() <= limit && pipeline.pending().is_empty(), "a table loops: {setup:?}");
    steps
}

#[test]
fn no_key_is_lost_or_reordered_and_no_table_loops() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let setup = random_setup(rng);
        let typed = sequence(rng, 12);
        let mut passed: [Vec<Key>; 5] = Default::default();
        let mut ended: Vec<Key> = Vec::new();
        let all = steps(&setup, &typed, true);
        assert_eq!(all, steps(&setup, &typed, false), "seed {seed}");
        for step in all {
            match step {
                Step::Passed(stage, key) => passed[stage as usize].push(key),
                Step::Bound(keys, _) | Step::Unbound(keys) => ended.extend(keys),
            }
        }
        let pipeline = Pipeline::new(setup);
        assert_eq!((&passed[0], &passed[4]), (&typed, &ended), "seed {seed}");
        for (stage, pair) in Stage::ALL[1..].iter().zip(passed.windows(2)) {
            assert!(is_rewriting(pipeline.tables(), *stage, &pair[0], &pair[1]), "seed {seed}: {stage:?}");
        }
    }
}

#[test]
fn key_translation_leaves_no_match_behind() {
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let from = sequence(rng, 3);
        let typed = sequence(rng, 20);
        let rule = Rule::Map(Stage::KeyTranslation, from.clone(), Some(keys("x")));
        let mut pipeline = Pipeline::new(Setup { rules: vec![rule], ..Setup::default() });
        for &key in &typed {
            pipeline.push(key.into());
        }
        pipeline.flush();
        assert_eq!(drain(&mut pipeline, false).join(" "), spell(&typed).replace(&spell(&from), "x"));
    }
}

#[test]
fn any_text_reads_as_keys_that_print_back_or_gives_an_error() {
    let pieces =
        ["C-", "<", ">", "-", "+", "ctrl", "f1", "é", " ", "^", "U+", "d800", "0x", "ff", "\0", "S-", "ß"];
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let text: String = (0..rng.usize(..4)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        match parse_keys(&text) {
            Ok(read) => assert_eq!(keys(&spell(&read)), read, "{text:?}"),
            Err(error) => {
                let message = error.to_string();
                assert!(message.contains("key") || message.contains("` has an "), "{text:?}");
            }
        }
    }
}
