# The project's own tests. .ci/run installs what they need from Debian's packages, so it runs as root in a Debian container.
name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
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
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - name: Test
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          bash .ci/run
