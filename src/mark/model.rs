//! Model answers, and the blanks that turn one into an exercise.

/// How many places of each model answer to replace by `?`.
#[derive(Clone, Copy, Default)]
pub struct Blanks {
    /// The most places in one answer.
    pub count: usize,
    /// The same seed gives the same places.
    pub seed: u64,
}

/// A model answer, as pieces of text.
#[derive(Default)]
pub struct Model {
    pieces: Vec<Piece>,
}

struct Piece {
    text: String,
    /// Whether a student could be asked to fill it in.
    may_be_blank: bool,
}

impl Model {
    /// An answer of one line.
    pub fn of_line(text: impl Into<String>) -> Model {
        let mut model = Model::default();
        model.start_line(0).gap(text);
        model
    }

    /// Starts a line, which is a premise `depth` levels down.
    pub fn start_line(&mut self, depth: usize) -> &mut Model {
        self.text(format!("\n    {}", "  ".repeat(depth)))
    }

    /// Adds text that is always shown.
    pub fn text(&mut self, text: impl Into<String>) -> &mut Model {
        self.pieces.push(Piece { text: text.into(), may_be_blank: false });
        self
    }

    /// Adds text that may become a blank.
    pub fn gap(&mut self, text: impl Into<String>) -> &mut Model {
        self.pieces.push(Piece { text: text.into(), may_be_blank: true });
        self
    }

    /// Adds the name of a rule, and enough space after it to fill `width` columns and two more.
    pub fn rule(&mut self, name: &str, width: usize) -> &mut Model {
        self.gap(name).text(" ".repeat(width.saturating_sub(name.len()) + 2))
    }

    /// The answer, with a line break before each line. The places of the blanks depend only on the
    /// seed and the question, so adding an exercise to a sheet changes no other.
    pub fn write(&self, question: &str, blanks: Blanks) -> String {
        let seed =
            question.bytes().fold(mix(blanks.seed), |seed, byte| mix(seed ^ u64::from(byte)));
        let mut places: Vec<usize> =
            (0..self.pieces.len()).filter(|&at| self.pieces[at].may_be_blank).collect();
        places.sort_by_key(|&at| mix(seed ^ at as u64));
        places.truncate(blanks.count);

        let mut text = String::new();
        for (at, piece) in self.pieces.iter().enumerate() {
            text += if places.contains(&at) { "?" } else { &piece.text };
        }
        text
    }
}

/// SplitMix64's step. It is written out because a seed must give the same blanks in every release,
/// on every platform, and no library of random numbers promises that.
fn mix(number: u64) -> u64 {
    let number = number.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let number = (number ^ (number >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let number = (number ^ (number >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    number ^ (number >> 31)
}
