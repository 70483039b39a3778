//! Offsets as JavaScript counts them, in UTF-16 units.

use serde_json::Value;

/// The byte offset of the character that is so many units into a text.
pub fn to_byte(text: &str, units: usize) -> usize {
    let mut counted = 0;
    let is_past = |&(_, c): &(usize, char)| {
        counted += c.len_utf16();
        counted > units
    };
    text.char_indices().find(is_past).map_or(text.len(), |(byte, _)| byte)
}

/// Turns each `start` and `end` in some JSON from a byte offset in a text into units.
pub fn convert_to_units(text: &str, json: &mut Value) {
    // For each character outside ASCII: the byte offset after it, and by how much bytes exceed
    // units at that point.
    let wide = text.char_indices().filter(|(_, c)| !c.is_ascii());
    let excesses: Vec<(usize, usize)> = wide
        .scan(0, |excess, (byte, c)| {
            *excess += c.len_utf8() - c.len_utf16();
            Some((byte + c.len_utf8(), *excess))
        })
        .collect();
    let to_units = |byte: usize| {
        byte - excesses[..excesses.partition_point(|it| it.0 <= byte)].last().map_or(0, |it| it.1)
    };
    let mut pending = vec![json];
    while let Some(value) = pending.pop() {
        match value {
            Value::Array(items) => pending.extend(items),
            Value::Object(fields) => {
                for (key, field) in fields {
                    match field.as_u64().filter(|_| key == "start" || key == "end") {
                        Some(byte) => *field = to_units(byte as usize).into(),
                        None => pending.push(field),
                    }
                }
            }
            _ => {}
        }
    }
}
