fn main() -> std::process::ExitCode {
    kakari::internal::rerank::main()
}
