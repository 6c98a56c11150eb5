fn main() -> std::process::ExitCode {
    kakari::internal::tokenize::main()
}
