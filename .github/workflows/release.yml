# Builds the wheels and the binaries of a tagged release, tries each on its own system, and attaches
# them and the source packages to the release.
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
          kakari/bin/kakari comp-parse --to tree examples/sentences.txt
          mkdir dist
          tar -czf dist/kakari-${{ matrix.target }}.tar.gz kakari
          rm -r kakari
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          args: --release --compression-level 9 --out dist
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
          if-no-files-found: error

  source:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - name: Package the crate
        run: |
          rustup update stable --no-self-update
          cargo +stable package --locked --no-verify
          mkdir dist
          cp target/package/kakari-*.crate dist/
      - name: Package the source for pip
        uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v4
        with:
          name: source
          path: dist
          if-no-files-found: error

  attach:
    if: startsWith(github.ref, 'refs/tags/')
    needs: [build, source]
    runs-on: ubuntu-22.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - uses: softprops/action-gh-release@v2
        with:
          files: |
            dist/kakari-*.tar.gz
            dist/*.whl
            dist/*.crate
          fail_on_unmatched_files: true
