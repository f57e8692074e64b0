name: Prepare
description: Installs Rust and Node.js, and restores the tool cache. xtask gets everything else.

runs:
  using: composite
  steps:
    - name: Choose the oldest Rust that the README allows
      shell: bash
      run: |
        version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
        rustup toolchain install "$version" --profile minimal --no-self-update
        echo "RUSTUP_TOOLCHAIN=$version" >> "$GITHUB_ENV"
        echo "TWINVEIL_CACHE=$RUNNER_TEMP/twinveil" >> "$GITHUB_ENV"
    - uses: actions/setup-node@v5
      with:
        node-version: 20
    - uses: actions/cache@v5
      with:
        path: ${{ runner.temp }}/twinveil
        key: tools-${{ runner.os }}-${{ runner.arch }}-${{ hashFiles('crates/xtask/src/tools.rs', 'crates/xtask/bindgen/**') }}
