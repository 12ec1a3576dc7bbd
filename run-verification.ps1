#!/usr/bin/env pwsh
# Builds the tool, then runs `heleshaw verify` with these arguments, from the caller's directory.

# The exit codes of dotnet are read below, whatever the caller's preferences.
$PSNativeCommandUseErrorActionPreference = $false

if (-not (Get-Command dotnet -ErrorAction SilentlyContinue)) {
  [Console]::Error.WriteLine('error: dotnet is not on PATH. Install the .NET 10 SDK.')
  exit 2
}

# The build runs in the checkout, where global.json picks the SDK.
[Console]::Error.WriteLine('Building heleshaw...')
Push-Location -LiteralPath $PSScriptRoot
try {
  dotnet msbuild verification/HeleShaw.Cli -restore '-p:Configuration=Release' '-v:q' -nologo '-tl:off' '-nr:false' |
    ForEach-Object { [Console]::Error.WriteLine($_) }
  $built = $LASTEXITCODE -eq 0
}
finally {
  Pop-Location
}

if (-not $built) {
  [Console]::Error.WriteLine('error: The build failed, so nothing was verified. Any report that you find is from an earlier run.')
  exit 2
}

# Without --out, the report goes to the checkout's reports/latest wherever the script is called from.
$arguments = @($args)
if (-not ($arguments -cmatch '^--out($|[=:])')) {
  $arguments = @('--out', [IO.Path]::Combine($PSScriptRoot, 'reports', 'latest')) + $arguments
}

dotnet ([IO.Path]::Combine($PSScriptRoot, 'verification', 'HeleShaw.Cli', 'bin', 'Release', 'net10.0', 'heleshaw.dll')) verify @arguments
exit $LASTEXITCODE
