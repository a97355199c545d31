//! fontconfig's patterns, with the calls that the `fontconfig` crate does not wrap.

use std::ffi::{CStr, CString};
use std::ptr;
use std::sync::LazyLock;

use fontconfig::{FC_CHARSET, FC_MATRIX, Fontconfig, UnicodeCoverage};
use fontconfig_sys::statics::LIB;
use fontconfig_sys::{FcPattern, FcResultMatch};

static FONTCONFIG: LazyLock<Option<Fontconfig>> = LazyLock::new(|| {
    let fontconfig = Fontconfig::new();
    if fontconfig.is_none() {
        log::warn!("fontconfig cannot be loaded, so only the embedded fonts are available");
    }
    fontconfig
});

/// A request for a font, or the description of one. There is none unless the library has been loaded.
#[derive(Clone)]
pub struct Pattern(fontconfig::Pattern<'static>);

impl Pattern {
    pub fn new() -> Option<Self> {
        fontconfig::Pattern::new(FONTCONFIG.as_ref()?).ok().map(Self)
    }

    /// Takes a reference of its own, so that it outlives the set or the request that `other` came from.
    fn shared(other: &fontconfig::Pattern) -> Option<Self> {
        // SAFETY: the pointer is that of a live pattern, and `from_pattern` raises its count of references.
        Some(Self(unsafe {
            fontconfig::Pattern::from_pattern(FONTCONFIG.as_ref()?, other.as_ptr().cast_mut())
        }))
    }

    /// fontconfig's getters take a mutable pointer, and change nothing.
    fn raw(&self) -> *mut FcPattern {
        self.0.as_ptr().cast_mut()
    }

    pub fn with_string(mut self, name: &CStr, value: &str) -> Option<Self> {
        self.0.add_string(name, &CString::new(value).ok()?).ok()?;
        Some(self)
    }

    pub fn with_integer(mut self, name: &CStr, value: i32) -> Option<Self> {
        self.0.add_integer(name, value).ok()?;
        Some(self)
    }

    pub fn with_number(self, name: &CStr, value: f64) -> Option<Self> {
        // SAFETY: the pattern is live, and the name ends in NUL.
        let is_added = unsafe { (LIB.FcPatternAddDouble)(self.raw(), name.as_ptr(), value) } != 0;
        is_added.then_some(self)
    }

    pub fn integer(&self, name: &CStr) -> Option<i32> {
        self.0.get_int(name).ok()
    }

    pub fn flag(&self, name: &CStr) -> Option<bool> {
        let mut value = 0;
        // SAFETY: the pattern is live, the name ends in NUL, and `value` can be written.
        let result = unsafe { (LIB.FcPatternGetBool)(self.raw(), name.as_ptr(), 0, &mut value) };
        (result == FcResultMatch).then_some(value != 0)
    }

    /// Every value of a property, as its bytes.
    pub fn byte_strings(&self, name: &CStr) -> impl Iterator<Item = &[u8]> {
        (0..).map_while(move |index| {
            let mut value = ptr::null_mut();
            // SAFETY: as in `flag`. After a match, `value` is a C string that lives as long as the pattern.
            unsafe {
                let result = (LIB.FcPatternGetString)(self.raw(), name.as_ptr(), index, &mut value);
                (result == FcResultMatch).then(|| CStr::from_ptr(value.cast()).to_bytes())
            }
        })
    }

    pub fn strings(&self, name: &CStr) -> impl Iterator<Item = &str> {
        self.byte_strings(name).filter_map(|bytes| str::from_utf8(bytes).ok())
    }

    /// Whether a rule has asked for the font to be slanted, since it is not by itself.
    pub fn is_sheared(&self) -> bool {
        let mut matrix = ptr::null_mut();
        // SAFETY: as in `flag`. After a match, `matrix` lives as long as the pattern.
        unsafe {
            let result = (LIB.FcPatternGetMatrix)(self.raw(), FC_MATRIX.as_ptr(), 0, &mut matrix);
            result == FcResultMatch && (*matrix).xy != 0.0
        }
    }

    pub fn covers(&self, text: &str) -> bool {
        let mut charset = ptr::null_mut();
        // SAFETY: as in `flag`. After a match, `charset` lives as long as the pattern.
        unsafe {
            let result = (LIB.FcPatternGetCharSet)(self.raw(), FC_CHARSET.as_ptr(), 0, &mut charset);
            result == FcResultMatch && text.chars().all(|ch| (LIB.FcCharSetHasChar)(charset, ch.into()) != 0)
        }
    }

    /// The request as the config's aliases and rules change it.
    pub fn substituted(mut self) -> Option<Self> {
        self.0.config_substitute().ok()?;
        Some(self)
    }

    /// The fonts that have exactly these properties. No alias applies.
    pub fn list(&self) -> Vec<Self> {
        let fonts = fontconfig::list_fonts(&self.0, None);
        fonts.iter().flat_map(|fonts| fonts.iter()).filter_map(|font| Self::shared(&font)).collect()
    }

    /// The nearest font, ready to draw with. It may be of any family.
    pub fn best(mut self) -> Option<Self> {
        Self::shared(&self.0.font_match().ok()?)
    }

    /// Every font, nearest first. Each needs [`Self::prepare`] before it says how it is to be drawn.
    pub fn sort(&mut self) -> Vec<Self> {
        let fonts = self.0.sort_fonts(UnicodeCoverage::NoTrim);
        fonts.iter().flat_map(|fonts| fonts.iter()).filter_map(|font| Self::shared(&font)).collect()
    }

    /// Applies this request and the config's rules to a font that [`Self::sort`] has given.
    pub fn prepare(&self, font: &Self) -> Option<Self> {
        let fontconfig = FONTCONFIG.as_ref()?;
        // SAFETY: both patterns are live, and a null config stands for the current one. The new pattern has
        // one reference, which is given up once the wrapper has taken another.
        unsafe {
            let raw = (LIB.FcFontRenderPrepare)(ptr::null_mut(), self.raw(), font.raw());
            if raw.is_null() {
                return None;
            }
            let prepared = fontconfig::Pattern::from_pattern(fontconfig, raw);
            (LIB.FcPatternDestroy)(raw);
            Some(Self(prepared))
        }
    }
}
