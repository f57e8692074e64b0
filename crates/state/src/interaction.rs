//! What the visitor is pointing at or has opened. It is no part of the scenario.

use twinveil_engine::network::Edge;

use crate::plane::Point;

#[derive(Clone, Debug, Default)]
pub struct Interaction {
    /// The node being inspected.
    pub selected: Option<usize>,
    pub network: Pointer,
    pub editor: Editor,
    pub plot_hover: Option<Point>,
    pub whole_run: bool,
    pub comparing: bool,
    pub drawer_open: bool,
    /// The ε slider is being dragged, which Undo takes back as one step.
    pub choosing_epsilon: bool,
}

impl Interaction {
    /// Forgets what pointed into a network that has since changed.
    pub fn forget_network(&mut self) {
        (self.editor.from, self.editor.report, self.network.hover) = (None, None, None);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Node(usize),
    /// With the end nearer to the pointer first.
    Link(Edge),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Pointer {
    pub hover: Option<Target>,
    /// What was pressed, and where.
    pub press: Option<(Option<Target>, Point)>,
    pub dragging: bool,
}

/// In the order of the buttons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Node,
    Link,
    Remove,
    Cut,
}

#[derive(Clone, Debug, Default)]
pub struct Editor {
    pub open: bool,
    pub tool: Tool,
    /// The first end of a link being made.
    pub from: Option<usize>,
    /// What the last action did, shown in place of the tool's hint.
    pub report: Option<String>,
}
