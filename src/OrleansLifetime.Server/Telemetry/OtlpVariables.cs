using System.Collections;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Telemetry;

/// <summary>The standard OTEL_* variables. Reading them loads nothing of OpenTelemetry.</summary>
internal static class OtlpVariables
{
    private static readonly string[] Signals = ["METRICS", "TRACES", "LOGS"];

    public static bool ExportsAny => Array.Exists(Signals, Exports);

    public static bool IsDisabled => "true".Equals(Read("OTEL_SDK_DISABLED"), StringComparison.OrdinalIgnoreCase);

    public static string? Read(string name) => Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;

    /// <summary>For a host that reads no other variables.</summary>
    public static IEnumerable<KeyValuePair<string, string?>> All() => Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
        .Select(entry => KeyValuePair.Create((string)entry.Key, (string?)entry.Value))
        .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal));

    /// <summary>Nothing is sent to an address that nobody has named.</summary>
    public static bool Exports(string signal) => !IsDisabled && Read($"OTEL_{signal}_EXPORTER") is null or "otlp" && Setting(signal, "ENDPOINT") is not null;

    /// <summary>The exporter would quietly fall back to its default address. The value is not echoed: it may hold a password.</summary>
    /// <exception cref="InputException">A variable that is in use cannot be read.</exception>
    public static void Validate()
    {
        foreach (var signal in Signals.Where(Exports))
        {
            if (Setting(signal, "ENDPOINT") is var (name, address) && !(Uri.TryCreate(address, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https"))
            {
                throw new InputException($"{name} must be an address that starts with http:// or https://, such as http://127.0.0.1:4317.");
            }

            if (Setting(signal, "PROTOCOL") is (var variable, not ("grpc" or "http/protobuf")))
            {
                throw new InputException($"{variable} must be grpc or http/protobuf.");
            }
        }
    }

    /// <summary>The signal's own variable overrules the common one.</summary>
    private static (string Name, string Value)? Setting(string signal, string setting) =>
        Array.Find([$"OTEL_EXPORTER_OTLP_{signal}_{setting}", $"OTEL_EXPORTER_OTLP_{setting}"], name => Read(name) is not null) is { } found ? (found, Read(found)!) : null;
}
