//! The machine's graphics cards, as the kernel lists them. Reading these files wakes no card.

use std::fs;
use std::path::{Path, PathBuf};

pub const AMD: u32 = 0x1002;
pub const INTEL: u32 = 0x8086;
pub const NVIDIA: u32 = 0x10de;

/// How the PCI class of every display controller starts.
const DISPLAY_CLASS: &str = "0x03";

/// A card on the PCI bus that can render.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Card {
    /// Its place on the bus, such as `0000:01:00.0`.
    pub address: String,
    pub vendor: u32,
    pub device: u32,
    /// The device numbers of its files in `/dev/dri`.
    pub nodes: Vec<u64>,
    /// Whether the firmware has used it to start the machine.
    pub is_boot_card: bool,
    pub has_monitor: bool,
    pub is_asleep: bool,
}

/// The cards in the order of their addresses. `sysfs` is where that file system is mounted.
pub fn list(sysfs: &Path) -> Vec<Card> {
    let mut cards: Vec<Card> =
        entries(&sysfs.join("bus/pci/devices")).filter_map(|it| read_card(&it)).collect();
    cards.sort_by(|one, other| one.address.cmp(&other.address));
    cards
}

/// Whether there is anything to render with, also where that is not on a PCI bus.
pub fn has_render_node() -> bool {
    entries(Path::new("/dev/dri")).any(|path| is_render_node(&path))
}

fn read_card(folder: &Path) -> Option<Card> {
    if !read(folder, "class").starts_with(DISPLAY_CLASS) {
        return None;
    }
    let nodes: Vec<PathBuf> = entries(&folder.join("drm")).collect();
    // NVIDIA's own driver renders without such a node. A card that belongs to a virtual machine has neither.
    let has_nvidia_driver =
        fs::read_link(folder.join("driver")).is_ok_and(|driver| driver.ends_with("nvidia"));
    if !has_nvidia_driver && !nodes.iter().any(|node| is_render_node(node)) {
        return None;
    }
    let id = |name| u32::from_str_radix(read(folder, name).strip_prefix("0x")?, 16).ok();
    let mut connectors = nodes.iter().flat_map(|node| entries(node));
    Some(Card {
        address: folder.file_name()?.to_str()?.into(),
        vendor: id("vendor")?,
        device: id("device")?,
        nodes: nodes.iter().filter_map(|node| device_number(node)).collect(),
        is_boot_card: read(folder, "boot_vga") == "1",
        has_monitor: connectors.any(|connector| read(&connector, "enabled") == "enabled"),
        is_asleep: read(folder, "power/runtime_status") == "suspended",
    })
}

fn is_render_node(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"renderD"))
}

fn device_number(node: &Path) -> Option<u64> {
    let text = read(node, "dev");
    let (major, minor) = text.split_once(':')?;
    Some(rustix::fs::makedev(major.parse().ok()?, minor.parse().ok()?))
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

/// A file that cannot be read counts as empty.
fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap_or_default().trim().into()
}
