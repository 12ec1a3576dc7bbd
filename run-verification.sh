#!/bin/sh
# Builds the tool, then runs `heleshaw verify` with these arguments, from the caller's directory.
set -eu

script=$0
while [ -L "$script" ]; do
  target=$(readlink "$script")
  case $target in /*) script=$target ;; *) script=$(dirname -- "$script")/$target ;; esac
done
root=$(CDPATH='' cd -- "$(dirname -- "$script")" && pwd -P)

if ! command -v dotnet >/dev/null 2>&1; then
  echo "error: dotnet is not on PATH. Install the .NET 10 SDK." >&2
  exit 2
fi

# The build runs in the checkout, where global.json picks the SDK.
echo "Building heleshaw..." >&2
if ! (cd "$root" && dotnet msbuild verification/HeleShaw.Cli -restore -p:Configuration=Release -v:q -nologo -tl:off -nr:false >&2); then
  echo "error: The build failed, so nothing was verified. Any report that you find is from an earlier run." >&2
  exit 2
fi

# Without --out, the report goes to the checkout's reports/latest wherever the script is called from.
out=$root/reports/latest
for argument do
  case $argument in --out | --out[=:]*) out= ;; esac
done
if [ -n "$out" ] && [ "$(pwd -P)" != "$root" ]; then
  set -- --out "$out" "$@"
fi

exec dotnet "$root/verification/HeleShaw.Cli/bin/Release/net10.0/heleshaw.dll" verify "$@"
