fn main() -> std::process::ExitCode {
    kakari::internal::align::main()
}
