//! The `minhs` command.

fn main() -> std::process::ExitCode {
    minhs::internal::main()
}
