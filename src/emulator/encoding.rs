//! Bytes as they are written inside strings.

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

/// chafa leaves stray bits in the last digit of each chunk.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

pub fn to_base64(bytes: &[u8]) -> String {
    BASE64.encode(bytes)
}

pub fn from_base64(text: &[u8]) -> Option<Vec<u8>> {
    // The base64 command breaks its output into lines.
    match memchr::memchr2(b'\r', b'\n', text) {
        None => BASE64.decode(text).ok(),
        Some(_) => BASE64
            .decode(text.iter().copied().filter(|byte| !b"\r\n".contains(byte)).collect::<Vec<_>>())
            .ok(),
    }
}

pub fn to_hex(text: &str) -> String {
    text.bytes().map(|byte| format!("{byte:02X}")).collect()
}

pub fn from_hex(digits: &[u8]) -> Option<Vec<u8>> {
    let value = |digit: &u8| char::from(*digit).to_digit(16);
    digits.chunks(2).map(|pair| Some((value(&pair[0])? << 4 | value(pair.get(1)?)?) as u8)).collect()
}
