//! Writing and reading the header, the steps and the vectors.

use super::reading::{WHAT, doubles, invalid};
use super::stored_cuts::{self, Layout};
use super::{stored_box, stored_rows};
use crate::kernel::columns::Columns;
use crate::kernel::vector::max_abs;
use crate::options::Watch;
use crate::polytope::packed::form::Packed;
use crate::polytope::packed::intervals;
use crate::polytope::packed::long_box::LongBox;
use crate::polytope::packed::steps::Step;
use crate::{Error, Options, Polytope, Result, memory};

const MAGIC: &[u8; 8] = b"\x89MREP\r\n\x1a";
/// Version 3 adds the witnesses of cuts, and version 4 tagged parts. A set is written in the first
/// version from 2 on that can hold it.
const VERSION: u32 = 4;
/// The tags of the parts, which come in this order, and the bytes of a tag with its part's length.
const SECTIONS: u32 = 1;
const ROWS: u32 = 2;
const BLOCKS: u32 = 3;
const BOX: u32 = 4;
const PART_HEADER: usize = 12;
const STEP_SIZE: usize = 12;
const CHECKSUM_SIZE: usize = 4;

impl Polytope {
    /// The length of [`Self::to_bytes`].
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if packing the set is above the memory limit.
    pub fn byte_count(&self) -> Result<usize> {
        if let Some(long) = self.long_box()? {
            return Ok(box_size(&long));
        }
        let packed = self.packed()?;
        let vectors = 8 * packed.dim() * (packed.vector_count() + 1);
        Ok(header_size(VERSION)
            + STEP_SIZE * packed.steps().len()
            + vectors
            + tail_size(&packed)
            + CHECKSUM_SIZE)
    }

    /// The set in a portable format with a checksum. Shared parts are stored once.
    ///
    /// ```
    /// # use mrep::{Polytope, ndarray::array};
    /// let triangle = Polytope::from_vertices(array![[0., 2., 0.], [0., 0., 2.]].view())?;
    /// assert_eq!(Polytope::from_bytes(&triangle.to_bytes()?)?.bounds()?, triangle.bounds()?);
    /// # Ok::<(), mrep::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::Error) if they are above the memory limit.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        if let Some(long) = self.long_box()? {
            return box_bytes(&long);
        }
        let packed = self.packed()?;
        let version = version_of(&packed);
        let sizes = [packed.dim(), packed.steps().len(), packed.vector_count(), tail_size(&packed)];
        let mut bytes = header(version, sizes, self.byte_count()?)?;
        for &step in packed.steps() {
            let words = match step {
                Step::Points(count) => [0, count, 0],
                Step::Zonotope(count) => [1, count, 0],
                Step::Sum(a, b) => [2, a, b],
                Step::Hull(a, b) => [3, a, b],
            };
            bytes.extend(words.map(u32::to_le_bytes).as_flattened());
        }
        for block in packed.blocks().chain([self.magnitudes(&packed)?]) {
            bytes.extend(block.iter().flat_map(|x| x.to_le_bytes()));
        }
        if version < VERSION {
            stored_cuts::write(&packed, Layout::of(&packed), &mut bytes)?;
        }
        for (tag, len) in parts_of(&packed) {
            begin_part(tag, len, &mut bytes);
            match (tag, packed.given()) {
                (ROWS, Some(given)) => stored_rows::write(given, &mut bytes),
                _ => stored_cuts::write(&packed, layout_of(tag), &mut bytes)?,
            }
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        Ok(bytes)
    }

    /// The set that [`Self::to_bytes`] stored, which gives the same answers bit for bit.
    ///
    /// Nothing in the bytes is trusted before it is checked. Any fault is an [`Error::Format`].
    ///
    /// # Errors
    ///
    /// [`Format`](crate::Error) if the bytes are cut short, damaged or of a newer version.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_bytes_with(bytes, &Options::default())
    }

    /// [`Self::from_bytes`] as a call that reports its progress and can be cancelled. Each cut takes
    /// a linear program, which shows that it has a point.
    ///
    /// # Errors
    ///
    /// Those of [`Self::from_bytes`].
    pub fn from_bytes_with(bytes: &[u8], options: &Options) -> Result<Self> {
        read(bytes, &options.start()?).map_err(|error| match error {
            Error::Value(_) => invalid("a coordinate is NaN or infinite, or a sum overflows"),
            other => other,
        })
    }
}

/// The first bytes, with room for all.
fn header(version: u32, sizes: [usize; 4], total: usize) -> Result<Vec<u8>> {
    let mut bytes = memory::with_capacity(total, WHAT)?;
    bytes.extend(MAGIC.iter().chain(&version.to_le_bytes()));
    bytes.extend(sizes.iter().flat_map(|&size| (size as u64).to_le_bytes()));
    Ok(bytes)
}

fn begin_part(tag: u32, len: usize, bytes: &mut Vec<u8>) {
    bytes.extend(tag.to_le_bytes().into_iter().chain((len as u64).to_le_bytes()));
}

fn box_tail_size(long: &LongBox) -> usize {
    2 * PART_HEADER + stored_rows::byte_count(&long.given) + stored_box::byte_count(long)
}

fn box_size(long: &LongBox) -> usize {
    header_size(VERSION) + 8 * long.center.len() + box_tail_size(long) + CHECKSUM_SIZE
}

fn box_bytes(long: &LongBox) -> Result<Vec<u8>> {
    let sizes = [long.center.len(), 0, 0, box_tail_size(long)];
    let mut bytes = header(VERSION, sizes, box_size(long))?;
    bytes.extend(long.magnitudes.iter().flat_map(|x| x.to_le_bytes()));
    begin_part(ROWS, stored_rows::byte_count(&long.given), &mut bytes);
    stored_rows::write(&long.given, &mut bytes);
    begin_part(BOX, stored_box::byte_count(long), &mut bytes);
    stored_box::write(long, &mut bytes);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    Ok(bytes)
}

fn version_of(packed: &Packed) -> u32 {
    match (Layout::of(packed), packed.given()) {
        (Layout::Dense, None) => 2,
        (Layout::DenseWithWitness, None) => 3,
        _ => VERSION,
    }
}

fn layout_of(tag: u32) -> Layout {
    if tag == BLOCKS { Layout::Blocks } else { Layout::DenseWithWitness }
}

/// The tag and the length of each part. A set that an earlier version can hold has none.
fn parts_of(packed: &Packed) -> Vec<(u32, usize)> {
    let sections = |tag: u32| (tag, stored_cuts::byte_count(packed, layout_of(tag)));
    let rows = packed.given().map(|given| (ROWS, stored_rows::byte_count(given)));
    match Layout::of(packed) == Layout::Blocks {
        true => rows.into_iter().chain([sections(BLOCKS)]).collect(),
        false => rows.into_iter().flat_map(|rows| [sections(SECTIONS), rows]).collect(),
    }
}

/// The bytes between the magnitudes and the checksum.
fn tail_size(packed: &Packed) -> usize {
    let parts = parts_of(packed).into_iter().map(|(_, len)| PART_HEADER + len);
    parts
        .reduce(|a, b| a + b)
        .unwrap_or_else(|| stored_cuts::byte_count(packed, Layout::of(packed)))
}

/// The content for each tag. A part that is missing has none.
fn parts(mut tail: &[u8]) -> Result<[&[u8]; 4]> {
    let (mut parts, mut last) = ([&tail[..0]; 4], 0);
    while !tail.is_empty() {
        let header = tail.split_off(..PART_HEADER).ok_or_else(|| invalid("a part is cut short"))?;
        let tag = u32::from_le_bytes(header.as_chunks().0[0]);
        let len = u64::from_le_bytes(header[4..].as_chunks().0[0]);
        if !(last + 1..=BOX).contains(&tag) {
            return Err(invalid(format_args!(
                "the tag {tag} is unknown, repeated or out of order"
            )));
        }
        parts[(tag - SECTIONS) as usize] = tail
            .split_off(..usize::try_from(len).unwrap_or(usize::MAX))
            .ok_or_else(|| invalid(format_args!("the part with the tag {tag} is cut short")))?;
        last = tag;
    }
    Ok(parts)
}

fn read(bytes: &[u8], watch: &Watch) -> Result<Polytope> {
    let Pieces { version, dim, steps, vectors, magnitudes, tail } = pieces(bytes)?;
    let [sections, rows, blocks, long] =
        if version >= 4 { parts(tail)? } else { [tail, &[], &[], &[]] };
    let mut magnitudes = doubles(magnitudes)?;
    if !magnitudes.iter().all(|x| (0.0..=f64::MAX).contains(x)) {
        return Err(invalid("a magnitude is negative, NaN or infinite"));
    }
    if !long.is_empty() {
        if [steps, vectors, sections, blocks].iter().any(|bytes| !bytes.is_empty()) {
            return Err(invalid("a box comes with steps, vectors or sections"));
        }
        let given = stored_rows::read(dim, rows)?;
        return Polytope::of_long_box(stored_box::read(long, given, magnitudes)?);
    }
    if steps.is_empty() || vectors.is_empty() {
        return Err(numbering_zero());
    }
    let (cuts, layout) = match [sections, blocks] {
        [cuts, []] if version < 3 => (cuts, Layout::Dense),
        [cuts, []] => (cuts, layout_of(SECTIONS)),
        [[], cuts] => (cuts, layout_of(BLOCKS)),
        _ => return Err(invalid("the sections come twice")),
    };
    let steps = read_steps(steps, vectors.len() / 8 / dim)?;
    let packed = Packed::new(steps, Columns::from_data(dim, doubles(vectors)?));
    if magnitudes.is_empty() {
        // Version 1 has no record, so any coordinate may have gone into any other.
        magnitudes = vec![max_abs(&intervals::magnitudes(&packed)?); dim];
    }
    let sections = stored_cuts::read(&packed, cuts, layout, watch)?;
    let packed = packed.with_sections(sections).with_given(stored_rows::read(dim, rows)?);
    Polytope::from_packed(packed.with_magnitudes(magnitudes.into()))
}

fn numbering_zero() -> Error {
    invalid("the dimension, the steps or the vectors number 0")
}

fn header_size(version: u32) -> usize {
    if version == 1 { 36 } else { 44 }
}

/// The parts of the bytes. Version 1 has neither magnitudes nor cuts.
struct Pieces<'a> {
    version: u32,
    dim: usize,
    steps: &'a [u8],
    vectors: &'a [u8],
    magnitudes: &'a [u8],
    tail: &'a [u8],
}

/// Checks the envelope.
fn pieces(bytes: &[u8]) -> Result<Pieces<'_>> {
    let len = bytes.len();
    let cut_short =
        |needed| Error::Format(format!("the bytes are cut short or damaged: {len} of {needed}"));
    if !MAGIC.starts_with(&bytes[..len.min(MAGIC.len())]) {
        return Err(invalid("they don't begin with the magic number"));
    }
    let version = bytes.get(MAGIC.len()..).and_then(<[u8]>::first_chunk);
    let version = version.map_or(VERSION, |&version| u32::from_le_bytes(version));
    if version == 0 {
        return Err(invalid("there is no format version 0"));
    }
    if version > VERSION {
        return Err(Error::Format(format!(
            "the bytes have format version {version}, newer than this library's {VERSION}"
        )));
    }
    let header = header_size(version);
    let sizes = bytes.get(MAGIC.len() + 4..header).ok_or_else(|| cut_short(header as u128))?;
    let size = |index: usize| {
        sizes.as_chunks().0.get(index).map_or(0, |&size| u128::from(u64::from_le_bytes(size)))
    };
    let lengths = [
        size(1) * STEP_SIZE as u128,
        (size(0) * size(2)).saturating_mul(8),
        if version == 1 { 0 } else { 8 * size(0) },
        size(3),
    ];
    let needed = lengths.into_iter().fold((header + CHECKSUM_SIZE) as u128, u128::saturating_add);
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
    if size(0) == 0 {
        return Err(numbering_zero());
    }
    let mut rest = &body[header..];
    let [steps, vectors, magnitudes, tail] =
        lengths.map(|len| rest.split_off(..len as usize).expect("the length was checked"));
    Ok(Pieces { version, dim: size(0) as usize, steps, vectors, magnitudes, tail })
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
            [1, count @ 1..=u32::MAX, 0] => Step::zonotope(count as usize - 1)?,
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
