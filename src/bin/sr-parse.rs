fn main() -> std::process::ExitCode {
    kakari::internal::sr_parse::main()
}
