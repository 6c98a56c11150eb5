//! Appends the smallest pieces of output. Copies of a fixed size spare the calls, and their branches on length.

/// Appends the first `length` bytes of a block.
#[inline(always)]
pub fn push_part<const N: usize>(out: &mut Vec<u8>, block: &[u8; N], length: usize) {
    let end = out.len() + length;
    out.extend_from_slice(block);
    out.truncate(end);
}

/// The digits of each number below 1000, with noughts in front, and then how many it needs.
static DIGITS: [[u8; 4]; 1000] = {
    let (mut all, mut number) = ([[0; 4]; 1000], 0);
    while number < 1000 {
        let digits = [(number / 100) as u8, (number / 10 % 10) as u8, (number % 10) as u8];
        let length = 1 + (number > 9) as u8 + (number > 99) as u8;
        all[number] = [b'0' + digits[0], b'0' + digits[1], b'0' + digits[2], length];
        number += 1;
    }
    all
};

#[inline]
pub fn push_number(out: &mut Vec<u8>, number: usize) {
    match DIGITS.get(number) {
        Some(&digits) => {
            let length = usize::from(digits[3]);
            let first = u32::from_le_bytes(digits) >> (8 * (3 - length));
            push_part(out, &first.to_le_bytes(), length);
        }
        None => push_large_number(out, number),
    }
}

fn push_large_number(out: &mut Vec<u8>, number: usize) {
    push_number(out, number / 1000);
    push_part(out, &DIGITS[number % 1000], 3);
}

pub fn push_line(out: &mut Vec<u8>, line: &str) {
    out.extend_from_slice(line.as_bytes());
    out.push(b'\n');
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_written_in_decimal() {
        for number in (0..2100).chain([999_999, 1_000_007, usize::MAX]) {
            let mut out = vec![b'x'];
            super::push_number(&mut out, number);
            assert_eq!(out, format!("x{number}").as_bytes());
        }
    }
}
