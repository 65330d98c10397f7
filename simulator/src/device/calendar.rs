//! Splits a time into the fields of the calendar registers.

const SECONDS_IN_A_DAY: u64 = 24 * 60 * 60;

/// The year since 1900, month, day, hour and minute, so many seconds after 1970 began.
pub(super) fn fields(seconds: u64) -> [u8; 5] {
    let (mut days, time) = (seconds / SECONDS_IN_A_DAY, seconds % SECONDS_IN_A_DAY);
    let (mut year, mut month) = (1970, 1);
    while days >= days_in(year, month) {
        days -= days_in(year, month);
        (year, month) = if month == 12 { (year + 1, 1) } else { (year, month + 1) };
    }
    [year - 1900, month, days + 1, time / 3600, time / 60 % 60].map(|field| field as u8)
}

fn days_in(year: u64, month: u64) -> u64 {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u64::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn leap_days_are_counted() {
        assert_eq!(super::fields(0), [70, 1, 1, 0, 0]);
        assert_eq!(super::fields(951_868_799), [100, 2, 29, 23, 59]);
        assert_eq!(super::fields(4_107_542_400), [200, 3, 1, 0, 0]);
    }
}
