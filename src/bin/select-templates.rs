fn main() -> std::process::ExitCode {
    kakari::internal::select_templates::main()
}
