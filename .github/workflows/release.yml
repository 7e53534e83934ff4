# Builds the C archive, the wheel, the MATLAB folder and the Julia package for each platform, and
# attaches them to a draft release. This workflow has never run.
name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The packages need the glibc that they were built with, which is 2.28 in these containers.
          - { name: linux-x86_64, os: ubuntu-24.04, goal: dist, container: quay.io/pypa/manylinux_2_28_x86_64 }
          - { name: linux-aarch64, os: ubuntu-24.04-arm, goal: dist, container: quay.io/pypa/manylinux_2_28_aarch64 }
          - { name: macos-arm64, os: macos-15, goal: dist }
          - { name: macos-x86_64, os: macos-15-intel, goal: dist }
          - { name: windows-x86_64, os: ubuntu-24.04, goal: dist-windows }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    steps:
      - uses: actions/checkout@v6
      - if: ${{ !matrix.container }}
        uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - name: Python and rustup in the container
        if: matrix.container
        run: |
          curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal
          printf '%s\n' /opt/python/cp314-cp314/bin "$HOME/.cargo/bin" >>"$GITHUB_PATH"
      - name: The tag is the version
        if: github.ref_type == 'tag'
        run: grep -qxF "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: rustup update stable && rustup default stable
      - if: matrix.goal == 'dist-windows'
        run: rustup target add x86_64-pc-windows-gnu x86_64-pc-windows-msvc
      - run: make ${{ matrix.goal }}
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.name }}
          if-no-files-found: error
          path: |
            target/mrep-*.tar.gz
            target/mrep-*.zip
            target/mrep_polytopes-*.whl

  examples:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x86_64, os: ubuntu-latest }
          - { name: linux-aarch64, os: ubuntu-24.04-arm }
          - { name: macos-arm64, os: macos-15 }
          - { name: macos-x86_64, os: macos-15-intel }
          - { name: windows-x86_64, os: windows-latest }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
        with:
          sparse-checkout: bindings/python/examples
      - uses: actions/download-artifact@v7
        with:
          name: ${{ matrix.name }}
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - uses: julia-actions/setup-julia@v3
        with:
          version: "1"
      - name: Python
        run: |
          pip install ./mrep_polytopes-*.whl
          python bindings/python/examples/reach.py | grep 'is SAFE'
      - name: Julia
        run: |
          python -c 'import shutil, sys; shutil.unpack_archive(sys.argv[1], "unpacked")' mrep-*-julia.*
          cd unpacked/*
          julia --project=. -e 'using Pkg; Pkg.instantiate()'
          julia --project=. examples/reach.jl | grep 'is SAFE'

  draft:
    needs: examples
    if: github.ref_type == 'tag'
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: packages
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --title "mrep $GITHUB_REF_NAME" packages/*
