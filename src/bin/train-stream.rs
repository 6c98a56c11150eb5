fn main() -> std::process::ExitCode {
    kakari::internal::train_stream::main()
}
