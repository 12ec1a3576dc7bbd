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
  # Blank unless the run was started by hand, which leaves the profile to heleshaw.json or to the default.
  HELESHAW_PROFILE: ${{ inputs.profile }}
  DOTNET_VERSION: 10.0.x
  DOTNET_NOLOGO: true

jobs:
  # One build for all shards: merge refuses results of different builds.
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: ${{ env.DOTNET_VERSION }}
      - name: Build the tool
        run: dotnet publish verification/HeleShaw.Cli -c Release -p:RestoreLockedMode=true -o "$RUNNER_TEMP/tool"
      - uses: actions/upload-artifact@v7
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
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: ${{ env.DOTNET_VERSION }}
      - uses: actions/download-artifact@v8
        with:
          name: tool
          path: ${{ runner.temp }}/tool
      - name: Verify one shard
        env:
          SHARD: ${{ matrix.shard }}
          SHARDS: ${{ strategy.job-total }}
        # Exit codes 1 and 3 come with results, and the merge gives the verdict: a shard of skipped checks alone is no failure.
        run: |
          dotnet "$RUNNER_TEMP/tool/heleshaw.dll" verify --shard "$SHARD/$SHARDS" --out "$RUNNER_TEMP/shards/$SHARD" || status=$?
          case ${status:-0} in 0 | 1 | 3) test -s "$RUNNER_TEMP/shards/$SHARD/results.json" ;; *) exit "$status" ;; esac
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          # The artifact holds the shard's own folder, since a download that matches only one artifact makes no folder for it.
          path: ${{ runner.temp }}/shards
          overwrite: true

  # The job to require on a branch. It runs even if the build or a shard failed, because a skipped job would count as passed.
  merge:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: ${{ env.DOTNET_VERSION }}
      - uses: actions/download-artifact@v8
        with:
          name: tool
          path: ${{ runner.temp }}/tool
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
          merge-multiple: true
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
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: report
          path: report
          overwrite: true

  # Keeps each run of main on a branch of its own, as artifacts expire, and fails if the runs have drifted from the first.
  history:
    needs: merge
    if: ${{ !cancelled() && github.event_name == 'push' }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    # By default only one job waits, and a third push would cancel the second's before its run was kept.
    concurrency:
      group: verification-history
      queue: max
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: ${{ env.DOTNET_VERSION }}
      - uses: actions/download-artifact@v8
        with:
          name: tool
          path: ${{ runner.temp }}/tool
      - uses: actions/download-artifact@v8
        with:
          name: report
          path: ${{ runner.temp }}/report
      - name: Keep this run, without its tables and figures
        env:
          BRANCH: verification-history
        run: |
          if git fetch --depth 1 origin "$BRANCH"; then git switch --detach FETCH_HEAD; else git switch --orphan "$BRANCH"; fi
          mkdir -p runs
          jq '.checks[].findings |= {measurements} | .provenance.suite = {}' "$RUNNER_TEMP/report/results.json" \
            > "runs/$(printf %06d "$GITHUB_RUN_NUMBER").json"
          git add runs
          git -c user.name="$GITHUB_ACTOR" -c user.email="$GITHUB_ACTOR@users.noreply.github.com" \
            commit --quiet --allow-empty --message "Keep the run of $GITHUB_SHA"
          git push origin "HEAD:refs/heads/$BRANCH"
      - name: Look for drift
        # In the order of the pushes, even if an old run was started again.
        run: |
          dotnet "$RUNNER_TEMP/tool/heleshaw.dll" history runs --as-given --out "$RUNNER_TEMP/history" || status=$?
          cat "$RUNNER_TEMP/history/summary.md" >> "$GITHUB_STEP_SUMMARY"
          exit "${status:-0}"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: history
          path: ${{ runner.temp }}/history
          overwrite: true
