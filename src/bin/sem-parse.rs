fn main() -> std::process::ExitCode {
    kakari::internal::sem_parse::main()
}
