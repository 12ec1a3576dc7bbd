using System.Runtime.CompilerServices;
using HeleShaw.Verification;
using HeleShaw.Verification.Results;

// Released programs look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(CheckStatus))]
[assembly: TypeForwardedTo(typeof(InputException))]
[assembly: TypeForwardedTo(typeof(Profile))]
