//! Runs under a launcher. Those that need MPI are built only with its feature.

use std::process::{Command, Stdio};

use crate::support::{BASE, Folder, assert_has};

const DGWAVE: &str = env!("CARGO_BIN_EXE_dgwave");

fn finish(command: &mut Command) -> (i32, String) {
    let output = command.stdin(Stdio::null()).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

/// As under `srun` with the wrong `--mpi`, or with no MPI in the binary.
#[test]
fn copies_that_cannot_work_together_refuse_to_run() {
    let folder = Folder::with_case(BASE);
    let copy = |variables: &[(&str, &str)]| {
        let mut command = Command::new(DGWAVE);
        command
            .current_dir(folder.path(""))
            .args(["run", "case.toml"])
            .env("SLURM_STEP_NUM_TASKS", "3");
        finish(command.envs(variables.iter().copied()))
    };
    let (status, text) = copy(&[("SLURM_PROCID", "0")]);
    assert_eq!(status, 2);
    assert_has(&text, &["3 copies", "MPI", "DGWAVE_ALONE=1"]);
    assert_eq!(copy(&[("SLURM_PROCID", "2")]), (2, String::new()));
    assert!(!folder.path("output").exists());
    assert_eq!(copy(&[("DGWAVE_ALONE", "1")]).0, 0);
}

#[test]
fn a_shell_from_srun_runs_commands_alone() {
    let folder = Folder::with_case(BASE);
    let mut command = Command::new(DGWAVE);
    command
        .current_dir(folder.path(""))
        .args(["run", "case.toml"])
        .envs([
            ("SLURM_PTY_PORT", "40000"),
            ("SLURM_STEP_NUM_TASKS", "4"),
            ("SLURM_PROCID", "0"),
            ("PMIX_RANK", "0"),
        ]);
    let (status, text) = finish(&mut command);
    assert_eq!(status, 0, "{text}");
}

#[cfg(not(feature = "mpi"))]
#[test]
fn copies_that_are_not_told_their_number_say_why_they_stop() {
    let launches: [&[_]; 3] = [
        &[("PMIX_RANK", "1")],
        &[("PALS_RANKID", "5")],
        &[("PALS_RANKID", "0"), ("PALS_LOCAL_SIZE", "4")],
    ];
    for variables in launches {
        let (status, text) = finish(
            Command::new(DGWAVE)
                .arg("schema")
                .envs(variables.iter().copied()),
        );
        assert_eq!(status, 2);
        assert_has(&text, &["several copies", "without MPI"]);
    }
}

/// Open MPI's `mpirun` answers Ctrl-C with SIGCONT, and may kill before SIGTERM has had any effect.
#[cfg(unix)]
#[test]
fn open_mpis_warning_of_a_kill_leaves_a_checkpoint() {
    let folder = Folder::with_case(BASE);
    let start = || {
        let mut command = Command::new(DGWAVE);
        command
            .current_dir(folder.path(""))
            .args(["run", "case.toml", "--resume", "--threads", "1"])
            .args([
                "--set",
                "duration=1000",
                "--set",
                "output.checkpoint.every=1 h",
            ])
            .env("OMPI_COMM_WORLD_SIZE", "1");
        command.stderr(Stdio::piped()).spawn().unwrap()
    };
    let signal_then_wait = |child: &mut std::process::Child, name: &str, file: &str| {
        finish(Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]));
        while !folder.path(file).exists() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    };
    let (table, checkpoint) = (
        "output/case/seismograms.csv",
        "output/case/checkpoint/state.dgw",
    );
    let mut first = start();
    signal_then_wait(&mut first, "0", table);
    signal_then_wait(&mut first, "CONT", checkpoint);
    assert!(first.try_wait().unwrap().is_none());
    first.kill().unwrap();
    first.wait().unwrap();

    std::fs::remove_file(folder.path(table)).unwrap();
    let mut second = start();
    signal_then_wait(&mut second, "0", table);
    signal_then_wait(&mut second, "USR1", table);
    let output = second.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert_has(
        &String::from_utf8_lossy(&output.stderr),
        &["resuming at", "interrupted at"],
    );
}

#[test]
fn check_tells_each_ranks_share() {
    let folder = Folder::with_case(BASE);
    let outcome = folder.succeed(
        &["check", "case.toml", "--json", "--ranks", "4"],
        &[
            "mesh={ type = 'box', min = [-500, -500], max = [500, 500], cells = [64, 64] }",
            "solver={ order = 1, skip_quiet = false }",
        ],
    );
    let report: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert!((2048..2100).contains(&report["ranks"][0]["most_elements"].as_u64().unwrap()));
    assert!(report["ranks"][0]["balance"].as_f64().unwrap() > 0.97);
}

#[cfg(feature = "mpi")]
mod under_mpirun {
    use std::collections::BTreeMap;
    use std::path::{Path, PathBuf};
    use std::time::Duration;

    use super::*;

    /// Water over gridded, lossy rock with a thin layer, periodic, above an absorbing layer, with every output.
    const EVERYTHING: &str = r#"
        duration = 1.2
        mesh = { type = "box", min = [-400, -500], max = [400, 300], size = 70, interfaces = [100, 94], periodic = ["x"] }
        boundary = { top = "free", bottom = "pml" }
        source = { type = "force", position = [0, 0], force = [1, 1], wavelet = { type = "ricker", frequency = 10 } }
        receiver = { name = "L", from = [-390, 33], to = [390, -211], count = 9 }
        solver = { order = 3, skip_quiet = false }

        [[material]]
        region = 1
        type = "fluid"
        density = 1000
        vp = 1500

        [[material]]
        type = "isotropic"
        density = 2400
        vp = { file = "vp.txt", origin = [-400, 100], spacing = [800, -600] }
        vs = 1500
        attenuation = { type = "constant-q", qp = 60, qs = 30 }

        [output]
        quantities = ["velocity", "displacement", "acceleration", "strain"]
        formats = ["csv", "npy"]
        energy = true
        snapshots = { times = [0.21], formats = ["png", "vtu"] }
    "#;

    /// Tilted rock under a hill, in absorbing layers, with points that are found from the surface.
    const HILL: &str = r#"
        duration = 0.25
        mesh = { type = "box", min = [-300, -300, -400], max = [300, 300, 0], size = 150, topography = "hill.xyz", interfaces = [-200] }
        boundary = { default = "pml", top = "free", thickness = 150 }
        source = { type = "force", position = [0, 0, -100], force = [1, 0, 1], wavelet = { type = "ricker", frequency = 10 } }
        receiver = { name = "L", from = [-290, -250, 0], to = [290, 280, 0], count = 7, on_surface = true }
        fibre = { path = [[-200, 100, 0], [250, -150, 0]], spacing = 60, gauge_length = 40, on_surface = true }
        solver = { order = 2, skip_quiet = false }
        material = [
            { region = 1, type = "isotropic", density = 2000, vp = 2400, vs = 1100 },
            { type = "thomsen", density = 2400, vp = 3200, vs = 1800, epsilon = 0.2, delta = 0.05, tilt = 30 },
        ]
        output = { energy = true, snapshots = { times = [0.2], formats = ["png", "vtu"] } }
    "#;

    fn everything() -> Folder {
        let folder = Folder::with_case(EVERYTHING);
        folder.write("vp.txt", "3000 3600\n3100 3900\n");
        folder
    }

    fn mpirun(folder: &Folder, ranks: usize, arguments: &[&str]) -> Command {
        let mut command = Command::new("mpirun");
        // A hang then shows as a failure.
        command
            .current_dir(folder.path(""))
            .env("MPIEXEC_TIMEOUT", "600");
        command
            .args(["-n", &ranks.to_string(), DGWAVE])
            .args(arguments);
        command
    }

    #[track_caller]
    fn run(folder: &Folder, ranks: usize, arguments: &[&str]) -> String {
        let (status, text) = finish(mpirun(folder, ranks, &["run", "case.toml"]).args(arguments));
        assert_eq!(status, 0, "{text}");
        text
    }

    fn files(root: &Path, folder: &Path, found: &mut BTreeMap<PathBuf, Vec<u8>>) {
        for path in std::fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            if path.is_dir() {
                files(root, &path, found);
            } else {
                found.insert(
                    path.strip_prefix(root).unwrap().into(),
                    std::fs::read(&path).unwrap(),
                );
            }
        }
    }

    /// Tables agree to the digits printed, and snapshots to the byte.
    #[track_caller]
    fn assert_same_results(folder: &Folder, outs: [&str; 2]) {
        let [a, b] = outs.map(|out| {
            let mut found = BTreeMap::new();
            files(&folder.path(out), &folder.path(out), &mut found);
            found.retain(|path, _| !path.starts_with(".dgwave") && !path.starts_with("checkpoint"));
            found
        });
        assert!(a.keys().eq(b.keys()) && a.keys().any(|path| path.starts_with("snapshots")));
        for (path, (a, b)) in a.keys().zip(a.values().zip(b.values())) {
            if path.starts_with("snapshots") {
                assert!(a == b, "{path:?} differs");
            } else if path.ends_with("seismograms.csv") || path.ends_with("energy.csv") {
                let [a, b] = [a, b].map(|bytes| {
                    String::from_utf8_lossy(bytes)
                        .split([',', '\n'])
                        .filter_map(|cell| cell.trim().parse().ok())
                        .collect::<Vec<f64>>()
                });
                assert!(a.len() == b.len() && a.len() > 20);
                assert!(
                    a.iter()
                        .zip(&b)
                        .all(|(a, b)| (a - b).abs() <= 1e-6 * a.abs()),
                    "{path:?} differs"
                );
            }
        }
    }

    #[test]
    fn three_ranks_write_what_one_process_does() {
        let folder = everything();
        folder.succeed(&["run", "case.toml", "--out", "one"], &[]);
        assert_eq!(
            run(&folder, 3, &["--threads", "2"])
                .matches("done:")
                .count(),
            1
        );
        assert_same_results(&folder, ["one", "output/case"]);
        assert_eq!(folder.summary()["ranks"], 3);
    }

    #[test]
    fn every_view_of_a_box_in_parts_is_that_of_one_process() {
        let folder = Folder::with_case(HILL);
        folder.write(
            "hill.xyz",
            "-300 -300 0\n300 -300 10\n-300 300 20\n300 300 0\n20 -30 60\n",
        );
        for view in ["volume", "slice", "surface"] {
            let view = format!("output.snapshots.view={view}");
            let told = |summary: serde_json::Value| {
                ["elements", "dt", "element_updates", "notes", "warnings"]
                    .map(|key| summary[key].clone())
            };
            folder.succeed(&["run", "case.toml", "--out", "one"], &[&view]);
            run(&folder, 3, &["--set", &view]);
            assert_same_results(&folder, ["one", "output/case"]);
            assert_eq!(
                told(folder.summary()),
                told(folder.read("one/summary.json").parse().unwrap())
            );
        }
    }

    #[test]
    fn a_mesh_from_a_file_is_dealt_out() {
        let folder = crate::meshes::folder(&[]);
        let sets = [
            crate::meshes::GMSH,
            "output.snapshots={ times = [0.2], formats = ['png', 'vtu'] }",
        ];
        folder.succeed(&["run", "case.toml", "--out", "one"], &sets);
        run(&folder, 3, &["--set", sets[0], "--set", sets[1]]);
        assert_same_results(&folder, ["one", "output/case"]);
    }

    #[test]
    fn a_bad_sample_in_any_part_is_reported_with_its_line() {
        let folder = everything();
        let fine = EVERYTHING.replace("spacing = [800, -600]", "spacing = [100, -75]");
        folder.write("case.toml", fine);
        for bad in [1, 7, 73, 79] {
            let sample = |i| {
                format!(
                    "{}{}",
                    if i == bad { -1 } else { 3000 },
                    if i % 9 == 8 { '\n' } else { ' ' }
                )
            };
            folder.write("vp.txt", (0..81).map(sample).collect::<String>());
            let (status, text) = finish(&mut mpirun(&folder, 3, &["run", "case.toml"]));
            assert_eq!((status, text.matches("error:").count()), (2, 1), "{text}");
            assert_has(&text, &["case.toml:", "material.1.vp", "vp.txt", "line "]);
        }
    }

    #[test]
    fn bad_input_is_reported_once() {
        let folder = Folder::with_case(BASE);
        folder.write("file", "");
        let faults: [&[&str]; 4] = [
            &["missing.toml"],
            &["case.toml", "--set", "receiver.position=[9000, 0]"],
            &["case.toml", "--out", "file/out"],
            &["case.toml", "--no-such-flag"],
        ];
        for arguments in faults {
            let (status, text) = finish(mpirun(&folder, 3, &["run"]).args(arguments));
            assert_eq!((status, text.matches("error:").count()), (2, 1), "{text}");
        }
        assert!(!folder.path("output").exists());
    }

    #[test]
    fn an_unstable_run_stops_all_ranks() {
        let folder = Folder::with_case(BASE);
        let (status, text) = finish(&mut mpirun(
            &folder,
            3,
            &[
                "run",
                "case.toml",
                "--set",
                "solver.cfl=3",
                "--set",
                "duration=3",
            ],
        ));
        assert_eq!(
            (status, text.matches("grew without bound").count()),
            (1, 1),
            "{text}"
        );
    }

    /// Starts three ranks, and sends the last one a signal once the run has saved a checkpoint.
    fn signal_last_rank(folder: &Folder, signal: &str) -> (i32, String) {
        let arguments = ["run", "case.toml", "--set", "output.checkpoint.every=0.001"];
        let mut command = mpirun(folder, 2, &arguments);
        command
            .args([
                ":",
                "-n",
                "1",
                "sh",
                "-c",
                r#"echo $$ > pid; exec "$0" "$@""#,
                DGWAVE,
            ])
            .args(arguments);
        std::thread::scope(|scope| {
            let run = scope.spawn(|| finish(&mut command));
            while !run.is_finished() && !folder.path("output/case/checkpoint/state.dgw").exists() {
                std::thread::sleep(Duration::from_millis(2));
            }
            finish(
                Command::new("sh").args(["-c", &format!("kill -{signal} {}", folder.read("pid"))]),
            );
            run.join().unwrap()
        })
    }

    #[test]
    fn a_run_stopped_at_any_rank_resumes_on_another_number() {
        let folder = everything();
        folder.succeed(&["run", "case.toml", "--out", "one"], &[]);
        let (status, text) = signal_last_rank(&folder, "TERM");
        assert_eq!(
            (status, text.matches("interrupted").count()),
            (130, 1),
            "{text}"
        );
        assert_has(&run(&folder, 2, &["--resume"]), &["resuming"]);
        assert_same_results(&folder, ["one", "output/case"]);
    }

    #[test]
    fn a_killed_rank_ends_the_others() {
        let (status, text) = signal_last_rank(&everything(), "KILL");
        assert!(
            status != 0 && !text.contains("done:") && !text.contains("TIMED OUT"),
            "{text}"
        );
    }
}
