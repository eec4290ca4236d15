# Tests, builds and checks Leadline on each system. A tag such as v1.0.0 also drafts a release.
name: Release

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
          - { system: windows-latest, python: .venv/Scripts/python }
          - { system: macos-latest, python: .venv/bin/python }
          # A Linux build runs only where the C library is at least as new as the builder's.
          - { system: ubuntu-22.04, python: xvfb-run --auto-servernum .venv/bin/python }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: The tag is the program's version
        if: github.ref_type == 'tag'
        run: grep -F "VERSION = \"${GITHUB_REF_NAME#v}\"" engine/version.py
      - name: Install the tools that drive the window
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y xvfb xauth xdotool poppler-utils
      - run: python dev.py test
      - run: python dev.py build
      - run: ${{ matrix.python }} packaging/check_program.py dist/leadline
      - uses: actions/upload-artifact@v4
        with:
          name: leadline-${{ matrix.system }}
          path: dist/leadline-*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum leadline-* > SHA256SUMS.txt
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes leadline-* SHA256SUMS.txt
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
