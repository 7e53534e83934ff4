//! How many rows of a matrix use each column, which tells the newest columns of a loop from the older.

use crate::kernel::grid::Grid;
use crate::kernel::vectorized;

/// The number of rows that use each column, and for each row the least of those of its columns.
#[derive(Clone)]
pub(super) struct Uses {
    pub columns: Vec<i32>,
    pub rarest: Vec<i32>,
}

impl Uses {
    pub fn of(matrix: &Grid) -> Self {
        let (count, mut columns) = (matrix.rows() as i32, vec![0i32; matrix.columns()]);
        let mut rarest = vec![0; matrix.rows()];
        vectorized(
            #[inline(always)]
            || {
                for i in 0..matrix.rows() {
                    let entries = columns.iter_mut().zip(matrix.row(i));
                    entries.for_each(|(uses, &x)| *uses += i32::from(x != 0.0));
                }
                for (i, rarest) in rarest.iter_mut().enumerate() {
                    let entries = columns.iter().zip(matrix.row(i));
                    let own = entries.map(|(&uses, &x)| if x != 0.0 { uses } else { count });
                    *rarest = own.fold(count, i32::min);
                }
            },
        );
        Self { columns, rarest }
    }
}
