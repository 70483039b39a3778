//! Programs with one slip each, made by spoiling the model-written programs in `programs.txt`.
//! They are for the test that fixes hold, and for fitting blame to code that is written as Haskell is.

use std::ops::Range;

/// What is written for a word by mistake.
const CONFUSIONS: &[(&str, &[&str])] = &[
    ("++", &[":", "+", ""]),
    (":", &["++"]),
    (",", &[""]),
    ("0", &["[]"]),
    ("[]", &["0"]),
    ("\"\"", &["0"]),
    ("False", &["0", "[]"]),
    ("True", &["1"]),
    ("Nothing", &["0"]),
    ("fst", &["snd", "head"]),
    ("snd", &["fst"]),
    ("head", &["tail", "fst"]),
    ("tail", &["head"]),
    ("concatMap", &["map"]),
    ("filter", &["map"]),
    ("foldr", &["foldl"]),
    ("foldl", &["foldr"]),
    ("zipWith", &["zip"]),
    ("maximum", &["max"]),
    ("unwords", &["words"]),
];
/// Values that are written where they do not belong.
const STRAYS: &[&str] = &["7", "3", "True", "False", "\"no\"", "'z'", "[8, 9]", "(5, 6)"];
const KEYWORDS: &[&str] =
    &["if", "then", "else", "case", "of", "let", "in", "where", "recfun", "otherwise"];

/// A program with one slip.
#[allow(dead_code, reason = "the test looks only at the source")]
pub struct Mutant {
    /// Its text.
    pub source: String,
    /// The text that it was made from.
    pub original: String,
    /// The bytes that were spoilt.
    pub place: Range<usize>,
    /// Which of the programs it was made from.
    pub program: usize,
}

/// Where the words of a text are, roughly as the lexer has them.
pub fn words(text: &str) -> Vec<Range<usize>> {
    let (bytes, mut words, mut at) = (text.as_bytes(), Vec::new(), 0);
    let is_letter =
        |byte: &u8| byte.is_ascii_alphanumeric() || b"_'".contains(byte) || !byte.is_ascii();
    let is_symbol = |byte: &u8| b"!$%&*+./<=>^|:-".contains(byte);
    while let Some(first) = bytes.get(at) {
        let rest = &bytes[at + 1..];
        let length = 1 + match first {
            b'"' | b'`' => rest.iter().position(|byte| byte == first).map_or(0, |end| end + 1),
            b'[' => usize::from(rest.first() == Some(&b']')),
            _ if is_letter(first) => rest.iter().take_while(|byte| is_letter(byte)).count(),
            _ if is_symbol(first) => rest.iter().take_while(|byte| is_symbol(byte)).count(),
            _ => 0,
        };
        words.extend((!first.is_ascii_whitespace()).then_some(at..at + length));
        at += length;
    }
    words
}

/// The ways to spoil the word, or the bracketed words, that start at `index`: what to put in the place of what.
fn slips(
    text: &str,
    words: &[Range<usize>],
    index: usize,
    random: &mut fastrand::Rng,
) -> Vec<(Range<usize>, String)> {
    let word = |index: usize| words.get(index).map_or("", |range| &text[range.clone()]);
    let is_name = |word: &str| word.starts_with(char::is_alphanumeric) && !KEYWORDS.contains(&word);
    let operand = |first: usize| {
        let mut depth = 0;
        let last = (first..words.len()).find(|&at| {
            depth +=
                i32::from(matches!(word(at), "(" | "[")) - i32::from(matches!(word(at), ")" | "]"));
            depth <= 0
        })?;
        let starts = is_name(word(first)) || word(first).starts_with(['(', '[', '"', '\'']);
        starts.then(|| (words[first].start..words[last].end, last + 1))
    };
    let others =
        CONFUSIONS.iter().filter(|(right, _)| *right == word(index)).flat_map(|(_, wrong)| *wrong);
    let mut slips: Vec<_> = others.map(|wrong| (words[index].clone(), wrong.to_string())).collect();
    let Some((range, next)) = operand(index) else { return slips };
    let (whole, mut put) = (&text[range.clone()], |text: String| slips.push((range.clone(), text)));
    match whole.as_bytes() {
        [b'(' | b'[', _, .., _] => {
            let inside = &whole[1..whole.len() - 1];
            put(inside.into());
            put(if whole.starts_with('(') { format!("[{inside}]") } else { format!("({inside})") });
            put(inside.replace(',', ""));
        }
        [b'0'..=b'9', ..] if random.bool() => put(format!("\"{whole}\"")),
        [b'"', letter, b'"'] => put(format!("'{}'", *letter as char)),
        [b'\'', letter, b'\''] => put(format!("\"{}\"", *letter as char)),
        [b'a'..=b'z', ..] => {
            put(String::new());
            let near = word((index + random.usize(..16)).saturating_sub(12));
            (is_name(near) && near.starts_with(char::is_lowercase)).then(|| put(near.into()));
            (random.usize(..4) == 0).then(|| put(format!("[{whole}]")));
        }
        _ => {}
    }
    let is_argument = index > 0 && (is_name(word(index - 1)) || word(index - 1) == ")");
    // Slips that no fix could undo, so that blame learns when to offer none.
    let stray = *random.choice(STRAYS).expect("there are some");
    if whole.starts_with(|c: char| c.is_ascii_digit() || c.is_uppercase() || "\"'[(".contains(c)) {
        slips.push((range.clone(), stray.into()));
        slips.extend(is_argument.then(|| (range.clone(), String::new())));
    }
    if is_argument && operand(next).is_none() && random.bool() {
        slips.push((range.clone(), format!("{whole} {stray}")));
    }
    let joiner = usize::from(word(next) == ":");
    if let Some((second, _)) =
        operand(next + joiner).filter(|(it, _)| !text[range.end..it.start].contains('\n'))
    {
        let (both, between, second) =
            (range.start..second.end, &text[range.end..second.start], &text[second]);
        slips.extend(
            (is_argument || joiner == 1)
                .then(|| (both.clone(), format!("{second}{between}{whole}"))),
        );
        slips.extend((is_argument && joiner == 0).then(|| (both, format!("({whole}, {second})"))));
    }
    slips
}

/// Every mutant, with and without the signatures. Many do not parse, and some still check.
pub fn mutants() -> Vec<Mutant> {
    let (mut mutants, mut random) = (Vec::new(), fastrand::Rng::with_seed(1));
    for (program, signed) in include_str!("programs.txt").split("\n\n").enumerate() {
        let unsigned =
            signed.lines().filter(|line| !line.contains("::")).collect::<Vec<_>>().join("\n");
        let versions = [signed.trim_end(), &unsigned];
        for original in &versions[..if versions[0] == unsigned { 1 } else { 2 }] {
            let words = words(original);
            for (range, text) in
                (0..words.len()).flat_map(|index| slips(original, &words, index, &mut random))
            {
                let line = original[..range.start].rfind('\n').map_or(0, |at| at + 1);
                let line = original[line..].lines().next().unwrap_or("");
                if !line.contains("::") && !line.starts_with("data") {
                    let source =
                        format!("{}{text}{}", &original[..range.start], &original[range.end..]);
                    let place = range.start..range.start + text.len();
                    mutants.push(Mutant { source, original: original.to_string(), place, program });
                }
            }
        }
    }
    mutants
}
