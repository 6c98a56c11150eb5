fn main() -> std::process::ExitCode {
    kakari::internal::comp_parse::main()
}
