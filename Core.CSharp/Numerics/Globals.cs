global using static System.FormattableString;
global using System.Runtime.CompilerServices;
global using System.Runtime.Intrinsics;
global using Lanes = System.Runtime.Intrinsics.Vector512<double>;

[module: SkipLocalsInit]
