name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

env:
  TAG: ${{ github.ref_name }}

jobs:
  test:
    uses: ./.github/workflows/test.yml

  package:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    container: golang:1.26-bookworm # the Linux viewer needs a C library at least as new as this one
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: make check-tag dist-all
      - uses: actions/upload-artifact@v5
        with:
          name: packages
          path: dist/
          if-no-files-found: error

  # The only job that can write. It compiles nothing.
  publish:
    needs: [test, package]
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v6
        with:
          name: packages
          path: dist
      - run: make publish-release
        env:
          GH_TOKEN: ${{ github.token }}
