//! Times as OpenSSH writes them, in a list of signers and on the command line.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

/// `YYYYMMDD`, `YYYYMMDDHHMM` or `YYYYMMDDHHMMSS`: local time, unless `Z` or `UTC` follows.
pub(super) fn openssh_time(text: &str) -> Option<Timestamp> {
    let text = text.to_ascii_uppercase();
    let in_utc = text.strip_suffix('Z').or_else(|| text.strip_suffix("UTC"));
    let digits = in_utc.unwrap_or(&text);
    if ![8, 12, 14].contains(&digits.len()) || !digits.bytes().all(|it| it.is_ascii_digit()) {
        return None;
    }
    let (date, time) = digits.split_at(8);
    let civil: DateTime = format!("{date}T{time:0<6}").parse().ok()?;
    let zone = in_utc.map_or_else(TimeZone::system, |_| TimeZone::UTC);
    Some(instant(civil, &zone))
}

/// The time to verify at: in OpenSSH's form, or in ISO 8601's.
pub fn parse_time(text: &str) -> Result<Timestamp, &'static str> {
    openssh_time(text)
        .or_else(|| text.parse().ok())
        .or_else(|| Some(instant(text.parse().ok()?, &TimeZone::system())))
        .ok_or("write it as 2026-03-02, 2026-03-02T14:30:00Z or 20260302143000Z")
}

/// The last day of the year 9999, which people write for "never", is past the last `Timestamp`.
fn instant(civil: DateTime, zone: &TimeZone) -> Timestamp {
    let limit = match civil.year() {
        ..1970 => Timestamp::MIN,
        _ => Timestamp::MAX,
    };
    zone.to_timestamp(civil).unwrap_or(limit)
}
