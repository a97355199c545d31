//! The conditions in X resources.

use super::files::theme_of;

fn is_taken(directives: &str) -> bool {
    let text = format!("*color1: #000000\n#define TWO 1 + 1\n{directives}\n*color1: #000001\n#endif");
    theme_of(&text).palette[1] == [0, 0, 1]
}

#[test]
fn condition_is_an_expression_of_c() {
    for (condition, holds) in [
        ("defined(COLOR) && defined(COLOR)", true),
        ("defined(COLOR) && defined(GONE)", false),
        ("defined GONE || defined ( COLOR )", true),
        ("!defined(GONE) && !defined(COLOR)", false),
        ("!(defined(GONE) || GONE)", true),
        ("!!1", true),
        ("!\t! !1", false),
        ("1 || 0 && 0", true),
        ("(1 || 0) && 0", false),
        ("TWO == 2", true),
        ("TWO * 2 != 3", false),
        ("8 - 4 - 4", false),
        ("0x10 >> 1 == 010 && -1 < 0L && ~0 & 1", true),
        ("PLANES > 8", true),
        ("defined(GONE) && WIDTH / 2 >= 800", false),
        ("1 / 0", false),
        ("(1", false),
        ("1 é", false),
        ("", false),
    ] {
        assert_eq!(is_taken(&format!("#if {condition}")), holds, "{condition}");
        assert_eq!(is_taken(&format!("#if 0\n#elif {condition}")), holds, "{condition}");
    }
    assert!(is_taken("#if!defined(GONE)"));
    assert!(!is_taken(&format!("#if {}1", "(".repeat(100_000))));
}

#[test]
fn no_branch_is_taken_inside_one_that_is_not() {
    assert!(!is_taken("#if 0\n#if 1"));
    assert!(!is_taken("#if 0\n#if 0\n#else"));
    assert!(is_taken("#if 0\n#if 1\n#endif\n#else"));
}
