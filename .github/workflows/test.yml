# What can't be tested on one Linux machine: macOS, Windows, the current Python and Julia, and MATLAB.
name: test
on: [push, pull_request]
permissions:
  contents: read

jobs:
  platforms:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable && cargo test && cargo build --release

      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      # The tests of hosting need fork and glibc.
      - name: Python
        run: |
          pip install cffi cvxpy matplotlib numpy pytest scipy tqdm
          python -m pytest bindings/python/tests/test_{answers,arguments,backward,extras,help,polyhedra,sets,systems}.py

      - uses: julia-actions/setup-julia@v3
        with:
          version: "1"
      - name: Julia, with LazySets and RecipesBase
        env:
          MREP_LAZYSETS: ${{ runner.temp }}/peers
          JULIA_NUM_THREADS: 4
        run: |
          julia --project="$MREP_LAZYSETS" -e 'using Pkg; Pkg.develop(path="bindings/julia"); Pkg.add(["LazySets", "RecipesBase"])'
          julia --project=bindings/julia -e 'using Pkg; Pkg.instantiate()'
          julia --project=bindings/julia bindings/julia/test/runtests.jl

      - uses: actions/checkout@v6
        with:
          repository: TUMcps/CORA
          ref: v2026.0.1
          path: cora
      - uses: matlab-actions/setup-matlab@v3
        with:
          products: Optimization_Toolbox Statistics_and_Machine_Learning_Toolbox Symbolic_Math_Toolbox
      - name: MATLAB, with CORA
        uses: matlab-actions/run-command@v3
        env:
          MREP_CORA: ${{ github.workspace }}/cora
        with:
          command: addpath('bindings/matlab', 'bindings/matlab/tests'); mrep.build(); run_tests()
