//! Compiles the C and C++ programs in this folder and the examples, and runs them against the real
//! shared library. `make test` also runs the ones that need more than a C compiler.

#![cfg(unix)]

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Cargo builds the shared library into the folder of the test programs.
fn library() -> PathBuf {
    std::env::current_exe().unwrap().with_file_name(format!("{DLL_PREFIX}mrep{DLL_SUFFIX}"))
}

#[track_caller]
fn output(command: &mut Command) -> String {
    let program = command.get_program().to_owned();
    let output = command.output().unwrap_or_else(|error| panic!("{program:?}: {error}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{program:?}: {}\n{errors}", output.status);
    assert!(errors.is_empty(), "{program:?} printed {errors}");
    String::from_utf8(output.stdout).unwrap()
}

fn scratch(name: &str) -> PathBuf {
    let test = std::thread::current().name().unwrap().to_owned();
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{test}-{name}"))
}

fn compile_with(source: &str, flags: &[&str]) -> PathBuf {
    let (source, target) = (Path::new(ROOT).join(source), env!("MREP_TARGET"));
    let program = scratch(source.file_stem().unwrap().to_str().unwrap());
    let is_cpp = source.extension().unwrap() == "cpp";
    let mut build = cc::Build::new();
    build.target(target).host(target).opt_level(0).debug(true).cargo_metadata(false);
    build.cpp(is_cpp).std(if is_cpp { "c++17" } else { "gnu11" });
    let mut command = build.get_compiler().to_command();
    command
        .args(["-Wall", "-Wextra", "-Werror", "-pthread", "-I"])
        .arg(Path::new(ROOT).join("include"));
    output(command.arg(source).args(flags).args(["-lm", "-o"]).arg(&program));
    program
}

fn compile(source: &str) -> PathBuf {
    compile_with(source, &[library().to_str().unwrap()])
}

fn run(source: &str, arguments: &[&str]) -> String {
    output(Command::new(compile(source)).args(arguments))
}

/// Valgrind has no AVX-512, so this also runs the AVX2 kernels.
fn under_valgrind(program: &Path, arguments: &[&str]) -> String {
    let checks = [
        "-q",
        "--error-exitcode=1",
        "--leak-check=full",
        "--errors-for-leak-kinds=definite,indirect",
        "--show-leak-kinds=definite,indirect",
    ];
    output(Command::new("valgrind").args(checks).arg(program).args(arguments))
}

#[test]
fn every_c_function_answers_and_prints_nothing() {
    assert_eq!(run("tests/native/answers.c", &[]), "");
}

#[test]
fn every_c_function_reports_bad_input_and_prints_nothing() {
    assert_eq!(run("tests/native/errors.c", &[]), "");
}

#[test]
fn each_instruction_set_can_be_asked_for_and_gives_the_right_values() {
    let program = compile("tests/native/simd.c");
    let under = |cap: &str| output(Command::new(&program).env("MREP_SIMD", cap));
    #[cfg(target_arch = "x86_64")]
    let has = [true, false, is_x86_feature_detected!("avx2"), is_x86_feature_detected!("avx512vl")];
    #[cfg(not(target_arch = "x86_64"))]
    let has = [true, cfg!(target_arch = "aarch64"), false, false];
    let mut widest = "";
    for (name, has) in ["portable", "neon", "avx2", "avx512"].into_iter().zip(has) {
        widest = if has { name } else { widest };
        assert_eq!(under(name), widest);
    }
    assert_eq!([under("no such set"), under("Portable")], [widest, "portable"]);
}

#[test]
fn running_out_of_memory_is_a_status() {
    let program = compile("tests/native/limits.c");
    output(&mut Command::new(&program));
    if cfg!(target_os = "linux") {
        output(Command::new(&program).arg("exhausted"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn threads_share_handles_and_a_forked_child_goes_on() {
    run("tests/native/threads.c", &[]);
}

#[test]
fn the_library_can_be_closed_and_opened_again() {
    output(Command::new(compile_with("tests/native/reload.c", &["-ldl"])).arg(library()));
}

#[test]
fn the_building_model_gives_its_reference_values() {
    let folder =
        std::env::var("MREP_BUILDING").unwrap_or(format!("{ROOT}/../shared/data/building"));
    if !Path::new(&folder).is_dir() {
        // Not through `eprintln!`, which the test runner would hide.
        writeln!(std::io::stderr(), "skipped the building model: no folder {folder}").unwrap();
        return;
    }
    run("tests/native/building.c", &[&folder]);
}

/// The numbers that follow each occurrence of `label`.
fn after(text: &str, label: &str) -> Vec<f64> {
    let number = |rest: &str| rest.split([' ', ',', ';', ']']).next().unwrap().parse().unwrap();
    text.split(label).skip(1).map(number).collect()
}

#[test]
fn the_example_of_a_loop_agrees_with_the_adjoint_recurrence() {
    let picture = scratch("reach.svg");
    let text = run("examples/reach.c", &[picture.to_str().unwrap()]);
    assert!(text.contains("SAFE") && text.contains("proves nothing"), "{text}");
    assert_eq!(std::fs::read_to_string(picture).unwrap().matches("<polygon").count(), 22);

    // c ← Aᵀ·c, for v += dt·L·(4x + 0.4v) and then x += dt·v.
    let (dt, mut x, mut v) = (0.05, [0.0f64; 50], [0.0f64; 50]);
    let (mut pushes, mut farthest) = (0.0, 0.0f64);
    x[49] = 1.0;
    for _ in 0..=1000 {
        let displaced = 0.1 * x[..25].iter().sum::<f64>().max(x[25..].iter().sum());
        farthest = farthest
            .max(displaced + 0.002 * x.iter().chain(&v).map(|c| c.abs()).sum::<f64>() + pushes);
        let u: [f64; 50] = std::array::from_fn(|i| v[i] + dt * x[i]);
        pushes += u[46..].iter().fold(0.0f64, |most, u| most.max(dt * 0.02 * u));
        for i in 0..50 {
            let pull = dt
                * (u.get(i + 1).unwrap_or(&u[i]) - 2.0 * u[i]
                    + u.get(i.wrapping_sub(1)).unwrap_or(&0.0));
            (x[i], v[i]) = (x[i] + 4.0 * pull, u[i] + 0.4 * pull);
        }
    }
    assert!((after(&text, "reaches ")[0] - farthest).abs() <= 5e-5, "{farthest}: {text}");
}

#[test]
fn the_main_example_agrees_with_the_adjoint_by_runge_and_kutta() {
    let picture = scratch("verify.svg");
    let text = run("examples/verify.c", &[picture.to_str().unwrap()]);
    assert!(text.contains("0.6 m is SAFE") && text.contains("0.45 m is VIOLATED"), "{text}");
    assert_eq!(std::fs::read_to_string(picture).unwrap().matches("<polyline").count(), 4);

    // c′ = Aᵀ·c for x′ = v and v′ = L·(4x + 0.4v), with the integral of the load as the last entry.
    let rate = |c: &[f64; 101]| -> [f64; 101] {
        let v = |i: usize| {
            if i < 50 {
                c[50 + i]
            } else if i == 50 {
                c[99]
            } else {
                0.0
            }
        };
        let pull = |i: usize| v(i + 1) - 2.0 * v(i) + v(i.wrapping_sub(1));
        std::array::from_fn(|i| match i {
            ..50 => 4.0 * pull(i),
            100 => c[96..100].iter().fold(0.0f64, |most, v| most.max(0.02 * v)),
            _ => c[i - 50] + 0.4 * pull(i - 50),
        })
    };
    let (step, mut farthest) = (0.002, 0.0f64);
    let mut c: [f64; 101] = std::array::from_fn(|i| f64::from(i == 49));
    for _ in 0..25_000 {
        let (mut slope, mut next) = ([0.0; 101], c);
        for (ahead, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
            slope = rate(&std::array::from_fn(|i| c[i] + ahead * step * slope[i]));
            next = std::array::from_fn(|i| next[i] + weight / 6.0 * step * slope[i]);
        }
        c = next;
        let displaced = 0.1 * c[..25].iter().sum::<f64>().max(c[25..50].iter().sum());
        farthest = farthest
            .max(displaced + 0.002 * c[..100].iter().map(|x| x.abs()).sum::<f64>() + c[100]);
    }
    assert!((after(&text, "between ")[0] - farthest).abs() <= 2e-7, "{farthest}: {text}");
    assert!((0.45..=farthest).contains(&after(&text, "free end to ")[0]), "{text}");
}

#[test]
fn systems_answer_and_report_bad_input_in_c() {
    assert_eq!(run("tests/native/systems.c", &[]), "");
}

#[test]
#[ignore = "needs Valgrind and a C++ compiler"]
fn systems_leak_nothing_in_c_or_cpp() {
    for source in ["tests/native/systems.c", "tests/native/spring.cpp"] {
        assert_eq!(under_valgrind(&compile(source), &[]), "");
    }
}

#[test]
fn the_bound_of_the_tutorial_is_that_of_a_fine_grid_of_carts() {
    let text = run("examples/tutorial.c", &[env!("CARGO_TARGET_TMPDIR")]);
    let mut farthest = 0.0f64;
    for (i, j) in (0..=1000).flat_map(|i| (0..=1000 - i).map(move |j| (i, j))) {
        let (mut x, mut v) = (0.3e-3 * f64::from(i), 1.0 + 0.4e-3 * f64::from(j));
        while x <= 1.0 {
            (x, v) = (x + 0.1 * v, v + 0.01);
        }
        for _ in 0..30 {
            (x, v) = (x + 0.1 * v, 0.8 * v + 0.01);
        }
        farthest = farthest.max(x);
    }
    // It prints three decimals, and the grid misses the worst cart by less than that.
    assert!((after(&text, "passes ")[0] - farthest).abs() < 1e-3, "{farthest}: {text}");
}

#[test]
fn the_bound_of_the_switched_example_is_a_little_above_a_trajectory_that_is_steered_outward() {
    let picture = scratch("switched.svg");
    let text = run("examples/switched.c", &[picture.to_str().unwrap()]);
    assert!(text.contains("never reaches") && text.contains("proves nothing"), "{text}");
    assert_eq!(std::fs::read_to_string(picture).unwrap().matches("<polygon").count(), 4);

    // The support under one sequence of stiffnesses, by c ← Aᵀ·c. Each is picked to lengthen c.
    let mut reached = 0.0f64;
    for sign in [1.0f64, -1.0] {
        let (dt, mut x, mut v, mut pushes) = (0.05, [0.0, sign], [0.0f64; 2], 0.0);
        for _ in 0..=1000 {
            let start = 0.05 * (x[0].abs() + x[1].abs() + v[1].abs()) + 0.55 * v[1];
            reached = reached.max(start + pushes);
            let u = [v[0] + dt * x[0], v[1] + dt * x[1]];
            pushes += (dt * 0.15 * u[0]).abs();
            let stiffness = if (u[1] - u[0]) * (x[0] - x[1]) > 0.0 { 1.05 } else { 0.95 };
            let pull = dt * stiffness * (u[1] - u[0]);
            (x, v) =
                ([x[0] - 2.0 * dt * u[0] + pull, x[1] - pull], u.map(|u| (1.0 - dt * 0.3) * u));
        }
    }
    let bound = after(&text, "within ")[0];
    assert!(reached <= bound && bound < 1.25 * reached, "{reached}: {text}");
}

#[test]
fn the_tube_example_tightens_each_constraint_and_leaves_room() {
    let text = run("examples/tube_mpc.c", &[]);
    assert!(text.contains("is proved to lie in F"), "{text}");
    for (label, bound) in [("position in [", 1.0), ("force in [", 2.0)] {
        let lower = after(&text, label);
        assert!(lower.len() == 5 && lower.iter().all(|&x| -bound < x && x < 0.0), "{text}");
        // The chain is symmetric.
        assert_eq!((lower[0], lower[1]), (lower[4], lower[3]));
    }
}

#[test]
fn the_estimator_example_never_loses_the_state_and_keeps_its_sets_small() {
    let text = run("examples/estimator.c", &[scratch("estimator.svg").to_str().unwrap()]);
    assert!(text.contains("inside at 200 of 200 steps"), "{text}");
    // The sensor alone leaves 0.04 of the angle, and two angles in a row about 0.9 of the speed.
    let (lower, upper) = (after(&text, " in ["), after(&text, ", "));
    assert!(upper[0] - lower[0] <= 0.0401 && upper[1] - lower[1] < 0.9, "{text}");
}

#[test]
fn the_controllable_example_drives_each_sampled_state_to_the_invariant_set() {
    let text = run("examples/controllable.c", &[scratch("controllable.svg").to_str().unwrap()]);
    assert!(text.contains("8 of 8 runs stayed within the limits"), "{text}");
}

#[test]
fn the_range_of_the_relu_example_is_that_of_a_fine_grid_of_inputs() {
    let picture = scratch("relu.svg");
    let text = run("examples/relu.c", &[picture.to_str().unwrap()]);
    let drawn = std::fs::read_to_string(picture).unwrap().matches("<polygon").count();
    assert_eq!(drawn as f64, after(&text, "linear on ")[0] + 1.0);

    let mut state = 7u64;
    let mut seeded = |count: usize| -> Vec<f64> {
        let mut next = || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 11) as f64 / 2f64.powi(52) - 1.0
        };
        (0..count).map(|_| next()).collect()
    };
    let layers = [(3, 8), (8, 8), (8, 2)]
        .map(|(inputs, outputs)| (seeded(inputs * outputs), seeded(outputs)));
    let mut range = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
    for index in 0..81usize.pow(3) {
        let mut x: Vec<f64> =
            (0..3).map(|i| (index / 81usize.pow(i) % 81) as f64 / 40.0 - 1.0).collect();
        for (layer, (weights, biases)) in layers.iter().enumerate() {
            let neuron = |i: usize| {
                biases[i] / 2.0
                    + x.iter()
                        .zip(weights[i..].iter().step_by(biases.len()))
                        .map(|(x, w)| x * w)
                        .sum::<f64>()
            };
            x = (0..biases.len())
                .map(|i| if layer < 2 { neuron(i).max(0.0) } else { neuron(i) })
                .collect();
        }
        range.iter_mut().zip(x).for_each(|(range, y)| *range = [range[0].min(y), range[1].max(y)]);
    }
    for (([least, most], lower), upper) in
        range.iter().zip(after(&text, "is from ")).zip(after(&text, " to "))
    {
        // The grid misses a corner by up to its step of 0.025 times the slope.
        assert!(
            [least - lower, upper - most].iter().all(|gap| (-1e-6..0.02).contains(gap)),
            "{range:?}: {text}"
        );
    }
}

#[test]
#[ignore = "needs Valgrind"]
fn the_c_programs_are_clean_under_valgrind() {
    for name in ["answers", "errors", "limits", "threads"] {
        under_valgrind(&compile(&format!("tests/native/{name}.c")), &[]);
    }
    under_valgrind(
        &compile_with("tests/native/reload.c", &["-ldl"]),
        &[library().to_str().unwrap()],
    );
    under_valgrind(&compile("examples/tube_mpc.c"), &[]);
}

#[test]
#[ignore = "needs a C++ compiler and Valgrind"]
fn the_cpp_wrapper_covers_the_interface_and_is_clean() {
    under_valgrind(&compile("tests/native/wrapper.cpp"), &[]);
}

#[test]
#[ignore = "needs a C++ compiler, Eigen and Valgrind"]
fn the_cpp_wrapper_takes_eigen_matrices() {
    let include = output(Command::new("pkg-config").args(["--cflags-only-I", "eigen3"]))
        .replace("-I", "-isystem");
    under_valgrind(
        &compile_with("tests/native/eigen.cpp", &[include.trim(), library().to_str().unwrap()]),
        &[],
    );
}
