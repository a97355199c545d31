//! Which card to draw with, and which drivers to leave unloaded. Nothing here touches the machine.

use wgpu::{AdapterInfo, Backend, DeviceType, PowerPreference};

use super::cards::{AMD, Card, INTEL, NVIDIA};

/// With any of these, the user has chosen Vulkan's drivers, and Keycap hides none.
const DRIVER_VARIABLES: [&str; 5] = [
    "VK_DRIVER_FILES",
    "VK_ICD_FILENAMES",
    "VK_ADD_DRIVER_FILES",
    "VK_LOADER_DRIVERS_SELECT",
    "VK_LOADER_DRIVERS_DISABLE",
];

/// Patterns for the files in which each vendor's Vulkan drivers are declared.
const DRIVER_FILES: [(u32, &str); 3] =
    [(AMD, "radeon*,amd*"), (INTEL, "intel*"), (NVIDIA, "nvidia*,nouveau*")];

/// What a display server has said about the card that it draws with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DisplayDevice {
    /// The device number of a file in `/dev/dri`.
    Node(u64),
    /// An X server that runs on NVIDIA's own driver names no such file.
    Nvidia,
}

/// What the user's environment asks for.
#[derive(Debug, Default, Hash)]
pub struct Preferences {
    /// A part of an adapter's name, in lower case.
    name: Option<String>,
    power: PowerPreference,
    /// A card, in any of the forms of `DRI_PRIME`.
    prime: Option<String>,
    /// Whether NVIDIA's `prime-run` or the like has started Keycap.
    offloads_to_nvidia: bool,
    /// The variables that choose among Vulkan's drivers and are set, with their values.
    chosen_drivers: Vec<(&'static str, String)>,
}

impl Preferences {
    pub fn read(variable: impl Fn(&str) -> Option<String>) -> Self {
        let setting =
            |name| variable(name).filter(|value| !value.is_empty()).map(|value| value.to_lowercase());
        Self {
            name: setting("WGPU_ADAPTER_NAME"),
            power: match setting("WGPU_POWER_PREF").as_deref() {
                Some("low") => PowerPreference::LowPower,
                Some("high") => PowerPreference::HighPerformance,
                _ => PowerPreference::None,
            },
            prime: setting("MESA_VK_DEVICE_SELECT").or(setting("DRI_PRIME")),
            offloads_to_nvidia: setting("__NV_PRIME_RENDER_OFFLOAD").is_some_and(|value| value != "0"),
            chosen_drivers: DRIVER_VARIABLES
                .into_iter()
                .filter_map(|name| Some((name, variable(name)?)))
                .collect(),
        }
    }
}

/// How good a choice an adapter is. The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Named,
    OfPreferredPower,
    /// OpenGL, where loading Vulkan would wake another card.
    SparingGl,
    OfChosenCard,
    /// OpenGL takes the display's card by itself. An older card has no other driver.
    HardwareGl,
    OtherIntegrated,
    Other,
    SoftwareVulkan,
    SoftwareGl,
}

/// How to choose among the adapters of one machine.
#[derive(Debug)]
pub struct Plan {
    /// This is `None` where nothing says which card is best.
    pub card: Option<Card>,
    /// Patterns for the Vulkan drivers that are not to be loaded, since loading one wakes its card.
    pub hidden_drivers: Option<String>,
    pub name: Option<String>,
    power: PowerPreference,
    prefers_gl: bool,
    has_hardware: bool,
}

impl Plan {
    pub fn new(
        cards: &[Card],
        has_render_node: bool,
        display: Option<DisplayDevice>,
        preferences: Preferences,
    ) -> Self {
        let shown_on = display_card(cards, display);
        let card = requested_card(cards, shown_on, &preferences).or(shown_on);
        let mut plan = Self {
            card: card.cloned(),
            hidden_drivers: None,
            name: preferences.name,
            power: preferences.power,
            prefers_gl: false,
            has_hardware: has_render_node || !cards.is_empty(),
        };
        // Only a card's driver knows its name, and whether it is a discrete one.
        let needs_every_driver = plan.name.is_some() || plan.power == PowerPreference::HighPerformance;
        if let Some(card) = card
            && !needs_every_driver
            && preferences.chosen_drivers.is_empty()
        {
            plan.spare_others(cards, card, shown_on == Some(card));
        }
        plan
    }

    fn spare_others(&mut self, cards: &[Card], chosen: &Card, drives_display: bool) {
        // The card of low power may be any other, except that NVIDIA makes no integrated ones.
        let is_settled = self.power == PowerPreference::None;
        let may_hide = |vendor| vendor != chosen.vendor && (is_settled || vendor == NVIDIA);
        let hidden: Vec<&str> = DRIVER_FILES
            .into_iter()
            .filter(|&(vendor, _)| may_hide(vendor) && cards.iter().any(|card| card.vendor == vendor))
            .map(|(_, files)| files)
            .collect();
        self.hidden_drivers = (!hidden.is_empty()).then(|| hidden.join(","));

        let shares_driver = |card: &Card| card != chosen && card.vendor == chosen.vendor;
        self.prefers_gl =
            is_settled && drives_display && cards.iter().any(|card| shares_driver(card) && card.is_asleep);
    }

    pub fn rank(&self, adapter: &AdapterInfo) -> Rank {
        let is_gl = adapter.backend == Backend::Gl;
        if self.name.as_ref().is_some_and(|name| adapter.name.to_lowercase().contains(name)) {
            return Rank::Named;
        }
        match (adapter.device_type, self.power) {
            (DeviceType::Cpu, _) if is_gl => Rank::SoftwareGl,
            (DeviceType::Cpu, _) => Rank::SoftwareVulkan,
            _ if is_gl => self.rank_of_hardware_gl(),
            (DeviceType::IntegratedGpu, PowerPreference::LowPower)
            | (DeviceType::DiscreteGpu, PowerPreference::HighPerformance) => Rank::OfPreferredPower,
            _ if self.card.as_ref().is_some_and(|card| is_of(adapter, card)) => Rank::OfChosenCard,
            (DeviceType::IntegratedGpu, _) => Rank::OtherIntegrated,
            _ => Rank::Other,
        }
    }

    /// The best rank that a backend can be expected to offer. It is loaded only if that beats what is known.
    pub fn best_rank_of(&self, backend: Backend) -> Rank {
        match backend {
            _ if self.name.is_some() => Rank::Named,
            Backend::Gl if self.has_hardware => self.rank_of_hardware_gl(),
            Backend::Gl => Rank::SoftwareGl,
            _ if self.power != PowerPreference::None => Rank::OfPreferredPower,
            _ => Rank::OfChosenCard,
        }
    }

    fn rank_of_hardware_gl(&self) -> Rank {
        if self.prefers_gl {
            Rank::SparingGl
        } else if self.card.is_some() {
            Rank::HardwareGl
        } else {
            Rank::Other
        }
    }
}

/// The display server knows best. Failing that, it is the card with a monitor, and of several the boot card.
fn display_card(cards: &[Card], display: Option<DisplayDevice>) -> Option<&Card> {
    let named = cards.iter().filter(|card| match display {
        Some(DisplayDevice::Node(node)) => card.nodes.contains(&node),
        Some(DisplayDevice::Nvidia) => card.vendor == NVIDIA,
        None => false,
    });
    let likeliness = |card: &&Card| (card.has_monitor, card.is_boot_card);
    let likely = cards.iter().filter(|card| card.has_monitor || card.is_boot_card || cards.len() == 1);
    named.max_by_key(likeliness).or(likely.max_by_key(likeliness))
}

fn requested_card<'a>(
    cards: &'a [Card],
    shown_on: Option<&Card>,
    preferences: &Preferences,
) -> Option<&'a Card> {
    if preferences.offloads_to_nvidia
        && let Some(card) = cards.iter().find(|card| card.vendor == NVIDIA)
    {
        return Some(card);
    }
    // A mark at the end asks Mesa to hide the other cards.
    let prime = preferences.prime.as_ref()?.trim_end_matches('!');
    if let Some(tag) = prime.strip_prefix("pci-") {
        return cards.iter().find(|card| card.address.replace([':', '.'], "_") == tag);
    }
    if let Some((vendor, device)) = prime.split_once(':') {
        let id = |text: &str| u32::from_str_radix(text.trim_start_matches("0x"), 16).ok();
        return cards.iter().find(|card| Some(card.vendor) == id(vendor) && Some(card.device) == id(device));
    }
    let index = prime.parse::<usize>().ok()?.checked_sub(1)?;
    cards.iter().filter(|&card| Some(card) != shown_on).nth(index)
}

/// Only the address tells two cards of one model apart, and not every driver gives it.
fn is_of(adapter: &AdapterInfo, card: &Card) -> bool {
    if adapter.device_pci_bus_id.is_empty() {
        adapter.vendor == card.vendor && adapter.device == card.device
    } else {
        adapter.device_pci_bus_id == card.address
    }
}
