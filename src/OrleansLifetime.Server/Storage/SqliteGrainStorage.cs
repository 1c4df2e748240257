using System.Globalization;
using Microsoft.Data.Sqlite;
using Orleans.Storage;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Storage;

namespace OrleansLifetime.Server.Storage;

/// <summary>Grain storage in one SQLite file. Orleans' own provider needs a schema that its package does not ship.</summary>
internal sealed class SqliteGrainStorage : IGrainStorage, IDisposable
{
    private const long SchemaVersion = 1;

    private readonly string path;
    private readonly SqliteConnection connection;
    private readonly Lock gate = new();

    /// <exception cref="ServiceException">The file is damaged, of a later release, or cannot be written.</exception>
    public SqliteGrainStorage(string path)
    {
        this.path = path;
        connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        try
        {
            Prepare();
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        (grainState.RecordExists, grainState.ETag) = Use("SELECT version, bytes FROM records WHERE key = $key", [("$key", grainId.ToString())], command =>
        {
            using var row = command.ExecuteReader();
            if (!row.Read())
            {
                return (false, null);
            }

            grainState.State = (T)(object)new RecordBytes { Bytes = row.GetFieldValue<byte[]>(1) };
            return (true, (string?)row.GetString(0));
        });
        return Task.CompletedTask;
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var version = grainState.ETag is null ? 1 : long.Parse(grainState.ETag, CultureInfo.InvariantCulture) + 1;
        var changed = Use(
            version == 1
                ? "INSERT OR IGNORE INTO records VALUES ($key, $version, $bytes)"
                : "UPDATE records SET version = $version, bytes = $bytes WHERE key = $key AND version = $version - 1",
            [("$key", grainId.ToString()), ("$version", version), ("$bytes", ((RecordBytes)(object)grainState.State!).Bytes)],
            command => command.ExecuteNonQuery());
        if (changed == 0)
        {
            throw new InconsistentStateException($"{grainId} has been written since it was read.");
        }

        (grainState.RecordExists, grainState.ETag) = (true, version.ToString(CultureInfo.InvariantCulture));
        return Task.CompletedTask;
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        Use("DELETE FROM records WHERE key = $key", [("$key", grainId.ToString())], command => command.ExecuteNonQuery());
        (grainState.RecordExists, grainState.ETag) = (false, null);
        return Task.CompletedTask;
    }

    public object? Execute(string sql) => Use(sql, [], command => command.ExecuteScalar());

    public void Dispose()
    {
        lock (gate)
        {
            connection.Dispose();
        }
    }

    private void Prepare()
    {
        var version = (long)Execute("PRAGMA user_version")!;
        if (version == 0)
        {
            Execute("PRAGMA auto_vacuum = FULL");
            Execute("PRAGMA journal_mode = WAL");
            Execute($"""
                BEGIN IMMEDIATE;
                CREATE TABLE IF NOT EXISTS records (key TEXT PRIMARY KEY, version INTEGER NOT NULL, bytes BLOB NOT NULL);
                PRAGMA user_version = {SchemaVersion};
                COMMIT;
                """);
        }
        else if (version != SchemaVersion)
        {
            throw new ServiceException(ServiceError.Damaged, $"{path} has format {version}, and this release reads format {SchemaVersion}. Upgrade lifetime, or use another --state.");
        }

        // With a write-ahead log this survives any crash of the program; a power cut can cost the last writes, but never their order.
        Execute("PRAGMA synchronous = NORMAL");
    }

    private TResult Use<TResult>(string sql, (string Name, object Value)[] parameters, Func<SqliteCommand, TResult> run)
    {
        lock (gate)
        {
            try
            {
                connection.Open();
                using var command = new SqliteCommand(sql, connection);
                Array.ForEach(parameters, parameter => command.Parameters.AddWithValue(parameter.Name, parameter.Value));
                return run(command);
            }
            catch (SqliteException error)
            {
                throw Explain(error);
            }
        }
    }

    private ServiceException Explain(SqliteException error) => error.SqliteErrorCode switch
    {
        SQLitePCL.raw.SQLITE_FULL => new(ServiceError.Storage, $"The disk that holds {path} is full. Make room; the study then resumes with all that it has stored."),
        SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB or SQLitePCL.raw.SQLITE_ERROR => new(
            ServiceError.Damaged, $"The state file {path} is damaged. Restore it from a backup, or move it away and run the studies again: they will give the same results."),
        _ => new(ServiceError.Storage, $"The state file {path} cannot be used ({error.Message.TrimEnd('.')}). Check that its disk has room and that you may write there."),
    };
}
