//! The machines here are those of bug reports about other programs that draw with wgpu.

use std::cell::RefCell;
use std::fs;
use std::sync::Arc;

use wgpu::DeviceType::{Cpu, DiscreteGpu, IntegratedGpu, Other};
use wgpu::{AdapterInfo, Backend, DeviceType};

use super::cards::{self, AMD, Card, INTEL, NVIDIA};
use super::order::best_first;
use super::plan::{DisplayDevice, Plan, Preferences};
use super::{FRAMES_AS_PROOF, Failures};

const UHD: &str = "Intel(R) UHD Graphics (CML GT2)";
const RTX: &str = "NVIDIA GeForce RTX 2060";
const RENOIR: &str = "AMD RADV RENOIR";
const NAVI: &str = "AMD Radeon RX 6700M (RADV NAVI22)";
const LAVAPIPE: &str = "llvmpipe (LLVM 19.1.1, 256 bits)";
const GL: &str = "the display's card through OpenGL";

const FIRST_NODE: Option<DisplayDevice> = Some(DisplayDevice::Node(0));
const SECOND_NODE: Option<DisplayDevice> = Some(DisplayDevice::Node(1));

#[derive(Default)]
struct Machine {
    cards: Vec<Card>,
    vulkan: Vec<AdapterInfo>,
}

fn adapter(name: &str, kind: DeviceType, backend: Backend) -> AdapterInfo {
    AdapterInfo { name: name.into(), ..AdapterInfo::new(kind, backend) }
}

impl Machine {
    /// The first card is the boot card and has the monitor, and any other sleeps.
    fn with(mut self, address: &str, [vendor, device]: [u32; 2], name: &str, kind: DeviceType) -> Self {
        let is_first = self.cards.is_empty();
        self.cards.push(Card {
            address: address.into(),
            vendor,
            device,
            nodes: vec![self.cards.len() as u64],
            is_boot_card: is_first,
            has_monitor: is_first,
            is_asleep: !is_first,
        });
        let device_pci_bus_id = address.into();
        self.vulkan.push(AdapterInfo {
            vendor,
            device,
            device_pci_bus_id,
            ..adapter(name, kind, Backend::Vulkan)
        });
        self
    }

    fn plan(&self, display: Option<DisplayDevice>, variables: &[(&str, &str)]) -> Plan {
        let variable =
            |wanted: &str| variables.iter().find(|(name, _)| *name == wanted).map(|it| it.1.into());
        Plan::new(&self.cards, !self.vulkan.is_empty(), display, Preferences::read(variable))
    }

    fn load(&self, backend: Backend) -> Vec<(AdapterInfo, String)> {
        let found = match backend {
            Backend::Gl => vec![adapter(GL, if self.vulkan.is_empty() { Cpu } else { Other }, backend)],
            _ => [&[adapter(LAVAPIPE, Cpu, backend)], &self.vulkan[..]].concat(),
        };
        found.into_iter().map(|info| (info.clone(), info.name)).collect()
    }

    /// The order under a Vulkan loader that is too old to hide a driver.
    fn order(&self, display: Option<DisplayDevice>, variables: &[(&str, &str)]) -> Vec<String> {
        best_first(Arc::new(self.plan(display, variables)), |backend| self.load(backend)).collect()
    }

    /// The backends that are loaded to find the first adapter.
    fn loaded(&self, display: Option<DisplayDevice>) -> Vec<Backend> {
        let loaded = RefCell::new(Vec::new());
        let load = |backend| {
            loaded.borrow_mut().push(backend);
            self.load(backend)
        };
        best_first(Arc::new(self.plan(display, &[])), load).next().unwrap();
        loaded.into_inner()
    }

    fn hidden(&self, display: Option<DisplayDevice>, variables: &[(&str, &str)]) -> String {
        self.plan(display, variables).hidden_drivers.unwrap_or_default()
    }
}

fn intel_and_nvidia() -> Machine {
    Machine::default().with("0000:00:02.0", [INTEL, 0x9bc4], UHD, IntegratedGpu).with(
        "0000:01:00.0",
        [NVIDIA, 0x1f15],
        RTX,
        DiscreteGpu,
    )
}

fn renoir_and(ids: [u32; 2], name: &str) -> Machine {
    Machine::default().with("0000:05:00.0", [AMD, 0x1636], RENOIR, IntegratedGpu).with(
        "0000:01:00.0",
        ids,
        name,
        DiscreteGpu,
    )
}

#[test]
fn laptop_draws_with_its_integrated_card_and_lets_the_other_sleep() {
    for (laptop, integrated) in [(intel_and_nvidia(), UHD), (renoir_and([NVIDIA, 0x1f15], RTX), RENOIR)] {
        for display in [FIRST_NODE, None, Some(DisplayDevice::Node(99))] {
            assert_eq!(laptop.order(display, &[]), [integrated, GL, RTX, LAVAPIPE]);
            assert_eq!(laptop.hidden(display, &[]), "nvidia*,nouveau*");
            assert_eq!(laptop.loaded(display), [Backend::Vulkan]);
        }
    }
}

#[test]
fn compositor_on_the_discrete_card_gets_buffers_from_that_card() {
    let desktop = renoir_and([NVIDIA, 0x1f15], RTX);
    assert_eq!(desktop.order(SECOND_NODE, &[]), [RTX, GL, RENOIR, LAVAPIPE]);
    assert_eq!(desktop.hidden(SECOND_NODE, &[]), "radeon*,amd*");
}

#[test]
fn x_server_on_nvidias_driver_wins_though_the_panel_is_wired_to_the_other_card() {
    assert_eq!(intel_and_nvidia().order(Some(DisplayDevice::Nvidia), &[])[0], RTX);
}

#[test]
fn where_the_display_says_nothing_the_monitor_counts_before_the_firmware() {
    let mut desktop = intel_and_nvidia();
    desktop.cards[1].has_monitor = true;
    assert_eq!(desktop.order(None, &[])[0], UHD);
    desktop.cards[0].has_monitor = false;
    assert_eq!(desktop.order(None, &[])[0], RTX);
}

#[test]
fn sleeping_card_of_the_same_vendor_is_spared_by_using_opengl() {
    let mut laptop = renoir_and([AMD, 0x73df], NAVI);
    assert_eq!(laptop.order(FIRST_NODE, &[]), [GL, RENOIR, NAVI, LAVAPIPE]);
    assert_eq!(laptop.loaded(FIRST_NODE), [Backend::Gl]);
    assert_eq!(laptop.hidden(FIRST_NODE, &[]), "");
    assert_eq!(laptop.order(FIRST_NODE, &[("DRI_PRIME", "1")])[0], NAVI);
    assert_eq!(laptop.order(FIRST_NODE, &[("WGPU_POWER_PREF", "low")])[0], RENOIR);
    laptop.cards[1].is_asleep = false;
    assert_eq!(laptop.order(FIRST_NODE, &[])[0], RENOIR);
}

#[test]
fn display_card_without_vulkan_is_used_through_opengl() {
    let mut laptop = intel_and_nvidia();
    laptop.vulkan.remove(0);
    assert_eq!(laptop.order(FIRST_NODE, &[]), [GL, RTX, LAVAPIPE]);
}

#[test]
fn environment_picks_the_card_and_its_driver_is_not_hidden() {
    let laptop = intel_and_nvidia();
    for (variable, first, hidden) in [
        (("DRI_PRIME", "1"), RTX, "intel*"),
        (("DRI_PRIME", "1!"), RTX, "intel*"),
        (("DRI_PRIME", "pci-0000_01_00_0"), RTX, "intel*"),
        (("DRI_PRIME", "10DE:1F15"), RTX, "intel*"),
        (("MESA_VK_DEVICE_SELECT", "10de:1f15!"), RTX, "intel*"),
        (("__NV_PRIME_RENDER_OFFLOAD", "1"), RTX, "intel*"),
        (("DRI_PRIME", "0"), UHD, "nvidia*,nouveau*"),
        (("DRI_PRIME", "7"), UHD, "nvidia*,nouveau*"),
        (("DRI_PRIME", "é:"), UHD, "nvidia*,nouveau*"),
        (("WGPU_POWER_PREF", "HIGH"), RTX, ""),
        (("WGPU_POWER_PREF", "low"), UHD, "nvidia*,nouveau*"),
        (("WGPU_ADAPTER_NAME", "geforce"), RTX, ""),
        (("WGPU_ADAPTER_NAME", "llvmpipe"), LAVAPIPE, ""),
        (("WGPU_ADAPTER_NAME", "OpenGL"), GL, ""),
        (("WGPU_ADAPTER_NAME", "absent"), UHD, ""),
        (("VK_ICD_FILENAMES", "/my.json"), UHD, ""),
    ] {
        assert_eq!(laptop.order(FIRST_NODE, &[variable])[0], first, "{variable:?}");
        assert_eq!(laptop.hidden(FIRST_NODE, &[variable]), hidden, "{variable:?}");
    }
    let low = [("WGPU_POWER_PREF", "low")];
    assert_eq!(laptop.order(SECOND_NODE, &low)[0], UHD);
    assert_eq!(laptop.hidden(SECOND_NODE, &low), "");
    assert_eq!(laptop.order(SECOND_NODE, &[("DRI_PRIME", "1")])[0], UHD);
}

#[test]
fn twin_cards_are_told_apart_by_address_and_others_by_model() {
    let twins = Machine::default().with("0000:01:00.0", [NVIDIA, 0x1f15], "upper", DiscreteGpu).with(
        "0000:02:00.0",
        [NVIDIA, 0x1f15],
        "lower",
        DiscreteGpu,
    );
    assert_eq!(twins.order(SECOND_NODE, &[])[0], "lower");
    let mut desktop = intel_and_nvidia();
    desktop.vulkan[1].device_pci_bus_id.clear();
    assert_eq!(desktop.order(SECOND_NODE, &[])[0], RTX);
}

#[test]
fn machine_with_no_pci_card_loads_only_vulkan() {
    let server = Machine::default();
    assert_eq!(server.order(None, &[]), [LAVAPIPE, GL]);
    assert_eq!(server.loaded(None), [Backend::Vulkan]);
    let board = Machine { cards: Vec::new(), vulkan: vec![adapter("V3D", IntegratedGpu, Backend::Vulkan)] };
    assert_eq!(board.order(None, &[]), ["V3D", GL, LAVAPIPE]);
    assert_eq!(board.loaded(None), [Backend::Vulkan]);
}

#[test]
fn cards_are_read_from_sysfs() {
    let sysfs = tempfile::tempdir().unwrap();
    let devices = sysfs.path().join("bus/pci/devices");
    let files = "00:02.0/class=0x030000 00:02.0/vendor=0x8086 00:02.0/device=0x9bc4 00:02.0/boot_vga=1 \
        00:02.0/drm/renderD128/dev=226:128 00:02.0/drm/card1/card1-eDP-1/enabled=enabled \
        01:00.0/class=0x030200 01:00.0/vendor=0x10de 01:00.0/device=0x1f15 \
        01:00.0/power/runtime_status=suspended \
        01:00.1/class=0x040300 01:00.1/vendor=0x10de 01:00.1/device=0x10f9 \
        04:00.0/class=0x030000 04:00.0/vendor=0x1a03 04:00.0/device=0x2000 04:00.0/drm/card0/dev=226:0";
    for (name, content) in files.split_whitespace().map(|file| file.split_once('=').unwrap()) {
        let path = devices.join(format!("0000:{name}"));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, format!("{content}\n")).unwrap();
    }
    std::os::unix::fs::symlink("../../drivers/nvidia", devices.join("0000:01:00.0/driver")).unwrap();

    let mut expected = intel_and_nvidia().cards;
    expected[0].nodes = vec![0xe280];
    expected[1].nodes.clear();
    assert_eq!(cards::list(sysfs.path()), expected);
    assert_eq!(cards::list(&sysfs.path().join("absent")), []);
}

#[test]
fn adapter_that_never_presents_is_left_soon_and_one_that_has_worked_gets_time() {
    let card = adapter(UHD, IntegratedGpu, Backend::Vulkan);
    let failures_until_ruled_out = |first_frames, later_frames| {
        let mut failures = Failures::default();
        failures.add(&card, first_frames);
        (2..100).find(|_| {
            failures.add(&card, later_frames);
            failures.rules_out(&card)
        })
    };
    assert_eq!(failures_until_ruled_out(0, 0), Some(2));
    assert_eq!(failures_until_ruled_out(3, 3), Some(2));
    assert_eq!(failures_until_ruled_out(FRAMES_AS_PROOF, 0), Some(10));
    assert_eq!(failures_until_ruled_out(FRAMES_AS_PROOF, FRAMES_AS_PROOF), None);
}

#[test]
fn failure_rules_out_one_backend_and_only_until_nothing_is_left() {
    let vulkan = adapter(UHD, IntegratedGpu, Backend::Vulkan);
    let mut failures = Failures::default();
    failures.add(&vulkan, 0);
    failures.add(&vulkan, 0);
    assert!(failures.rules_out(&vulkan));
    assert!(!failures.rules_out(&adapter(UHD, IntegratedGpu, Backend::Gl)));
    failures.add_absence();
    assert!(!failures.rules_out(&vulkan));
}

#[test]
fn only_an_adapter_that_has_worked_is_taken_until_its_absence_has_used_up_its_tries() {
    let card = adapter(UHD, IntegratedGpu, Backend::Vulkan);
    let other = adapter(GL, IntegratedGpu, Backend::Gl);
    let mut failures = Failures::default();
    failures.add(&card, 0);
    assert!(!failures.awaits_other_than(&other));

    failures.add(&card, FRAMES_AS_PROOF);
    // A surface that fails at once does not undo the proof.
    failures.add(&card, 0);
    for _ in 0..8 {
        assert!(failures.awaits_other_than(&other));
        assert!(!failures.awaits_other_than(&card) && !failures.rules_out(&card));
        failures.add_absence();
    }
    assert!(!failures.awaits_other_than(&other) && failures.rules_out(&card));
    failures.add_absence();
    assert!(!failures.awaits_other_than(&other) && !failures.rules_out(&card));
}
