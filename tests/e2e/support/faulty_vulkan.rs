//! A `libvulkan.so.1` that passes everything to the real one, until a file tells it to fail.
//!
//! The survival tests compile this file by itself. It is a module here so that it is linted too.
//! While `lose-device`, `lose-surface`, `lose-present`, `lose-uploads`, `refuse-swapchain`, `refuse-device` or
//! `hide-adapters` exists in the current directory, calls fail in that way, and leave the file `failed`.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::sync::OnceLock;

type Handle = *const c_void;
type Lookup = unsafe extern "C" fn(Handle, *const c_char) -> Handle;
type Submit = unsafe extern "C" fn(Handle, u32, Handle, u64) -> i32;
type Acquire = unsafe extern "C" fn(Handle, u64, u64, u64, u64, *mut u32) -> i32;
type CreateSwapchain = unsafe extern "C" fn(Handle, Handle, Handle, *mut u64) -> i32;
type CreateDevice = unsafe extern "C" fn(Handle, Handle, Handle, *mut Handle) -> i32;
type Enumerate = unsafe extern "C" fn(Handle, *mut u32, *mut Handle) -> i32;
type Upload = unsafe extern "C" fn(Handle, u64, u64, i32, u32, Handle);

const RTLD_NOW: c_int = 2;
const INITIALIZATION_FAILED: i32 = -3;
const DEVICE_LOST: i32 = -4;
const SURFACE_LOST: i32 = -1_000_000_000;

unsafe extern "C" {
    fn dlopen(path: *const c_char, flags: c_int) -> Handle;
    fn dlsym(library: Handle, name: *const c_char) -> Handle;
}

/// # Safety
/// `T` must be the type of the loader's function of that name.
unsafe fn real<T>(name: &CStr) -> T {
    static LIBRARY: OnceLock<usize> = OnceLock::new();
    let path = || CString::new(std::env::var("REAL_VULKAN").unwrap()).unwrap();
    // SAFETY: both strings end in NUL, and the caller vouches for the type.
    unsafe {
        let library = *LIBRARY.get_or_init(|| dlopen(path().as_ptr(), RTLD_NOW) as usize);
        std::mem::transmute_copy(&dlsym(library as Handle, name.as_ptr()))
    }
}

fn fails(trigger: &str) -> bool {
    std::path::Path::new(trigger).exists() && std::fs::write("failed", "").is_ok()
}

unsafe extern "C" fn submit(queue: Handle, count: u32, submits: Handle, fence: u64) -> i32 {
    // SAFETY: this has the signature of the function that it stands in for.
    let result = unsafe { real::<Submit>(c"vkQueueSubmit")(queue, count, submits, fence) };
    if !fails("lose-device") {
        return result;
    }
    // A lost device does no more work, so its caller is free to destroy what this submission uses.
    // SAFETY: this is that function's signature.
    unsafe { real::<unsafe extern "C" fn(Handle) -> i32>(c"vkQueueWaitIdle")(queue) };
    DEVICE_LOST
}

unsafe extern "C" fn acquire(
    device: Handle,
    chain: u64,
    timeout: u64,
    semaphore: u64,
    fence: u64,
    index: *mut u32,
) -> i32 {
    if fails("lose-surface") {
        return SURFACE_LOST;
    }
    // SAFETY: this has the signature of the function that it stands in for.
    unsafe { real::<Acquire>(c"vkAcquireNextImageKHR")(device, chain, timeout, semaphore, fence, index) }
}

unsafe extern "C" fn present(queue: Handle, info: Handle) -> i32 {
    if fails("lose-present") {
        return SURFACE_LOST;
    }
    // SAFETY: this has the signature of the function that it stands in for.
    unsafe { real::<unsafe extern "C" fn(Handle, Handle) -> i32>(c"vkQueuePresentKHR")(queue, info) }
}

unsafe extern "C" fn create_swapchain(
    device: Handle,
    info: Handle,
    allocator: Handle,
    chain: *mut u64,
) -> i32 {
    if fails("refuse-swapchain") {
        return INITIALIZATION_FAILED;
    }
    // SAFETY: this has the signature of the function that it stands in for.
    unsafe { real::<CreateSwapchain>(c"vkCreateSwapchainKHR")(device, info, allocator, chain) }
}

unsafe extern "C" fn create_device(
    adapter: Handle,
    info: Handle,
    allocator: Handle,
    device: *mut Handle,
) -> i32 {
    if fails("refuse-device") {
        return INITIALIZATION_FAILED;
    }
    // SAFETY: this has the signature of the function that it stands in for.
    unsafe { real::<CreateDevice>(c"vkCreateDevice")(adapter, info, allocator, device) }
}

unsafe extern "C" fn enumerate(instance: Handle, count: *mut u32, adapters: *mut Handle) -> i32 {
    if fails("hide-adapters") {
        return INITIALIZATION_FAILED;
    }
    // SAFETY: this has the signature of the function that it stands in for.
    unsafe { real::<Enumerate>(c"vkEnumeratePhysicalDevices")(instance, count, adapters) }
}

/// A texture that misses an upload is like one that has lost its contents, and no error tells of either.
unsafe extern "C" fn upload(
    commands: Handle,
    buffer: u64,
    image: u64,
    layout: i32,
    count: u32,
    regions: Handle,
) {
    if !fails("lose-uploads") {
        // SAFETY: this has the signature of the function that it stands in for.
        unsafe { real::<Upload>(c"vkCmdCopyBufferToImage")(commands, buffer, image, layout, count, regions) }
    }
}

unsafe extern "C" fn device_function(device: Handle, name: *const c_char) -> Handle {
    // SAFETY: Vulkan's caller passes a C string, and the signature is the real function's.
    unsafe {
        match CStr::from_ptr(name).to_bytes() {
            b"vkQueueSubmit" => submit as Handle,
            b"vkCreateSwapchainKHR" => create_swapchain as Handle,
            b"vkCmdCopyBufferToImage" => upload as Handle,
            b"vkQueuePresentKHR" => present as Handle,
            b"vkAcquireNextImageKHR" => acquire as Handle,
            _ => real::<Lookup>(c"vkGetDeviceProcAddr")(device, name),
        }
    }
}

#[unsafe(export_name = "vkGetInstanceProcAddr")]
unsafe extern "C" fn instance_function(instance: Handle, name: *const c_char) -> Handle {
    // SAFETY: Vulkan's caller passes a C string, and the signature is the real function's.
    unsafe {
        match CStr::from_ptr(name).to_bytes() {
            b"vkCreateDevice" => create_device as Handle,
            b"vkEnumeratePhysicalDevices" => enumerate as Handle,
            b"vkGetDeviceProcAddr" => device_function as Handle,
            _ => real::<Lookup>(c"vkGetInstanceProcAddr")(instance, name),
        }
    }
}
