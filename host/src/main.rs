//! The `gls-host` command.

fn main() -> std::process::ExitCode {
    gls_host::cli::main(std::env::args_os()).into()
}
