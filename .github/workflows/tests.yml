name: tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        include:
          - name: Linux, everything
            os: ubuntu-latest
            python: "3.11"
            command: bash .ci/run
          - name: Windows
            os: windows-latest
            python: "3.11"
            command: python start.py test
          - name: macOS
            os: macos-latest
            python: "3.13"
            command: python start.py test
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # the released lessons are taken from the history
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: ${{ matrix.command }}

  environments:
    name: ${{ matrix.script }}
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { script: lowest, python: "3.11" }
          - { script: hosted, python: "3.13" }
          - { script: installed, python: "3.13" }
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python start.py test --version
      - run: .venv/bin/python tests/platforms/${{ matrix.script }}.py
