fn main() -> std::process::ExitCode {
    kakari::internal::run_program(std::env::args_os().collect()).into()
}
