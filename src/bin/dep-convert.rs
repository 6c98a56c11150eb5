fn main() -> std::process::ExitCode {
    kakari::internal::dep_convert::main()
}
