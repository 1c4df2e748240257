using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>Hears what is learnt while a request is checked, even if it is then refused.</summary>
internal class Remarks
{
    /// <summary>How the data were read.</summary>
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public virtual void Note(string sentence) => Notes.Add(sentence);

    public virtual void Warn(string sentence) => Warnings.Add(sentence);

    /// <summary>The model is known, and could be compiled while the data are read.</summary>
    public virtual void Expect(Model model, FitOptions options)
    {
    }
}
