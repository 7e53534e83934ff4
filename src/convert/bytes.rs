//! The byte format, which `docs/format.md` specifies.

use crate::kernel::columns::Columns;
use crate::polytope::packed::Packed;
use crate::polytope::program::Step;
use crate::{Error, Polytope, Result, memory};

const MAGIC: &[u8; 8] = b"\x89MREP\r\n\x1a";
const VERSION: u32 = 1;
const HEADER_SIZE: usize = 36;
const STEP_SIZE: usize = 12;
const CHECKSUM_SIZE: usize = 4;
const WHAT: &str = "the stored polytope";

impl Polytope {
    /// The length of [`Self::to_bytes`].
    pub fn byte_count(&self) -> Result<usize> {
        let packed = self.packed()?;
        let vectors = 8 * packed.dim() * packed.vector_count();
        Ok(HEADER_SIZE + STEP_SIZE * packed.steps().len() + vectors + CHECKSUM_SIZE)
    }

    /// The set in a portable format with a checksum. Shared parts are stored once.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let packed = self.packed()?;
        let mut bytes = memory::with_capacity(self.byte_count()?, WHAT)?;
        bytes.extend(MAGIC);
        bytes.extend(VERSION.to_le_bytes());
        for size in [packed.dim(), packed.steps().len(), packed.vector_count()] {
            bytes.extend((size as u64).to_le_bytes());
        }
        for &step in packed.steps() {
            let words = match step {
                Step::Points(count) => [0, count, 0],
                Step::Zonotope(count) => [1, count, 0],
                Step::Sum(a, b) => [2, a, b],
                Step::Hull(a, b) => [3, a, b],
            };
            bytes.extend(words.map(u32::to_le_bytes).as_flattened());
        }
        packed.blocks().for_each(|block| bytes.extend(block.iter().flat_map(|x| x.to_le_bytes())));
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        Ok(bytes)
    }

    /// The set that [`Self::to_bytes`] stored, which gives the same answers bit for bit.
    ///
    /// Nothing in the bytes is trusted before it is checked. Any fault is an [`Error::Format`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (dim, steps, vectors) = sections(bytes)?;
        let steps = read_steps(steps, vectors.len() / 8 / dim)?;
        let mut data = memory::with_capacity(vectors.len() / 8, WHAT)?;
        data.extend(vectors.as_chunks().0.iter().map(|&entry| f64::from_le_bytes(entry)));
        Self::from_packed(Packed::new(steps, Columns::from_data(dim, data))).map_err(|error| {
            match error {
                Error::Value(_) => invalid("a coordinate is NaN or infinite, or a sum overflows"),
                other => other,
            }
        })
    }
}

fn invalid(cause: impl std::fmt::Display) -> Error {
    Error::Format(format!("the bytes are not a valid polytope: {cause}"))
}

/// Checks the envelope, and returns the dimension with the bytes of the steps and of the vectors.
fn sections(bytes: &[u8]) -> Result<(usize, &[u8], &[u8])> {
    let len = bytes.len();
    let cut_short =
        |needed| Error::Format(format!("the bytes are cut short or damaged: {len} of {needed}"));
    if !MAGIC.starts_with(&bytes[..len.min(MAGIC.len())]) {
        return Err(invalid("they don't begin with the magic number"));
    }
    let version = bytes.get(MAGIC.len()..).and_then(<[u8]>::first_chunk);
    match version.map(|&version| u32::from_le_bytes(version)) {
        Some(0) => return Err(invalid("there is no format version 0")),
        Some(version) if version > VERSION => {
            return Err(Error::Format(format!(
                "the bytes have format version {version}, newer than this library's {VERSION}"
            )));
        }
        _ => {}
    }
    let sizes =
        bytes.get(MAGIC.len() + 4..HEADER_SIZE).ok_or_else(|| cut_short(HEADER_SIZE as u128))?;
    let size = |index: usize| u128::from(u64::from_le_bytes(sizes.as_chunks().0[index]));
    let (dim, steps_size) = (size(0), size(1) * STEP_SIZE as u128);
    let needed = (dim * size(2)).saturating_mul(8);
    let needed = needed.saturating_add(steps_size + (HEADER_SIZE + CHECKSUM_SIZE) as u128);
    if needed > len as u128 {
        return Err(cut_short(needed));
    }
    if needed < len as u128 {
        return Err(invalid(format_args!("there are {len} of them, but the header says {needed}")));
    }
    let (body, checksum) = bytes.split_last_chunk().expect("the length was checked");
    if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        return Err(Error::Format("the bytes are damaged: the checksum doesn't match".into()));
    }
    if (0..3).any(|index| size(index) == 0) {
        return Err(invalid("the dimension, the steps or the vectors number 0"));
    }
    let (steps, vectors) = body[HEADER_SIZE..].split_at(steps_size as usize);
    Ok((dim as usize, steps, vectors))
}

fn read_steps(bytes: &[u8], vector_count: usize) -> Result<Vec<Step>> {
    let records = bytes.as_chunks::<STEP_SIZE>().0;
    let mut steps: Vec<Step> = memory::with_capacity(records.len(), WHAT)?;
    let mut used = memory::filled(false, records.len(), WHAT)?;
    let mut taken = 0u64;
    for (index, record) in records.iter().enumerate() {
        let fault = |cause| Err(invalid(format_args!("step {index} {cause}")));
        let step = match std::array::from_fn(|i| u32::from_le_bytes(record.as_chunks().0[i])) {
            [0, count @ 1..=u32::MAX, 0] => Step::Points(count),
            [1, count @ 2..=u32::MAX, 0] => Step::Zonotope(count),
            [2, a, b] => Step::Sum(a, b),
            [3, a, b] => Step::Hull(a, b),
            _ => return fault("has an unknown kind or an impossible size"),
        };
        if let Some([a, b]) = step.operands() {
            if a.max(b) >= index {
                return fault("refers to a step that is not before it");
            }
            if matches!(step, Step::Sum(..)) && [steps[a], steps[b]] == [Step::Points(1); 2] {
                return fault("is the sum of two single points");
            }
            (used[a], used[b]) = (true, true);
        }
        taken = taken.saturating_add(step.vectors() as u64);
        steps.push(step);
    }
    if let Some(index) = used[..steps.len() - 1].iter().position(|used| !used) {
        return Err(invalid(format_args!("step {index} is never used")));
    }
    if taken != vector_count as u64 {
        return Err(invalid(format_args!("the steps take {taken} vectors of {vector_count}")));
    }
    Ok(steps)
}
