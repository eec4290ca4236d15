# Tests, builds and checks Leadline on each system. A tag such as v2.0.0 also drafts a release.
name: Release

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
          - system: windows-latest
            python: .venv/Scripts/python
            program: dist/leadline
          - system: macos-latest
            python: .venv/bin/python
            program: dist/Leadline.app
          # A Linux build runs only where the C library is at least as new as the builder's.
          - system: ubuntu-24.04
            container: python:3.11-bookworm
            python: xvfb-run --auto-servernum .venv/bin/python
            program: dist/leadline
    runs-on: ${{ matrix.system }}
    container: ${{ matrix.container }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        if: runner.os != 'Linux'
        with:
          python-version: "3.11"
      - name: The tag is the program's version
        if: github.ref_type == 'tag'
        run: grep -F "VERSION = \"${GITHUB_REF_NAME#v}\"" engine/version.py
      - name: Install the tools that drive the window
        if: runner.os == 'Linux'
        run: apt-get update && apt-get install -y xvfb xauth xdotool poppler-utils
      - run: python dev.py test
      - run: python dev.py build
      - run: ${{ matrix.python }} packaging/check_program.py ${{ matrix.program }}
      - uses: actions/upload-artifact@v6
        with:
          name: leadline-${{ matrix.system }}
          path: dist/leadline-*
          if-no-files-found: error

  # On Linux, whose NSIS makes the 64-bit installer that is tested under Wine.
  installer:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with:
          name: leadline-windows-latest
      - run: sudo apt-get update && sudo apt-get install -y nsis
      - run: unzip -q leadline-*.zip -d dist && python3 packaging/installer.py
      - uses: actions/upload-artifact@v6
        with:
          name: leadline-installer
          path: dist/leadline-*-setup.exe
          if-no-files-found: error

  try-installer:
    needs: installer
    runs-on: windows-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v7
        with:
          name: leadline-installer
      - run: python packaging/check_installer.py leadline-*-setup.exe

  draft:
    if: github.ref_type == 'tag'
    needs: try-installer
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: sha256sum leadline-* > SHA256SUMS.txt
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes leadline-* SHA256SUMS.txt
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
