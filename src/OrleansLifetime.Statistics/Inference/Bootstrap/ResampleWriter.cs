using System.Buffers;
using System.Text.Json;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>Writes refits as JSON Lines.</summary>
/// <param name="group">The group of the data that they belong to, if the data have groups.</param>
internal sealed class ResampleWriter(IBufferWriter<byte> output, Model model, string? group) : IDisposable
{
    private readonly Utf8JsonWriter json = new(output, new JsonWriterOptions { SkipValidation = true });

    public void Dispose() => json.Dispose();

    /// <param name="index">The refit's place in the level's last chunk.</param>
    public void Write(int outer, int? inner, ResampleLevel level, int index)
    {
        var block = level.Block;
        json.WriteStartObject();
        if (group is not null)
        {
            json.WriteString("group", group);
        }

        json.WriteNumber("outer", outer);
        json.WritePropertyName("inner");
        WriteNumber(inner ?? double.NaN);
        WriteResample(level, index);
        if (block.Outcomes[index] == FitStatus.NoMaximum)
        {
            json.WriteNull("estimates");
        }
        else
        {
            json.WriteStartObject("estimates");
            for (var p = 0; p < model.Parameters.Count; p++)
            {
                json.WritePropertyName(model.Parameters[p].Name);
                WriteNumber(block.Parameter(p)[index]);
            }

            json.WriteEndObject();
        }

        json.WritePropertyName("logLikelihood");
        WriteNumber(block.LogLikelihoods[index]);
        json.WriteEndObject();
        json.Flush();
        json.Reset();
        output.Write("\n"u8);
    }

    private void WriteResample(ResampleLevel level, int index)
    {
        if (level.Block.KeepsCounts)
        {
            json.WriteStartArray("counts");
            foreach (var count in level.Block.Counts(index))
            {
                json.WriteNumberValue(count);
            }
        }
        else
        {
            json.WriteNull("counts");
            json.WriteStartArray("sample");
            foreach (var row in level.Samples[index].Rows)
            {
                json.WriteStartArray();
                WriteNumber(row.Left);
                WriteNumber(row.Right);
                json.WriteNumberValue(row.Count);
                json.WriteEndArray();
            }
        }

        json.WriteEndArray();
    }

    private void WriteNumber(double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
