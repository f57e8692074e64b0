//! The final MSD over two settings.

use serde_json::json;
use twinveil_engine::Scenario;

use super::{Level, Records};

pub struct HeatMap {
    pub x_label: &'static str,
    pub y_label: &'static str,
    pub columns: Vec<String>,
    /// Each row's label and tiles, from the top.
    pub rows: Vec<(String, Vec<Tile>)>,
    /// What a dot on a tile means.
    pub dot_label: String,
}

pub struct Tile {
    pub level: Level,
    pub dotted: bool,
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
