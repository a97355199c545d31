//! Answering a screen reader's calls from the tree.

use std::collections::HashMap;

use serde::Serialize;
use zbus::Message;
use zbus::zvariant::{DynamicDeserialize, DynamicType, OwnedValue, Value};

use super::events::number;
use super::text_calls;
use super::tree::{Node, NodeId, Placement, Rect, Reference, Role, States, Tree, null_reference};

const ACCESSIBLE: &str = "org.a11y.atspi.Accessible";
const APPLICATION: &str = "org.a11y.atspi.Application";
const CACHE: &str = "org.a11y.atspi.Cache";
const COMPONENT: &str = "org.a11y.atspi.Component";
const TEXT: &str = "org.a11y.atspi.Text";
const PEER: &str = "org.freedesktop.DBus.Peer";
const PROPERTIES: &str = "org.freedesktop.DBus.Properties";

const FROM_SCREEN: u32 = 0;
const FROM_PARENT: u32 = 2;
const WIDGET_LAYER: u32 = 3;
const WINDOW_LAYER: u32 = 7;

/// What a reader may have in bulk of each object. Keycap lists none, and is asked for what is needed.
type CacheItem = (Reference, Reference, Reference, i32, i32, Vec<String>, String, u32, String, Vec<u32>);

/// Why a call gets an error for its answer.
#[derive(Debug, thiserror::Error)]
pub enum CallError {
    #[error("there is no such object")]
    UnknownObject,
    #[error("the object has no such method")]
    UnknownMethod,
    #[error("the object has no such property")]
    UnknownProperty,
    #[error("the arguments are not valid")]
    InvalidArgs,
    #[error(transparent)]
    Failed(#[from] zbus::Error),
}

impl CallError {
    fn name(&self) -> &'static str {
        match self {
            Self::UnknownObject => "org.freedesktop.DBus.Error.UnknownObject",
            Self::UnknownMethod => "org.freedesktop.DBus.Error.UnknownMethod",
            Self::UnknownProperty => "org.freedesktop.DBus.Error.UnknownProperty",
            Self::InvalidArgs => "org.freedesktop.DBus.Error.InvalidArgs",
            Self::Failed(_) => "org.freedesktop.DBus.Error.Failed",
        }
    }
}

pub type Answer = Result<Message, CallError>;

/// A call, and the object that it is for.
pub struct Call<'a> {
    message: &'a Message,
    pub method: &'a str,
    tree: &'a Tree,
    id: NodeId,
    pub node: &'a Node,
}

pub fn answer(tree: &mut Tree, message: &Message) -> zbus::Result<Message> {
    dispatch(tree, message)
        .or_else(|error| Message::error(&message.header(), error.name())?.build(&(error.to_string(),)))
}

fn reply(call: &Message, body: &(impl Serialize + DynamicType)) -> Answer {
    Ok(Message::method_return(&call.header())?.build(body)?)
}

fn args<T: for<'a> DynamicDeserialize<'a>>(call: &Message) -> Result<T, CallError> {
    call.body().deserialize().map_err(|_| CallError::InvalidArgs)
}

fn dispatch(tree: &mut Tree, message: &Message) -> Answer {
    let header = message.header();
    let interface = header.interface().map_or("", |name| name.as_str());
    let method = header.member().map_or("", |name| name.as_str());
    match (interface, method) {
        (PEER, "Ping") => return reply(message, &()),
        (CACHE, "GetItems") => return reply(message, &Vec::<CacheItem>::new()),
        (PROPERTIES, "Set") => return set_property(tree, message),
        _ => {}
    }
    let id = header.path().and_then(|path| NodeId::from_path(path)).ok_or(CallError::UnknownObject)?;
    let node = tree.get(id).ok_or(CallError::UnknownObject)?;
    let call = Call { message, method, tree, id, node };
    match (interface, &node.text) {
        (PROPERTIES, _) => call.get_properties(),
        (ACCESSIBLE, _) => call.accessible(),
        (APPLICATION, _) => call.application(),
        (COMPONENT, _) => call.component(),
        (TEXT, Some(text)) => text_calls::answer(&call, text),
        _ => Err(CallError::UnknownMethod),
    }
}

fn set_property(tree: &mut Tree, message: &Message) -> Answer {
    let (interface, name, value): (String, String, OwnedValue) = args(message)?;
    if interface != APPLICATION || name != "Id" {
        return Err(CallError::UnknownProperty);
    }
    tree.application_id = value.downcast_ref().map_err(|_| CallError::InvalidArgs)?;
    reply(message, &())
}

fn contains((left, top, width, height): Rect, x: i32, y: i32) -> bool {
    (left..left.saturating_add(width)).contains(&x) && (top..top.saturating_add(height)).contains(&y)
}

impl Call<'_> {
    pub fn reply(&self, body: &(impl Serialize + DynamicType)) -> Answer {
        reply(self.message, body)
    }

    pub fn args<T: for<'a> DynamicDeserialize<'a>>(&self) -> Result<T, CallError> {
        args(self.message)
    }

    fn get_properties(&self) -> Answer {
        match self.method {
            "GetAll" => self.reply(&self.properties(&self.args::<String>()?)),
            "Get" => {
                let (interface, name): (String, String) = self.args()?;
                self.reply(self.properties(&interface).get(name.as_str()).ok_or(CallError::UnknownProperty)?)
            }
            _ => Err(CallError::UnknownMethod),
        }
    }

    fn properties(&self, interface: &str) -> HashMap<&str, Value<'_>> {
        let node = self.node;
        match (interface, &node.text) {
            (ACCESSIBLE, _) => {
                let (connection, path) = match self.id {
                    NodeId::ROOT => self.tree.desktop.clone(),
                    _ => self.tree.reference(node.parent),
                };
                HashMap::from([
                    ("Name", node.name.as_str().into()),
                    ("Description", node.description.as_str().into()),
                    ("Parent", Value::new((connection, path.into_inner()))),
                    ("ChildCount", number(node.children.len()).into()),
                    ("Locale", "".into()),
                    ("AccessibleId", "".into()),
                    ("HelpText", "".into()),
                ])
            }
            (APPLICATION, _) => HashMap::from([
                ("ToolkitName", "Keycap".into()),
                ("Version", env!("CARGO_PKG_VERSION").into()),
                ("AtspiVersion", "2.1".into()),
                ("Id", self.tree.application_id.into()),
            ]),
            (TEXT, Some(text)) => HashMap::from([
                ("CharacterCount", number(text.char_count()).into()),
                ("CaretOffset", number(text.caret.unwrap_or(0)).into()),
            ]),
            _ => HashMap::new(),
        }
    }

    fn accessible(&self) -> Answer {
        let Self { tree, node, .. } = *self;
        match self.method {
            "GetChildAtIndex" => {
                let child =
                    usize::try_from(self.args::<i32>()?).ok().and_then(|index| node.children.get(index));
                self.reply(&(child.map_or_else(null_reference, |&child| tree.reference(child)),))
            }
            "GetChildren" => {
                self.reply(&node.children.iter().map(|&child| tree.reference(child)).collect::<Vec<_>>())
            }
            "GetIndexInParent" => self.reply(&tree.index_in_parent(self.id).map_or(-1, number)),
            "GetRelationSet" => self.reply(&Vec::<(u32, Vec<Reference>)>::new()),
            "GetRole" => self.reply(&(node.role as u32)),
            "GetRoleName" | "GetLocalizedRoleName" => self.reply(&node.role.name()),
            "GetState" => self.reply(&vec![node.states.bits(), 0]),
            "GetAttributes" => {
                let mut attributes = HashMap::new();
                if let Some((index, count)) = node.position {
                    attributes.insert("posinset", index.saturating_add(1).to_string());
                    attributes.insert("setsize", count.to_string());
                }
                self.reply(&attributes)
            }
            "GetApplication" => self.reply(&(tree.reference(NodeId::ROOT),)),
            "GetInterfaces" => {
                let own = if self.id == NodeId::ROOT { APPLICATION } else { COMPONENT };
                let mut interfaces = vec![ACCESSIBLE, own];
                interfaces.extend(node.text.as_ref().map(|_| TEXT));
                self.reply(&interfaces)
            }
            _ => Err(CallError::UnknownMethod),
        }
    }

    /// An empty address tells a reader to stay on the bus, rather than connect to Keycap directly.
    fn application(&self) -> Answer {
        match self.method {
            "GetLocale" | "GetApplicationBusAddress" => self.reply(&""),
            _ => Err(CallError::UnknownMethod),
        }
    }

    /// The window's placement, moved so that its pixels count from the corner that `coordinates` names.
    pub fn placement(&self, coordinates: u32) -> Placement {
        let window = self.tree.placement(self.id).unwrap_or_default();
        let corner = match (coordinates, self.tree.get(self.node.parent).and_then(|parent| parent.cells)) {
            (FROM_SCREEN, _) => window.on_screen,
            (FROM_PARENT, Some(cells)) => {
                let (left, top, ..) = window.rect(cells);
                (left.saturating_neg(), top.saturating_neg())
            }
            _ => (0, 0),
        };
        let (left, top) = window.first_cell;
        let first_cell = (left.saturating_add(corner.0), top.saturating_add(corner.1));
        Placement { on_screen: corner, first_cell, ..window }
    }

    fn extents(&self, node: &Node, coordinates: u32) -> Rect {
        let placement = self.placement(coordinates);
        let Placement { on_screen: (left, top), size: (width, height), .. } = placement;
        node.cells.map_or((left, top, width, height), |cells| placement.rect(cells))
    }

    fn component(&self) -> Answer {
        match self.method {
            "GetExtents" => self.reply(&(self.extents(self.node, self.args()?),)),
            "GetPosition" => {
                let (left, top, ..) = self.extents(self.node, self.args()?);
                self.reply(&(left, top))
            }
            "GetSize" => {
                let (.., width, height) = self.extents(self.node, FROM_SCREEN);
                self.reply(&(width, height))
            }
            "Contains" => {
                let (x, y, coordinates) = self.args()?;
                self.reply(&contains(self.extents(self.node, coordinates), x, y))
            }
            "GetAccessibleAtPoint" => {
                let (x, y, coordinates) = self.args()?;
                let is_hit = |child: &Node| contains(self.extents(child, coordinates), x, y);
                let hit = self.node.children.iter().rfind(|&&id| self.tree.get(id).is_some_and(is_hit));
                self.reply(&(hit.map_or_else(null_reference, |&child| self.tree.reference(child)),))
            }
            "GetLayer" => {
                self.reply(if self.node.role == Role::Frame { &WINDOW_LAYER } else { &WIDGET_LAYER })
            }
            "GetMDIZOrder" => self.reply(&-1i16),
            "GetAlpha" => self.reply(&1.0f64),
            "GrabFocus" => self.reply(&self.node.states.contains(States::FOCUSED)),
            // Nothing on the bus can move or change what a window shows.
            "ScrollTo" | "ScrollToPoint" | "SetExtents" | "SetPosition" | "SetSize" => self.reply(&false),
            _ => Err(CallError::UnknownMethod),
        }
    }
}
