fn main() -> std::process::ExitCode {
    kakari::internal::dep_eval::main()
}
