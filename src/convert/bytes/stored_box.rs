//! The part of the byte format that holds a long box, in place of steps and vectors.

use super::reading::{doubles, invalid};
use crate::Result;
use crate::polytope::packed::given::Given;
use crate::polytope::packed::long_box::LongBox;

/// An axis and an entry.
const GENERATOR_SIZE: usize = 12;

pub(super) fn byte_count(long: &LongBox) -> usize {
    8 * long.center.len() + GENERATOR_SIZE * long.generators.len()
}

pub(super) fn write(long: &LongBox, bytes: &mut Vec<u8>) {
    bytes.extend(long.center.iter().flat_map(|x| x.to_le_bytes()));
    for (axis, entry) in long.generators.iter() {
        bytes.extend(axis.to_le_bytes().into_iter().chain(entry.to_le_bytes()));
    }
}

pub(super) fn read(bytes: &[u8], given: Option<Given>, magnitudes: Vec<f64>) -> Result<LongBox> {
    let dim = magnitudes.len();
    let (center, rest) = bytes.split_at(bytes.len().min(8 * dim));
    let (records @ [_, ..], []) = rest.as_chunks::<GENERATOR_SIZE>() else {
        return Err(invalid("the box doesn't fit the dimension"));
    };
    if !given.as_ref().is_some_and(Given::is_box) {
        return Err(invalid("the box lacks its ends"));
    }
    let (mut generators, mut is_taken) = (Vec::with_capacity(records.len()), vec![false; dim]);
    for record in records {
        let axis = u32::from_le_bytes(record.as_chunks().0[0]);
        let entry = f64::from_le_bytes(record[4..].as_chunks().0[0]);
        match is_taken.get_mut(axis as usize) {
            Some(is_taken) if !*is_taken || entry == 0.0 => *is_taken |= entry != 0.0,
            _ => return Err(invalid("a generator of the box has an impossible or repeated axis")),
        }
        generators.push((axis, entry));
    }
    LongBox::new(given, doubles(center)?, generators.into(), magnitudes)
}
