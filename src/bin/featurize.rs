fn main() -> std::process::ExitCode {
    kakari::internal::featurize::main()
}
