using System.Runtime.CompilerServices;
using HeleShaw.Verification;

// Released programs look for this type in this assembly.
[assembly: TypeForwardedTo(typeof(InputException))]
