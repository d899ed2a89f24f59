name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # Debian, because Ubuntu's Chromium is a snap that cannot read the tests' temporary files.
    container: rust:1.95-bookworm
    strategy:
      matrix:
        script: [.ci/run, .ci/slow]
    env:
      # The corpus is other people's files, and is not in the repository.
      CI_WITHOUT_CORPUS: 1
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: rustup component add clippy rustfmt && git config --global --add safe.directory '*'
      - run: ${{ matrix.script }}

  # Tests that lack a GPU or a tool are listed as ignored.
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    steps:
      # Tests compare files with the text that they make.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - run: rustup default 1.95
      - run: cargo test --locked -p texnodal -p texnodal-runtime --lib --test library --test gpu
