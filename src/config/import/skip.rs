//! What becomes of each setting.

/// Why a setting was not carried over, or not all of it, or not exactly.
#[derive(Debug, thiserror::Error)]
pub enum Skip {
    #[error("Keycap has no such setting")]
    Setting,
    #[error("Keycap has nothing for this value")]
    Value,
    #[error("Keycap has no such action")]
    Action,
    #[error("Keycap has no key `{0}`")]
    Key(String),
    #[error("the binding has a mode or a condition that Keycap lacks")]
    Condition,
    #[error("{0}")]
    Other(String),
}

impl Skip {
    pub fn because(reason: &str) -> Self {
        Self::Other(reason.into())
    }
}

pub type Carried = Result<(), Skip>;
