fn main() -> std::process::ExitCode {
    kakari::internal::seq_tag::main()
}
