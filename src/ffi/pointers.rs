//! Every use of a caller's pointer.
//!
//! Handles, single results and strings are safer-ffi's. Its slices carry a length, which a C array doesn't, so
//! arrays are the types below. Holding one is the caller's promise that it is NULL, or valid for the
//! sizes that come with it.

use super::matrix::mrep_matrix;
use super::status::{Failure, Outcome, guard, mrep_status};
use super::{mrep_polyhedron, mrep_polytope};
use crate::{Error, Polyhedron, Polytope, Result, memory};
use ndarray::{Array2, ArrayView1, ArrayView2, ArrayViewMut2, ShapeBuilder};
use safer_ffi::prelude::{Out, repr_c};
use std::mem::MaybeUninit;

/// A pointer to an array that the library reads.
#[repr(transparent)]
pub struct ArrayIn<T>(*const T);

/// A pointer to an array that the library writes, after it has read all its input.
#[repr(transparent)]
pub struct ArrayOut<T>(*mut T);

/// The number of entries of an array that could exist.
fn entries<T>(name: &str, rows: usize, cols: usize) -> Result<usize> {
    let most = isize::MAX as usize / size_of::<T>();
    let count = rows.checked_mul(cols).filter(|&count| count.max(rows).max(cols) <= most);
    count.ok_or_else(|| Error::Limit(format!("the size of {name}, {rows} by {cols}, overflows")))
}

impl<T> ArrayIn<T> {
    pub(super) fn is_given(&self) -> bool {
        !self.0.is_null()
    }

    pub(super) fn slice(&self, name: &str, len: usize) -> Outcome<&[T]> {
        if entries::<T>(name, len, 1)? == 0 {
            return Ok(&[]);
        }
        if self.0.is_null() {
            return Err(Failure::null(name));
        }
        // SAFETY: the caller promises `len` entries, and their size fits an `isize`.
        Ok(unsafe { std::slice::from_raw_parts(self.0, len) })
    }
}

impl ArrayIn<f64> {
    pub(super) fn vector(&self, name: &str, len: usize) -> Outcome<ArrayView1<'_, f64>> {
        Ok(self.slice(name, len)?.into())
    }

    pub(super) fn matrix(
        &self,
        name: &str,
        rows: usize,
        cols: usize,
    ) -> Outcome<ArrayView2<'_, f64>> {
        let data = self.slice(name, entries::<f64>(name, rows, cols)?)?;
        Ok(ArrayView2::from_shape((rows, cols).f(), data).expect("the size was checked"))
    }
}

impl ArrayIn<*const mrep_polytope> {
    pub(super) fn polytopes(&self, name: &str, count: usize) -> Outcome<Vec<&Polytope>> {
        let handles = self.slice(name, count)?;
        let mut sets = memory::with_capacity(count, name)?;
        for (index, handle) in handles.iter().enumerate() {
            // SAFETY: the caller promises that each entry is NULL or a live handle.
            let set = unsafe { handle.as_ref() };
            sets.push(&set.ok_or_else(|| Failure::null(&format!("{name}[{index}]")))?.0);
        }
        Ok(sets)
    }
}

/// A checked output array, or none if the caller skips it.
pub(super) struct Destination<T> {
    start: *mut T,
    len: usize,
}

impl<T> ArrayOut<T> {
    pub(super) fn required(&self, name: &str, rows: usize, cols: usize) -> Outcome<Destination<T>> {
        let destination = self.optional(name, rows, cols)?;
        if self.0.is_null() && destination.len > 0 {
            return Err(Failure::null(name));
        }
        Ok(destination)
    }

    pub(super) fn optional(&self, name: &str, rows: usize, cols: usize) -> Outcome<Destination<T>> {
        Ok(Destination { start: self.0, len: entries::<T>(name, rows, cols)? })
    }

    pub(super) fn is_wanted(&self) -> bool {
        !self.0.is_null()
    }
}

impl<T: Copy> Destination<T> {
    pub fn store<'a>(self, values: impl IntoIterator<Item = &'a T>)
    where
        T: 'a,
    {
        if !self.start.is_null() {
            for (index, &value) in values.into_iter().take(self.len).enumerate() {
                // SAFETY: the caller promises `len` writable entries.
                unsafe { self.start.add(index).write(value) };
            }
        }
    }

    /// Stores a column-major matrix.
    pub fn store_matrix(self, matrix: &Array2<T>) {
        self.store(matrix.t().as_slice().expect("results are column-major"));
    }
}

impl Destination<f64> {
    /// Lets `write` fill a required matrix directly. No input may be borrowed any more.
    pub fn write_in_place(
        self,
        rows: usize,
        cols: usize,
        write: impl FnOnce(ArrayViewMut2<f64>) -> Result<()>,
    ) -> Result<()> {
        if self.len == 0 {
            return Ok(());
        }
        // SAFETY: the caller promises `len` writable entries, which this initialises first.
        let entries = unsafe {
            self.start.write_bytes(0, self.len);
            std::slice::from_raw_parts_mut(self.start, self.len)
        };
        write(ArrayViewMut2::from_shape((rows, cols).f(), entries).expect("the size was checked"))
    }
}

/// A place for a handle that the caller will own.
pub(super) type Slot<'a, T> = Option<&'a mut MaybeUninit<Option<repr_c::Box<T>>>>;

/// A required place for one result. cbindgen can't read safer-ffi's `Out`, so it arrives as a reference.
pub(super) fn place<'a, T>(
    name: &str,
    place: Option<&'a mut MaybeUninit<T>>,
) -> Outcome<Out<'a, T>> {
    place.map(Out::from).ok_or_else(|| Failure::null(name))
}

pub(super) fn polytope<'a>(name: &str, handle: Option<&'a mrep_polytope>) -> Outcome<&'a Polytope> {
    handle.map(|handle| &handle.0).ok_or_else(|| Failure::null(name))
}

pub(super) fn polyhedron<'a>(
    name: &str,
    handle: Option<&'a mrep_polyhedron>,
) -> Outcome<&'a Polyhedron> {
    handle.map(|handle| &handle.0).ok_or_else(|| Failure::null(name))
}

/// Any other handle that must be given.
pub(super) fn required<'a, T>(name: &str, handle: Option<&'a T>) -> Outcome<&'a T> {
    handle.ok_or_else(|| Failure::null(name))
}

/// Runs the body of a function that makes a handle. The out-handle is NULL unless it succeeds.
pub(super) fn make_handle<T>(out: Slot<T>, make: impl FnOnce() -> Outcome<T>) -> mrep_status {
    guard(|| {
        let out = place("out", out)?.write(None);
        *out = Some(Box::new(make()?).into());
        Ok(())
    })
}

pub(super) fn make_polytope(
    out: Slot<mrep_polytope>,
    make: impl FnOnce() -> Outcome<Polytope>,
) -> mrep_status {
    make_handle(out, || make().map(mrep_polytope))
}

pub(super) fn make_polyhedron(
    out: Slot<mrep_polyhedron>,
    make: impl FnOnce() -> Outcome<Polyhedron>,
) -> mrep_status {
    make_handle(out, || make().map(mrep_polyhedron))
}

/// Runs the body of a function that makes matrices. A slot with a name is required, and the others
/// may be skipped. The out-handles are all NULL unless it succeeds.
pub(super) fn make_matrices<const N: usize>(
    slots: [(Option<&str>, Slot<mrep_matrix>); N],
    make: impl FnOnce() -> Outcome<[Array2<f64>; N]>,
) -> mrep_status {
    guard(|| {
        let missing = slots.iter().find_map(|(name, slot)| name.filter(|_| slot.is_none()));
        let slots = MatrixSlots::cleared(slots.map(|(_, slot)| slot));
        missing.map_or(Ok(()), |name| Err(Failure::null(name)))?;
        slots.fill(make()?)
    })
}

/// Places for matrices that may be skipped, and hold NULL until they are filled.
pub(super) struct MatrixSlots<'a, const N: usize>(
    [Option<&'a mut Option<repr_c::Box<mrep_matrix>>>; N],
);

impl<'a, const N: usize> MatrixSlots<'a, N> {
    pub fn cleared(slots: [Slot<'a, mrep_matrix>; N]) -> Self {
        Self(slots.map(|slot| slot.map(|slot| Out::from(slot).write(None))))
    }

    pub fn fill(self, matrices: [Array2<f64>; N]) -> Outcome<()> {
        let matrices: Result<Vec<_>> = matrices.into_iter().map(mrep_matrix::new).collect();
        for (slot, matrix) in self.0.into_iter().zip(matrices?) {
            if let Some(slot) = slot {
                *slot = Some(Box::new(matrix).into());
            }
        }
        Ok(())
    }
}

impl Destination<*mut mrep_polytope> {
    /// Writes NULL to every entry.
    pub fn clear(&self) {
        let null = std::ptr::null_mut();
        Self { ..*self }.store(std::iter::repeat(&null));
    }

    /// Hands the caller a set for each entry.
    pub fn hand_over(self, sets: Vec<Polytope>) {
        let sets = sets.into_iter().take(if self.start.is_null() { 0 } else { self.len });
        let handles: Vec<_> = sets.map(|set| Box::into_raw(Box::new(mrep_polytope(set)))).collect();
        self.store(&handles);
    }
}
