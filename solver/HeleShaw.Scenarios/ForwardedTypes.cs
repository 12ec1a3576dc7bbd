using System.Runtime.CompilerServices;

// Released programs look for this type in this assembly.
[assembly: TypeForwardedTo(typeof(InputException))]
