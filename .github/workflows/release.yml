# For a tag such as v0.3.0: builds the single files, runs each on its own system, and publishes them with their checksums.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - name: Build the six files
        run: bash .ci/publish
      - uses: actions/upload-artifact@v7
        with:
          name: release
          path: artifacts/release
          overwrite: true

  try:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, file: heleshaw-linux-x64 }
          - { os: ubuntu-24.04-arm, file: heleshaw-linux-arm64 }
          - { os: macos-15-intel, file: heleshaw-osx-x64 }
          - { os: macos-latest, file: heleshaw-osx-arm64 }
          - { os: windows-latest, file: heleshaw-win-x64.exe }
          - { os: windows-11-arm, file: heleshaw-win-arm64.exe }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: release
      - name: Run the quick suite
        shell: bash
        env:
          FILE: ${{ matrix.file }}
        run: |
          chmod +x "$FILE"
          "./$FILE" verify --profile quick

  # A run that was started by hand on a branch publishes nothing.
  publish:
    needs: try
    if: ${{ github.ref_type == 'tag' }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: release
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          sha256sum --check SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes heleshaw-* SHA256SUMS
