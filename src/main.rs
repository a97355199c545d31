fn main() -> std::process::ExitCode {
    keycap::run()
}
