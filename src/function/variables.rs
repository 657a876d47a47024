//! The names of a function's variables. Default ones are made only if they are asked for, since a modeler makes a
//! function for each edge and each ray.

use std::ffi::{CStr, CString};
use std::ops::Deref;
use std::sync::OnceLock;

#[derive(Clone, Debug)]
pub(crate) struct Variables {
    count: usize,
    names: OnceLock<Vec<String>>,
    terminated: OnceLock<Vec<CString>>,
}

impl Variables {
    /// `x`, `y` and `z`, or `x1`, `x2`, … if there are more.
    pub fn unnamed(count: usize) -> Self {
        Self { count, names: OnceLock::new(), terminated: OnceLock::new() }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    /// For C.
    pub fn terminated(&self, index: usize) -> Option<&CStr> {
        let terminated = |name: &String| CString::new(name.as_str()).expect("a name has no NUL");
        self.terminated.get_or_init(|| self.iter().map(terminated).collect()).get(index).map(CString::as_c_str)
    }
}

impl From<Vec<String>> for Variables {
    fn from(names: Vec<String>) -> Self {
        Self { count: names.len(), names: names.into(), terminated: OnceLock::new() }
    }
}

impl Deref for Variables {
    type Target = [String];

    fn deref(&self) -> &[String] {
        let name = |k: usize| if self.count <= 3 { ["x", "y", "z"][k].to_owned() } else { format!("x{}", k + 1) };
        self.names.get_or_init(|| (0..self.count).map(name).collect())
    }
}
