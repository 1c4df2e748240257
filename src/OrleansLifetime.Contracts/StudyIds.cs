namespace OrleansLifetime.Contracts;

internal static class StudyIds
{
    public const int Length = 16;

    public static bool IsValid(string id) => id.Length == Length && id.All(char.IsAsciiHexDigitLower);

    /// <summary>An id becomes part of grain keys, storage keys and addresses, so nothing else may pass as one.</summary>
    public static string Checked(string id) => IsValid(id)
        ? id
        : throw new ServiceException(ServiceError.NotFound, $"That is no study's id, which has {Length} hexadecimal digits. 'lifetime study list' shows the ids.");
}
