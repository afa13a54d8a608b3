//! The `inflow` command.

fn main() -> std::process::ExitCode {
    inflow::main()
}
