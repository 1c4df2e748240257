namespace OrleansLifetime.Server.Settings;

/// <summary>A token or password, which cannot slip into a log or a message.</summary>
internal sealed class Secret(string value)
{
    public string Reveal() => value;

    public override string ToString() => "(secret)";
}
