//! The `dgwave` command.

fn main() -> std::process::ExitCode {
    dgwave::main()
}
