using System.Security.Cryptography;
using System.Text;
using OrleansLifetime.Numerics;

namespace OrleansLifetime.Statistics;

internal static class WorkId
{
    /// <summary>Names work by its canonical text and the numerics version, so that changed work never meets old results.</summary>
    public static string Of(string canonicalJson) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{NumericsVersion.Current}\n{canonicalJson}")), 0, 8);
}
