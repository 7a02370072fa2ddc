use glam::Vec2;
use orograph_draw::Rect;

/// The parts of the picture that are taken, binned on a coarse grid.
pub struct Occupancy {
    cell_px: f32,
    columns: usize,
    rows: usize,
    cells: Vec<Vec<Rect>>,
}

impl Occupancy {
    pub fn new(frame: Rect, cell_px: f32) -> Self {
        let [columns, rows] = frame.size().to_array().map(|length| (length / cell_px) as usize + 1);
        Self { cell_px, columns, rows, cells: vec![Vec::new(); columns * rows] }
    }

    fn cells_under(&self, rect: &Rect) -> impl Iterator<Item = usize> + use<> {
        let cell = |at: Vec2| {
            (
                ((at.x / self.cell_px) as usize).min(self.columns - 1),
                ((at.y / self.cell_px) as usize).min(self.rows - 1),
            )
        };
        let ((left, top), (right, bottom), columns) = (cell(rect.min), cell(rect.max), self.columns);
        (top..=bottom).flat_map(move |row| row * columns + left..=row * columns + right)
    }

    pub fn insert(&mut self, rect: Rect) {
        self.cells_under(&rect).for_each(|cell| self.cells[cell].push(rect));
    }

    /// How many of its rectangles overlap one.
    pub fn count_under(&self, rect: &Rect) -> usize {
        // One that spans cells counts in the first that the two share, so that the count does not depend on the grid.
        let is_first = |cell: usize, taken: &Rect| {
            self.cells_under(&Rect::at(taken.min.max(rect.min), Vec2::ZERO)).eq([cell])
        };
        let count = |cell: usize| {
            self.cells[cell].iter().filter(|taken| taken.overlaps(rect) && is_first(cell, taken)).count()
        };
        self.cells_under(rect).map(count).sum()
    }

    pub fn is_free(&self, rect: &Rect) -> bool {
        !self.cells_under(rect).flat_map(|cell| &self.cells[cell]).any(|taken| taken.overlaps(rect))
    }
}
