//! The objects that a screen reader sees. The numbers of roles and states are AT-SPI's.

use std::collections::{HashMap, VecDeque};

use zbus::zvariant::{ObjectPath, OwnedObjectPath};

use super::text::Text;
use crate::emulator::Size;

const PATH_PREFIX: &str = "/org/a11y/atspi/accessible/";
pub const ROOT_PATH: &str = "/org/a11y/atspi/accessible/root";
const NULL_PATH: &str = "/org/a11y/atspi/null";

/// A reader gets to an event a while after it was sent, and compares the new focus with the old. So this many
/// objects still answer after they have left the tree.
const MAX_RETIRED: usize = 64;

/// How one object names another: by its connection and its path.
pub type Reference = (String, OwnedObjectPath);

pub fn null_reference() -> Reference {
    (String::new(), ObjectPath::from_static_str_unchecked(NULL_PATH).into())
}

/// Names an object. No name is used twice, since a reader caches what it knows of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u64);

impl NodeId {
    pub const ROOT: Self = Self(0);

    pub fn from_path(path: &str) -> Option<Self> {
        match path.strip_prefix(PATH_PREFIX)? {
            "root" => Some(Self::ROOT),
            number => number.parse().ok().map(Self),
        }
    }

    pub fn number(self) -> u64 {
        self.0
    }

    pub fn path(self) -> OwnedObjectPath {
        let path = if self == Self::ROOT { ROOT_PATH.into() } else { format!("{PATH_PREFIX}{}", self.0) };
        ObjectPath::from_string_unchecked(path).into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Alert = 2,
    Dialog = 16,
    Frame = 23,
    Menu = 33,
    MenuItem = 35,
    ListItem = 32,
    Panel = 39,
    Terminal = 60,
    Application = 75,
    Entry = 79,
    Notification = 101,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Alert => "alert",
            Self::Dialog => "dialog",
            Self::Frame => "frame",
            Self::Menu => "menu",
            Self::MenuItem => "menu item",
            Self::ListItem => "list item",
            Self::Panel => "panel",
            Self::Terminal => "terminal",
            Self::Application => "application",
            Self::Entry => "entry",
            Self::Notification => "notification",
        }
    }

    fn states(self) -> States {
        let own = match self {
            Self::Application | Self::Panel | Self::Notification => States::empty(),
            Self::Frame => States::RESIZABLE,
            Self::Alert | Self::Dialog => States::FOCUSABLE | States::MODAL,
            Self::Menu => States::FOCUSABLE,
            Self::MenuItem | Self::ListItem => States::FOCUSABLE | States::SELECTABLE | States::SELECTED,
            Self::Terminal => States::FOCUSABLE | States::EDITABLE | States::MULTI_LINE,
            Self::Entry => States::FOCUSABLE | States::EDITABLE | States::SINGLE_LINE,
        };
        own | States::ENABLED | States::SENSITIVE | States::SHOWING | States::VISIBLE
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct States: u32 {
        const ACTIVE = 1 << 1;
        const EDITABLE = 1 << 7;
        const ENABLED = 1 << 8;
        const FOCUSABLE = 1 << 11;
        const FOCUSED = 1 << 12;
        const MODAL = 1 << 16;
        const MULTI_LINE = 1 << 17;
        const RESIZABLE = 1 << 21;
        const SELECTABLE = 1 << 22;
        const SELECTED = 1 << 23;
        const SENSITIVE = 1 << 24;
        const SHOWING = 1 << 25;
        const SINGLE_LINE = 1 << 26;
        const VISIBLE = 1 << 30;
    }
}

/// Pixels, as AT-SPI passes them: across, down, width and height.
pub type Rect = (i32, i32, i32, i32);

/// A rectangle of cells. The corner is a column and a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cells {
    pub corner: (i32, i32),
    pub size: Size,
}

/// Where a window and its cells are, in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Placement {
    /// Wayland does not tell a window where it is, and there this is zero.
    pub on_screen: (i32, i32),
    pub size: (i32, i32),
    pub first_cell: (i32, i32),
    pub cell_size: (i32, i32),
}

impl Placement {
    /// A rectangle of cells, in pixels from the window's corner.
    pub fn rect(&self, cells: Cells) -> Rect {
        let (width, height) = self.cell_size;
        let count = |cells: usize| i32::try_from(cells).unwrap_or(i32::MAX);
        (
            self.first_cell.0.saturating_add(cells.corner.0.saturating_mul(width)),
            self.first_cell.1.saturating_add(cells.corner.1.saturating_mul(height)),
            count(cells.size.cols).saturating_mul(width),
            count(cells.size.rows).saturating_mul(height),
        )
    }
}

/// One object.
pub struct Node {
    pub role: Role,
    pub name: String,
    pub description: String,
    pub states: States,
    pub parent: NodeId,
    pub children: Vec<NodeId>,
    /// An object that has none takes up its whole window.
    pub cells: Option<Cells>,
    /// Only a frame has one.
    pub placement: Option<Placement>,
    pub text: Option<Text>,
    /// The index of a menu's or a list's entry, and how many there are.
    pub position: Option<(usize, usize)>,
}

impl Node {
    pub fn new(role: Role, name: &str) -> Self {
        Self {
            role,
            name: for_bus(name),
            description: String::new(),
            states: role.states(),
            parent: NodeId::ROOT,
            children: Vec::new(),
            cells: None,
            placement: None,
            text: None,
            position: None,
        }
    }
}

/// A bus drops the connection that sends it a NUL.
pub fn for_bus(text: &str) -> String {
    text.replace('\0', " ")
}

/// All the objects of a process.
pub struct Tree {
    bus_name: String,
    /// The root's parent.
    pub desktop: Reference,
    /// The registry numbers the applications.
    pub application_id: i32,
    nodes: HashMap<NodeId, Node>,
    retired: VecDeque<NodeId>,
    last_id: NodeId,
}

impl Tree {
    pub fn new(bus_name: String) -> Self {
        Self {
            bus_name,
            desktop: null_reference(),
            application_id: 0,
            nodes: HashMap::from([(NodeId::ROOT, Node::new(Role::Application, "Keycap"))]),
            retired: VecDeque::new(),
            last_id: NodeId::ROOT,
        }
    }

    pub fn get(&self, id: NodeId) -> Option<&Node> {
        self.nodes.get(&id)
    }

    pub fn get_mut(&mut self, id: NodeId) -> Option<&mut Node> {
        self.nodes.get_mut(&id)
    }

    pub fn reference(&self, id: NodeId) -> Reference {
        (self.bus_name.clone(), id.path())
    }

    pub fn index_in_parent(&self, id: NodeId) -> Option<usize> {
        self.get(self.get(id)?.parent)?.children.iter().position(|&child| child == id)
    }

    /// The placement of the window that an object is in.
    pub fn placement(&self, mut id: NodeId) -> Option<Placement> {
        while id != NodeId::ROOT {
            let node = self.get(id)?;
            if node.placement.is_some() {
                return node.placement;
            }
            id = node.parent;
        }
        None
    }

    pub fn add(&mut self, parent: NodeId, node: Node) -> NodeId {
        let id = NodeId(self.last_id.0 + 1);
        self.last_id = id;
        self.nodes.insert(id, Node { parent, ..node });
        if let Some(parent) = self.get_mut(parent) {
            parent.children.push(id);
        }
        id
    }

    /// Takes an object out of the tree, with all that is under it.
    pub fn retire(&mut self, id: NodeId) {
        let Some(node) = self.get_mut(id) else { return };
        node.states.remove(States::SHOWING | States::VISIBLE | States::FOCUSED | States::ACTIVE);
        let parent = node.parent;
        for child in node.children.clone() {
            self.retire(child);
        }
        if let Some(parent) = self.get_mut(parent) {
            parent.children.retain(|&child| child != id);
        }
        self.retired.push_back(id);
        if self.retired.len() > MAX_RETIRED
            && let Some(oldest) = self.retired.pop_front()
        {
            self.nodes.remove(&oldest);
        }
    }
}
