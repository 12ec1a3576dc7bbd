# Runs the verification suite in shards, and publishes one report. docs/ci.md says how to copy it for your own solver.
name: Verify

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
    inputs:
      profile:
        description: How much to check
        type: choice
        options: [quick, full, deep]
        default: full

permissions:
  contents: read

env:
  PROFILE: ${{ inputs.profile || 'full' }}
  DOTNET_VERSION: 10.0.x
  DOTNET_NOLOGO: true

jobs:
  # One build for all shards: merge refuses results of different builds.
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: ${{ env.DOTNET_VERSION }}
      - name: Build the tool
        run: dotnet publish verification/HeleShaw.Cli -c Release -p:RestoreLockedMode=true -o "$RUNNER_TEMP/tool"
      - uses: actions/upload-artifact@v4
        with:
          name: tool
          path: ${{ runner.temp }}/tool
          overwrite: true
          retention-days: 7

  shard:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: ${{ env.DOTNET_VERSION }}
      - uses: actions/download-artifact@v4
        with:
          name: tool
          path: ${{ runner.temp }}/tool
      - name: Verify one shard
        env:
          SHARD: ${{ matrix.shard }}
          SHARDS: ${{ strategy.job-total }}
        # Exit codes 1 and 3 come with results, and the merge gives the verdict: a shard of skipped checks alone is no failure.
        run: |
          dotnet "$RUNNER_TEMP/tool/heleshaw.dll" verify --profile "$PROFILE" --shard "$SHARD/$SHARDS" \
            --out "$RUNNER_TEMP/shard" || status=$?
          case ${status:-0} in 0 | 1 | 3) test -s "$RUNNER_TEMP/shard/results.json" ;; *) exit "$status" ;; esac
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: ${{ runner.temp }}/shard
          overwrite: true

  # The job to require on a branch. It runs even if the build or a shard failed, because a skipped job would count as passed.
  merge:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: ${{ env.DOTNET_VERSION }}
      - uses: actions/download-artifact@v4
        with:
          name: tool
          path: ${{ runner.temp }}/tool
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          path: shards
      - name: Merge the shards
        run: dotnet "$RUNNER_TEMP/tool/heleshaw.dll" merge shards/* --out report
      - name: Write the job summary
        if: ${{ !cancelled() }}
        run: |
          if [ -f report/summary.md ]; then
            cat report/summary.md >> "$GITHUB_STEP_SUMMARY"
          else
            echo "**No verdict:** the shards could not be merged. See the log of the first job that failed." >> "$GITHUB_STEP_SUMMARY"
            exit 1
          fi
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: report
          path: report
          overwrite: true
