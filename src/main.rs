#[global_allocator]
static ALLOCATOR: sbx::Allocator = sbx::Allocator;

fn main() -> std::process::ExitCode {
    sbx::shell::main()
}
