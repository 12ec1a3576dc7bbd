# The project's own tests.
name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # .ci/run installs what the tests need from Debian's packages, so it runs as root in a Debian container.
  tests:
    runs-on: ubuntu-latest
    container:
      image: debian:bookworm
      # Reaps orphaned processes, which the tests of users' solvers look for.
      options: --init
    timeout-minutes: 60
    steps:
      - name: Install what the checkout and the SDK need
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates curl git libicu72 procps
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - name: Test
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          bash .ci/run

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json
      - name: Test
        # With CI=true, a test that needs one of Debian's tools would fail, where it should be skipped.
        run: CI=false dotnet test -p:RestoreLockedMode=true
      - name: Install the tool, and run the full suite with it
        if: ${{ !cancelled() }}
        run: |
          dotnet pack
          dotnet tool install HeleShaw.Tool --source artifacts/packages --tool-path artifacts/tool
          PATH=$PWD/artifacts/tool:$PATH heleshaw verify
