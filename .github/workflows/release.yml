name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  # Linux, Windows and the engine of the checker page.
  build:
    runs-on: ubuntu-24.04
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: scripts/with-deps cargo test --locked
      - run: scripts/build-release
      - name: The tag is the version
        run: test -e "dist/teiproof-${GITHUB_REF_NAME#v}-x86_64-linux.tar.gz"
      - run: scripts/check-windows dist/*-windows.zip
      - uses: actions/upload-artifact@v4
        with:
          name: dist-debian
          path: dist/teiproof*
      - run: tar --create --file libxml2.tar target/libxml2/source
      - uses: actions/upload-artifact@v4
        with:
          name: libxml2
          path: libxml2.tar

  macos:
    needs: build
    strategy:
      matrix:
        runner: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    env:
      MACOSX_DEPLOYMENT_TARGET: "11.0"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: dist-debian
          path: from-debian
      - uses: actions/download-artifact@v4
        with:
          name: libxml2
      - run: tar --extract --file libxml2.tar
      - run: rustup default 1.95
      - run: TEIPROOF_EMBED=$(echo "$PWD"/from-debian/*.wasm.gz) scripts/build-release macos
      - name: The wheel runs
        run: |
          python3 -m venv trial
          trial/bin/pip install dist/*.whl
          trial/bin/teiproof check examples/headers
          trial/bin/teiproof test conformance
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ matrix.runner }}
          path: dist/*macos*

  windows:
    needs: build
    runs-on: windows-2025
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: dist-debian
          path: dist
      - name: The wheel runs
        run: |
          python -m venv trial
          trial/Scripts/pip install dist/*win_amd64.whl
          trial/Scripts/teiproof check examples/headers
          trial/Scripts/teiproof test conformance
          trial/Scripts/teiproof check examples/headers --changed-since HEAD

  publish:
    needs: [build, macos, windows]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: dist-*
          merge-multiple: true
          path: dist
      - run: sha256sum teiproof* >SHA256SUMS
        working-directory: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --generate-notes
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}

  pypi:
    needs: publish
    runs-on: ubuntu-24.04
    environment: pypi
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: dist-*
          merge-multiple: true
          path: all
      - run: mkdir dist && mv all/*.whl dist
      - uses: pypa/gh-action-pypi-publish@release/v1
