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
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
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
      - run: rustup update stable --no-self-update
      # The binaries need the glibc that they are built with, and Ubuntu 22.04's is 2.35.
      - name: Build the binaries for Linux
        if: runner.os == 'Linux'
        run: |
          docker run --rm -v "$PWD:/source:ro" -v "$PWD/built:/built" -v "$(rustc +stable --print sysroot):/rust:ro" \
            ubuntu:22.04 bash -ec '
              apt-get update -qq && apt-get install -y -qq build-essential ca-certificates
              PATH=/rust/bin:$PATH cargo install --locked --path /source --target-dir /tmp/target --root /built'
          mkdir kakari
          cp -r built/bin kakari/
          sudo rm -r built
      - name: Build the binaries
        if: runner.os != 'Linux'
        run: cargo +stable install --locked --path . --root kakari
      - name: Try the binaries, and pack them
        run: |
          cp LICENSE-* THIRD-PARTY-NOTICES models/NOTICE kakari/
          cp models/README.md kakari/MODELS.md
          cp labels/README.md kakari/LABELS.md
          cp treebank/README.md kakari/TREEBANK.md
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
    runs-on: ubuntu-24.04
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
    runs-on: ubuntu-24.04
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
