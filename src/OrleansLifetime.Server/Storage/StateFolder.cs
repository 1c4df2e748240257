using OrleansLifetime.Contracts;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Storage;

/// <summary>The folder of a silo without Redis. One program at a time may write there, and any number may read.</summary>
internal sealed class StateFolder : IDisposable
{
    private readonly FileStream? lockFile;

    /// <param name="path">Null for the user's data folder.</param>
    /// <param name="writes">Takes the folder's lock, which the system frees however the process ends.</param>
    public StateFolder(string? path, bool writes)
    {
        Root = Create(path ?? DefaultPath());
        lockFile = writes ? Lock(Path.Combine(Root, "lock")) : null;
    }

    public string Root { get; }

    public string DatabasePath => Path.Combine(Root, "studies.db");

    public void Dispose() => lockFile?.Dispose();

    private static string DefaultPath() =>
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify) is { Length: > 0 } data
            ? Path.Combine(data, "lifetime")
            : throw new InputException("This user has no data folder for the studies. Give one with --state DIR.");

    private static string Create(string path)
    {
        try
        {
            return Directory.CreateDirectory(path).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The state folder '{path}' cannot be made: {error.Message} Give another with --state DIR.", error);
        }
    }

    private FileStream Lock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path) && IsSharingViolation(error))
        {
            throw new InputException(
                $"The state folder {Root} is in use by another lifetime. Wait for it, or give this one its own with --state DIR. "
                + "'study list', 'status' and 'results' work meanwhile; to run several studies at once, start 'lifetime serve' and use --server.",
                error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ServiceException(ServiceError.Storage, $"The state folder {Root} cannot be written: {error.Message} Give another with --state DIR.");
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, ERROR_SHARING_VIOLATION on Windows.</summary>
    private static bool IsSharingViolation(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
