fn main() -> std::process::ExitCode {
    sbx::shell::main()
}
