fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Stripping would drop the section that tells wasm-bindgen which features it may use.
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg-bins=--keep-section=target_features");
    }
}
