//! What Unicode says of a character, for the primitives that ask.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// The two letters of a character's general category.
pub fn category(c: char) -> &'static str {
    use GeneralCategory::*;
    match c.general_category() {
        UppercaseLetter => "Lu",
        LowercaseLetter => "Ll",
        TitlecaseLetter => "Lt",
        ModifierLetter => "Lm",
        OtherLetter => "Lo",
        NonspacingMark => "Mn",
        SpacingMark => "Mc",
        EnclosingMark => "Me",
        DecimalNumber => "Nd",
        LetterNumber => "Nl",
        OtherNumber => "No",
        ConnectorPunctuation => "Pc",
        DashPunctuation => "Pd",
        OpenPunctuation => "Ps",
        ClosePunctuation => "Pe",
        InitialPunctuation => "Pi",
        FinalPunctuation => "Pf",
        OtherPunctuation => "Po",
        MathSymbol => "Sm",
        CurrencySymbol => "Sc",
        ModifierSymbol => "Sk",
        OtherSymbol => "So",
        SpaceSeparator => "Zs",
        LineSeparator => "Zl",
        ParagraphSeparator => "Zp",
        Control => "Cc",
        Format => "Cf",
        Surrogate => "Cs",
        PrivateUse => "Co",
        Unassigned => "Cn",
    }
}

/// The capital for a character, if that is one character: `ß` stays, since its capital is `SS`.
pub fn to_upper(c: char) -> char {
    Some(c.to_uppercase())
        .filter(|upper| upper.len() == 1)
        .and_then(|mut upper| upper.next())
        .unwrap_or(c)
}

/// The small letter for a character. Only that of `İ` has a mark after it, which is left out.
pub fn to_lower(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}
