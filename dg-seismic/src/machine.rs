//! The ranks that share a run, and the memory that it may use.

use std::fs;
use std::path::Path;

use dg_core::World;

use crate::diagnostics::text::show;
use crate::diagnostics::{Cause, Error};

/// This process's part in a run. By default it is alone.
#[derive(Clone)]
#[doc(hidden)]
pub struct Machine {
    /// The ranks that each hold a part of the mesh.
    pub world: World,
    /// The share of the fields that must fit on this machine.
    pub share: f64,
}

impl Default for Machine {
    fn default() -> Self {
        Self {
            world: World::default(),
            share: 1.0,
        }
    }
}

impl Machine {
    /// The share of the mesh that is here: all of it, unless ranks hold it in parts.
    pub fn mesh_share(&self) -> f64 {
        if self.world.ranks() == 1 {
            1.0
        } else {
            self.share
        }
    }
}

/// Refuses a run that needs more than is free. `what` says what takes the memory.
pub(crate) fn require_memory(bytes: f64, what: &str) -> Result<(), Error> {
    // Where the system does not tell, only what no machine has is refused.
    let available = available_memory().unwrap_or(1e14);
    if bytes <= available {
        return Ok(());
    }
    let message = format!(
        "{what} would need about {} of memory, but {} is available",
        show(bytes, "B"),
        show(available, "B")
    );
    Err(Error::new(message).with_cause(Cause::OutOfMemory { needed: bytes, available }).with_remedy(
        "use larger elements (mesh.size), a lower source frequency, a smaller model, or f32; and check the units of lengths and speeds",
    ))
}

/// Free memory in bytes, within the limits of the container or batch job and of `ulimit -v` and `-d`.
#[doc(hidden)]
pub fn available_memory() -> Option<f64> {
    if cfg!(target_os = "macos") {
        let output = std::process::Command::new("sysctl")
            .args(["-n", "hw.memsize"])
            .output()
            .ok()?;
        return String::from_utf8_lossy(&output.stdout).trim().parse().ok();
    }
    available_under(Path::new("/"))
}

fn available_under(root: &Path) -> Option<f64> {
    let read = |path: &str| fs::read_to_string(root.join(path)).unwrap_or_default();
    let number_after = |text: &str, label: &str| {
        text.lines().find_map(|line| {
            line.strip_prefix(label)?
                .split_whitespace()
                .next()?
                .parse::<f64>()
                .ok()
        })
    };
    let status = read("proc/self/status");
    let local = |label: &str| 1024.0 * number_after(&status, label).unwrap_or(0.0);
    // A run's estimate includes what this process has filled so far.
    let left = |limit: f64, used: f64| (limit - (used - local("RssAnon:")).max(0.0)).max(0.0);
    let mut limits = vec![
        number_after(&read("proc/meminfo"), "MemAvailable:").map(|kibibytes| 1024.0 * kibibytes),
    ];
    for (limit, used) in [
        ("Max address space", "VmSize:"),
        ("Max data size", "VmData:"),
    ] {
        let limit = number_after(&read("proc/self/limits"), limit);
        limits.push(limit.map(|limit| left(limit, local(used))));
    }
    for line in read("proc/self/cgroup").lines() {
        let (folder, [limit, usage, prefix], group) =
            match line.splitn(3, ':').collect::<Vec<_>>()[..] {
                [_, "", group] => ("sys/fs/cgroup", ["max", "current", ""], group),
                [_, controllers, group] if controllers.split(',').any(|name| name == "memory") => (
                    "sys/fs/cgroup/memory",
                    ["limit_in_bytes", "usage_in_bytes", "total_"],
                    group,
                ),
                _ => continue,
            };
        // A limit on any enclosing group binds too.
        limits.extend(Path::new(group).ancestors().map(|group| {
            let number = |file: &str, label: &str| {
                number_after(
                    &read(&format!("{folder}/{}/memory.{file}", group.display())),
                    label,
                )
            };
            // The system gives up its cache of files on demand.
            let cache: f64 = ["active_file ", "inactive_file "]
                .iter()
                .filter_map(|label| number("stat", &format!("{prefix}{label}")))
                .sum();
            Some(left(
                number(limit, "")?,
                number(usage, "").unwrap_or(0.0) - cache,
            ))
        }));
    }
    limits.into_iter().flatten().reduce(f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn available_with(files: &[(&str, &str)]) -> Option<f64> {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        available_under(root.path())
    }

    #[test]
    fn the_tightest_limit_holds() {
        let free = (
            "proc/meminfo",
            "MemTotal: 9000 kB\nMemAvailable:    8000 kB\n",
        );
        assert_eq!(available_with(&[]), None);
        assert_eq!(
            available_with(&[
                free,
                (
                    "proc/self/limits",
                    "Max address space  unlimited  unlimited  bytes\n"
                )
            ]),
            Some(8_192_000.0)
        );
        assert_eq!(
            available_with(&[
                free,
                ("proc/self/limits", "Max address space  700  900  bytes\n")
            ]),
            Some(700.0)
        );
        let job = [
            free,
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "5000\n"),
        ];
        assert_eq!(available_with(&job), Some(5000.0));
        let container = [
            free,
            ("proc/self/cgroup", "3:cpu:/\n2:memory:/docker/1\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "600\n"),
        ];
        assert_eq!(available_with(&container), Some(600.0));
    }

    #[test]
    fn what_others_hold_is_not_available() {
        let own = (
            "proc/self/status",
            "VmSize: 9 kB\nVmData: 3 kB\nRssAnon: 1 kB\n",
        );
        let data = (
            "proc/self/limits",
            "Max data size  7000  unlimited  bytes\n",
        );
        assert_eq!(available_with(&[own, data]), Some(7000.0 - 2048.0));
        let job = [
            own,
            ("proc/self/cgroup", "0::/job\n"),
            ("sys/fs/cgroup/job/memory.max", "9000\n"),
            ("sys/fs/cgroup/job/memory.current", "8024\n"),
            (
                "sys/fs/cgroup/job/memory.stat",
                "anon 5024\ninactive_file 2000\nactive_file 1000\n",
            ),
        ];
        assert_eq!(available_with(&job), Some(5000.0));
        let container = [
            ("proc/self/cgroup", "2:memory:/\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "600\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "500\n"),
            (
                "sys/fs/cgroup/memory/memory.stat",
                "inactive_file 7\ntotal_inactive_file 50\n",
            ),
        ];
        assert_eq!(available_with(&container), Some(150.0));
    }
}
