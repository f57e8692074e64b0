name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: ./.github/actions/prepare
      - run: cargo xtask test

  # The job above uses the oldest Rust that we support. This one uses the newest, which
  # cargo-semver-checks needs too.
  stable:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    env:
      RUSTUP_TOOLCHAIN: stable
      # The latest release, whose programs must go on compiling.
      RELEASE: f457567
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false
      - run: rustup toolchain install stable --profile minimal --no-self-update
      - run: cargo test --workspace
      - run: cargo install --locked --debug cargo-semver-checks
      - run: >-
          cargo semver-checks --baseline-rev "$RELEASE" --release-type minor
          -p twinveil-engine -p twinveil-formats -p twinveil-studies
