//! Whole numbers of any size on the command line.

use num_bigint::BigUint;

use crate::formats;

/// The most digits of a count.
const MAX_DIGITS: u32 = 1000;

/// Reads a whole number that is written out, or as `1e30` or `10^30`.
pub(super) fn parse_count(text: &str) -> Result<BigUint, String> {
    let too_long = || format!("the limit is {MAX_DIGITS} digits");
    let whole = |text: &str| {
        let number = formats::parse_number(text).map_err(|error| error.to_string())?;
        let number = number.to_integer().and_then(|integer| integer.to_biguint());
        number.ok_or_else(|| {
            "expected a whole number from 0 on, such as 20, 1e30 or 10^30".to_owned()
        })
    };
    let count = match text.split_once('^') {
        None => whole(text)?,
        Some((base, exponent)) => {
            let (base, exponent) = (whole(base)?, whole(exponent)?);
            let fits =
                |&exponent: &u32| base.bits() * u64::from(exponent) <= 8 * u64::from(MAX_DIGITS);
            base.pow(
                u32::try_from(exponent)
                    .ok()
                    .filter(fits)
                    .ok_or_else(too_long)?,
            )
        }
    };
    if count >= BigUint::from(10u8).pow(MAX_DIGITS) {
        return Err(too_long());
    }
    Ok(count)
}

/// [`parse_count`] for something that is counted through.
pub(super) fn parse_small_count(text: &str) -> Result<u64, String> {
    u64::try_from(parse_count(text)?).map_err(|_| format!("the limit is {}", u64::MAX))
}
