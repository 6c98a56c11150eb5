# Builds the wheels and the binaries of a tagged release, and tries each on its own system.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - name: Build the binaries
        run: |
          rustup update stable --no-self-update
          cargo +stable install --locked --path . --root kakari
          cp LICENSE-* models/NOTICE kakari/
          cp models/README.md kakari/MODELS.md
          kakari/bin/comp-parse --to tree examples/sentences.txt
          mkdir dist
          tar -czf dist/kakari-${{ matrix.target }}.tar.gz kakari
          rm -r kakari
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          args: --release --out dist
          manylinux: auto
      - name: Try the wheel
        run: |
          pip install dist/*.whl pytest
          pytest python/tests/test_commands.py
          pytest --doctest-modules --pyargs kakari
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist
