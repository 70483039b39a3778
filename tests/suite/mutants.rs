//! Programs with one mistake each, made by spoiling the model-written programs in `programs.txt`
//! and `mutants.txt`. They test that fixes hold, and fit blame to code in the style of Haskell.

use std::ops::Range;

use fastrand::Rng;

/// Each word with what is written for it by mistake.
const CONFUSIONS: &[(&str, &[&str])] = &[
    ("++", &[":", "+", ""]),
    (":", &["++"]),
    (",", &[""]),
    ("0", &["[]"]),
    ("[]", &["0"]),
    ("\"\"", &["0"]),
    ("False", &["0", "[]"]),
    ("True", &["1"]),
    ("1", &["[]"]),
    ("Nothing", &["0", "[]"]),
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
/// Types that are written for one another.
const TYPES: &[&str] = &["Int", "Int", "Bool", "String", "Char", "a"];

/// A program with one mistake.
#[allow(dead_code, reason = "the test looks only at the source")]
pub struct Mutant {
    /// Its text.
    pub source: String,
    /// The text that it was made from.
    pub original: String,
    /// The bytes that were spoilt.
    pub place: Range<usize>,
    /// Whether those are in a signature.
    pub is_in_signature: bool,
    /// Which of the programs it was made from.
    pub program: usize,
}

/// Where the words of a text are, roughly as the lexer has them.
pub fn words(text: &str) -> Vec<Range<usize>> {
    let bytes = text.as_bytes();
    let is_letter =
        |byte: &u8| byte.is_ascii_alphanumeric() || b"_'".contains(byte) || !byte.is_ascii();
    let is_symbol = |byte: &u8| b"!$%&*+./<=>^|:-".contains(byte);
    let mut words = Vec::new();
    let mut at = 0;
    while let Some(first) = bytes.get(at) {
        let rest = &bytes[at + 1..];
        let length = 1 + match first {
            b'"' | b'`' => rest.iter().position(|byte| byte == first).map_or(0, |end| end + 1),
            b'[' => usize::from(rest.first() == Some(&b']')),
            _ if is_letter(first) => rest.iter().take_while(|byte| is_letter(byte)).count(),
            _ if is_symbol(first) => rest.iter().take_while(|byte| is_symbol(byte)).count(),
            _ => 0,
        };
        if !first.is_ascii_whitespace() {
            words.push(at..at + length);
        }
        at += length;
    }
    words
}

/// Some bytes of a text, and what to put in their place.
type Slip = (Range<usize>, String);

fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphanumeric) && !KEYWORDS.contains(&word)
}

/// A text, with its words.
struct Text<'a> {
    text: &'a str,
    words: Vec<Range<usize>>,
}

impl Text<'_> {
    fn word(&self, index: usize) -> &str {
        self.words.get(index).map_or("", |range| &self.text[range.clone()])
    }

    /// The bytes of the name, constant or bracketed words that start at a word, and the next word.
    fn operand(&self, first: usize) -> Option<(Range<usize>, usize)> {
        let mut depth = 0;
        let last = (first..self.words.len()).find(|&at| {
            depth += i32::from(matches!(self.word(at), "(" | "["));
            depth -= i32::from(matches!(self.word(at), ")" | "]"));
            depth <= 0
        })?;
        let word = self.word(first);
        let is_operand = is_name(word) || word.starts_with(['(', '[', '"', '\'']);
        is_operand.then(|| (self.words[first].start..self.words[last].end, last + 1))
    }

    /// The operand that starts at a word, if it is on the line that `before` ends.
    fn operand_after(&self, before: &Range<usize>, first: usize) -> Option<Range<usize>> {
        let (range, _) = self.operand(first)?;
        (!self.text[before.end..range.start].contains('\n')).then_some(range)
    }

    /// The ways to spoil the code that starts at a word.
    fn slips(&self, index: usize, random: &mut Rng) -> Vec<Slip> {
        let confused = CONFUSIONS.iter().filter(|(right, _)| *right == self.word(index));
        let wrong_words = confused.flat_map(|(_, wrong)| *wrong);
        let mut slips: Vec<Slip> =
            wrong_words.map(|wrong| (self.words[index].clone(), wrong.to_string())).collect();
        let Some((range, next)) = self.operand(index) else { return slips };
        let whole = &self.text[range.clone()];
        let is_argument =
            index > 0 && (is_name(self.word(index - 1)) || self.word(index - 1) == ")");

        let mut texts = self.other_spellings(index, whole, random);
        texts.extend(self.beyond_repair(index, next, is_argument, random));
        slips.extend(texts.into_iter().map(|text| (range.clone(), text)));

        // Slips in this operand together with the next.
        let has_operator = matches!(self.word(next), ":" | "++" | "+" | "*" | "==" | "&&" | ">");
        if let Some(second) = self.operand_after(&range, next + usize::from(has_operator)) {
            let both = range.start..second.end;
            let between = &self.text[range.end..second.start];
            let second = &self.text[second];
            if (is_argument && !has_operator) || self.word(next) == ":" {
                slips.push((both.clone(), format!("{second}{between}{whole}")));
            }
            if is_argument && !has_operator {
                slips.push((both.clone(), format!("({whole}, {second})")));
            }
            if has_operator {
                slips.push((both, if random.bool() { whole } else { second }.into()));
            }
        }
        slips
    }

    /// What an operand may be written as, by a slip that one small change would undo.
    fn other_spellings(&self, index: usize, whole: &str, random: &mut Rng) -> Vec<String> {
        match whole.as_bytes() {
            [open @ (b'(' | b'['), _, .., _] => {
                let inside = &whole[1..whole.len() - 1];
                let other =
                    if *open == b'(' { format!("[{inside}]") } else { format!("({inside})") };
                vec![inside.into(), other, inside.replace(',', "")]
            }
            [b'0'..=b'9', ..] if random.bool() => vec![format!("\"{whole}\"")],
            [b'"', letter, b'"'] => vec![format!("'{}'", *letter as char)],
            [b'\'', letter, b'\''] => vec![format!("\"{}\"", *letter as char)],
            [b'A'..=b'Z', ..] => vec![String::new()],
            [b'a'..=b'z', ..] => {
                let mut texts = vec![String::new()];
                let near = self.word((index + random.usize(..16)).saturating_sub(12));
                texts.extend(
                    (is_name(near) && near.starts_with(char::is_lowercase)).then(|| near.into()),
                );
                texts.extend((random.usize(..4) == 0).then(|| format!("[{whole}]")));
                texts
            }
            _ => Vec::new(),
        }
    }

    /// What an operand may be written as, by a slip that no fix could undo. These teach blame when
    /// to offer none.
    fn beyond_repair(
        &self,
        index: usize,
        next: usize,
        is_argument: bool,
        random: &mut Rng,
    ) -> Vec<String> {
        let whole = &self.text[self.words[index].start..self.words[next - 1].end];
        let stray = *random.choice(STRAYS).expect("there are some");
        let mut texts = Vec::new();
        if !whole.starts_with(char::is_lowercase) {
            texts.push(stray.into());
            texts.extend(is_argument.then(String::new));
        }
        if is_argument && self.operand(next).is_none() && random.bool() {
            texts.push(format!("{whole} {stray}"));
        }
        // Only one of the variables in some brackets is left, as when a call is forgotten.
        let inside = (index + 1..next).map(|at| self.word(at));
        let variables: Vec<_> =
            inside.filter(|it| is_name(it) && it.starts_with(char::is_lowercase)).collect();
        texts.extend(variables.last().map(|last| last.to_string()));
        texts
    }

    /// The ways to spoil the type that starts at a word of a signature.
    fn slips_in_type(&self, index: usize, random: &mut Rng) -> Vec<Slip> {
        let Some((range, next)) = self.operand(index) else { return Vec::new() };
        let whole = &self.text[range.clone()];
        let other = *random.choice(TYPES).expect("there are some");
        let mut texts = vec![other.to_string()];
        match whole.as_bytes() {
            [b'(' | b'[', _, .., _] => {
                let inside = &whole[1..whole.len() - 1];
                texts.push(inside.replace(',', " ->"));
            }
            _ if whole == "Maybe" => texts = vec![String::new()],
            _ if random.bool() => texts.push(format!("[{whole}]")),
            _ => {}
        }
        if random.usize(..3) == 0 {
            texts.push(format!("{whole} -> {other}"));
        }
        let mut slips: Vec<Slip> = texts.into_iter().map(|text| (range.clone(), text)).collect();
        if self.word(next) == "->"
            && let Some(second) = self.operand_after(&range, next + 1)
        {
            let both = range.start..second.end;
            let second = &self.text[second];
            slips.push((both.clone(), second.into()));
            slips.extend(random.bool().then(|| (both, format!("{second} -> {whole}"))));
        }
        slips
    }
}

/// Every mutant, with and without the signatures. Many do not parse, and some still check.
pub fn mutants() -> Vec<Mutant> {
    let mut mutants = Vec::new();
    let mut random = Rng::with_seed(1);
    let files = [include_str!("programs.txt"), include_str!("mutants.txt")];
    for (program, signed) in files.iter().flat_map(|file| file.split("\n\n")).enumerate() {
        let unsigned = Vec::from_iter(signed.lines().filter(|it| !it.contains("::"))).join("\n");
        let mut versions = vec![signed.trim_end(), &unsigned];
        versions.dedup();
        for original in versions {
            let text = Text { text: original, words: words(original) };
            for (index, word) in text.words.iter().enumerate() {
                let (before, after) = original.split_at(word.start);
                let before = before.rsplit('\n').next().unwrap_or("");
                let line = format!("{before}{}", after.lines().next().unwrap_or(""));
                let is_in_signature = before.contains("::");
                let slips = match line.contains("::") {
                    _ if line.starts_with("data") || line.starts_with("type") => continue,
                    true if is_in_signature => text.slips_in_type(index, &mut random),
                    true => continue,
                    false => text.slips(index, &mut random),
                };
                for (range, new) in slips {
                    mutants.push(Mutant {
                        source: format!(
                            "{}{new}{}",
                            &original[..range.start],
                            &original[range.end..]
                        ),
                        original: original.to_string(),
                        place: range.start..range.start + new.len(),
                        is_in_signature,
                        program,
                    });
                }
            }
        }
    }
    mutants
}
