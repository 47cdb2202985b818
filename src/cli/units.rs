//! Amounts of time and memory as people type them.

use std::time::Duration;

/// A positive number, times the factor of the unit after it.
fn amount(text: &str, factor: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    Some(number.trim().parse::<f64>().ok()? * factor(&unit.to_lowercase())?).filter(|&amount| amount > 0.0)
}

pub fn parse_duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = amount(text, |unit| match unit {
        "ms" => Some(0.001),
        "" | "s" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    });
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a time such as 30, 500ms or 10m")
}

pub fn parse_bytes(text: &str) -> Result<usize, &'static str> {
    let bytes = amount(text, |unit| {
        let letter = if unit.is_empty() { "m" } else { unit.trim_end_matches('b').trim_end_matches('i') };
        ["", "k", "m", "g", "t"].iter().position(|&known| known == letter).map(|power| 1024f64.powi(power as i32))
    });
    bytes.map(|bytes| bytes as usize).ok_or("expected a size such as 800M or 4G")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bare_numbers_are_seconds_and_megabytes() {
        assert_eq!(parse_duration("1.5"), Ok(Duration::from_millis(1500)));
        assert_eq!(parse_bytes("3"), Ok(3 << 20));
    }

    #[test]
    fn units_scale_the_number() {
        assert_eq!(parse_duration("2m"), Ok(Duration::from_secs(120)));
        assert_eq!(parse_bytes("2GiB"), Ok(2 << 30));
        assert_eq!(parse_bytes("512 kb"), Ok(512 << 10));
    }

    #[test]
    fn zero_and_nonsense_are_refused() {
        for text in ["0", "-1", "soon", "1 parsec", ""] {
            assert!(parse_duration(text).is_err() && parse_bytes(text).is_err(), "{text}");
        }
    }
}
