//! The final MSD over two settings.

use serde_json::json;
use twinveil_engine::Scenario;

use super::{Level, Records};

/// A grid of tiles, coloured by their MSD.
pub struct HeatMap {
    /// The setting that varies along a row.
    pub x_label: &'static str,
    /// The setting that varies down a column.
    pub y_label: &'static str,
    /// Each column's label, from the left.
    pub columns: Vec<String>,
    /// Each row's label and tiles, from the top.
    pub rows: Vec<(String, Vec<Tile>)>,
    /// What a dot on a tile means.
    pub dot_label: String,
}

/// One pair of settings.
pub struct Tile {
    /// Its final MSD.
    pub level: Level,
    /// Whether [`HeatMap::dot_label`] is true of it.
    pub dotted: bool,
    /// What was run, and what a click opens.
    pub scenario: Scenario,
}

impl HeatMap {
    pub(super) fn records(&self) -> Records {
        let (x, y, dot) = (self.x_label, self.y_label, self.dot_label.as_str());
        let mut records = Records::new(&[y, x, "msd_db", "diverged", dot, "scenario"]);
        for (row, tiles) in &self.rows {
            let tiles = self.columns.iter().zip(tiles);
            for (column, tile) in tiles.filter(|(_, tile)| tile.level != Level::Pending) {
                records.push([
                    json!(row),
                    json!(column),
                    json!(tile.level.db()),
                    json!(tile.level == Level::Diverged),
                    json!(tile.dotted),
                    Records::scenario(&tile.scenario),
                ]);
            }
        }
        records
    }
}
