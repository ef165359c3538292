//! Lower bounds on the costs between a few nodes, by kind of problem.
//!
//! A node comes as its [`Key`], and four of them as [`Nodes`].

use core::array::from_fn;

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x16, i32x4, i32x16, u32x16};

use crate::Problem;

/// No arc counts as dearer than this, so that the kernel's sums stay within 32 bits.
pub(super) const DEAREST: i32 = 1 << 27;

/// Two `f32` coordinates, or a node's share of an index as an arc's tail and as its head.
pub(super) type Key = [i32; 2];

/// The two halves of four nodes' keys.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Nodes {
    pub x: [i32; 4],
    pub y: [i32; 4],
}

impl Nodes {
    #[inline(always)]
    pub fn key(&self, index: usize) -> Key {
        [self.x[index], self.y[index]]
    }
}

#[inline(always)]
pub(super) fn capped(cost: u32) -> i32 {
    cost.min(DEAREST as u32) as i32
}

/// The same four values in every row.
#[inline(always)]
pub(super) fn across<S: Simd>(simd: S, values: &[i32; 4]) -> i32x16<S> {
    i32x16::block_splat(i32x4::load_array_ref(simd, values))
}

/// One value in each row.
#[inline(always)]
pub(super) fn down<S: Simd>(simd: S, values: &[i32; 4]) -> i32x16<S> {
    i32x16::from_fn(simd, |lane| values[lane / 4])
}

pub(super) trait Tiles: Copy {
    const SYMMETRIC: bool = true;
    /// Whether keys are indices, whose halves a mirrored route must swap.
    const DIRECTED: bool = true;

    fn arc(self, from: Key, to: Key) -> i32;

    /// From one node to four.
    #[inline(always)]
    fn fan<S: Simd>(self, simd: S, from: Key, to: &Nodes) -> i32x4<S> {
        i32x4::from_fn(simd, |lane| self.arc(from, to.key(lane)))
    }

    /// From each row's node to each column's.
    fn outward<S: Simd>(self, simd: S, rows: &Nodes, columns: &Nodes) -> i32x16<S>;

    /// From each column's node to each row's.
    #[inline(always)]
    fn inward<S: Simd>(self, simd: S, rows: &Nodes, columns: &Nodes) -> i32x16<S> {
        self.outward(simd, rows, columns)
    }

    /// One lane of [`inward`](Self::inward), in all lanes.
    #[inline(always)]
    fn one_inward<S: Simd>(self, simd: S, row: Key, columns: &Nodes, column: usize) -> i32x16<S> {
        i32x16::splat(simd, self.arc(columns.key(column), row))
    }
}

/// Straight lines in `f32`. The offset does the rounding, less the most that `f32` can be off by.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub offset: f32,
}

impl Tiles for Plane {
    const DIRECTED: bool = false;

    #[inline(always)]
    fn arc(self, from: Key, to: Key) -> i32 {
        let [dx, dy] = [0, 1].map(|axis| f32::from_bits(from[axis] as u32) - f32::from_bits(to[axis] as u32));
        #[cfg(feature = "std")]
        let length = (dx * dx + dy * dy).sqrt();
        #[cfg(not(feature = "std"))]
        let length = libm::sqrtf(dx * dx + dy * dy);
        (length + self.offset) as i32
    }

    #[inline(always)]
    fn fan<S: Simd>(self, simd: S, from: Key, to: &Nodes) -> i32x4<S> {
        let [x, y] = from.map(|half| f32::from_bits(half as u32));
        let dx = i32x4::load_array_ref(simd, &to.x).bitcast::<f32x4<S>>() - x;
        let dy = i32x4::load_array_ref(simd, &to.y).bitcast::<f32x4<S>>() - y;
        (dx.mul_add(dx, dy * dy).sqrt() + self.offset).to_int()
    }

    #[inline(always)]
    fn outward<S: Simd>(self, simd: S, rows: &Nodes, columns: &Nodes) -> i32x16<S> {
        let dx = down(simd, &rows.x).bitcast::<f32x16<S>>() - across(simd, &columns.x).bitcast::<f32x16<S>>();
        let dy = down(simd, &rows.y).bitcast::<f32x16<S>>() - across(simd, &columns.y).bitcast::<f32x16<S>>();
        (dx.mul_add(dx, dy * dy).sqrt() + self.offset).to_int()
    }

    #[inline(always)]
    fn one_inward<S: Simd>(self, simd: S, row: Key, columns: &Nodes, column: usize) -> i32x16<S> {
        i32x16::splat(simd, self.fan(simd, row, columns)[column])
    }
}

#[derive(Clone, Copy)]
pub(super) struct Matrix<'m, const SYMMETRIC: bool>(pub &'m [u32]);

impl<const SYMMETRIC: bool> Matrix<'_, SYMMETRIC> {
    #[inline(always)]
    fn gather<S: Simd>(self, simd: S, rows: &[i32; 4], columns: &[i32; 4]) -> i32x16<S> {
        // With the largest column checked, the compiler checks no other.
        let columns: [usize; 4] = from_fn(|column| columns[column] as u32 as usize);
        let last = columns[0].max(columns[1]).max(columns[2].max(columns[3]));
        let row = |row: usize| &self.0[rows[row] as u32 as usize..][..last + 1];
        let rows = [row(0), row(1), row(2), row(3)];
        u32x16::from_fn(simd, |lane| rows[lane / 4][columns[lane % 4]]).min(DEAREST as u32).bitcast()
    }
}

impl<const SYMMETRIC: bool> Tiles for Matrix<'_, SYMMETRIC> {
    const SYMMETRIC: bool = SYMMETRIC;

    #[inline(always)]
    fn arc(self, [from, _]: Key, [_, to]: Key) -> i32 {
        capped(self.0[(from + to) as u32 as usize])
    }

    #[inline(always)]
    fn outward<S: Simd>(self, simd: S, rows: &Nodes, columns: &Nodes) -> i32x16<S> {
        self.gather(simd, &rows.x, &columns.y)
    }

    #[inline(always)]
    fn inward<S: Simd>(self, simd: S, rows: &Nodes, columns: &Nodes) -> i32x16<S> {
        if SYMMETRIC { self.outward(simd, rows, columns) } else { self.gather(simd, &rows.y, &columns.x) }
    }
}

/// Any other metric, one arc at a time.
impl Tiles for &Problem<'_> {
    #[inline(never)]
    fn arc(self, [from, _]: Key, [_, to]: Key) -> i32 {
        capped(self.cost(from as u32, to as u32))
    }

    #[inline(always)]
    fn outward<S: Simd>(self, simd: S, rows: &Nodes, columns: &Nodes) -> i32x16<S> {
        i32x16::load_array(simd, computed(self, rows, columns))
    }
}

#[inline(never)]
fn computed(problem: &Problem<'_>, rows: &Nodes, columns: &Nodes) -> [i32; 16] {
    from_fn(|lane| problem.arc(rows.key(lane / 4), columns.key(lane % 4)))
}
