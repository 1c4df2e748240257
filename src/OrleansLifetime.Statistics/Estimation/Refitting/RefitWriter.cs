using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Turns solutions in search coordinates into a block of parameters and outcomes.</summary>
internal sealed class RefitWriter(FitResult original)
{
    private readonly ParameterSpace space = original.Space;
    private double[] transposed = [];

    /// <param name="solutions">A solution for every refit that was not fitted alone.</param>
    /// <param name="samples">The refits' own samples, if they are not case resamples.</param>
    /// <param name="fittedAlone">Refits whose results replace their solutions.</param>
    /// <param name="block">The block to fill.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Solutions solutions, IReadOnlyList<LifetimeData>? samples, List<(int Index, FitResult Fit)> fittedAlone, RefitBlock block)
    {
        var (count, dimension, lower, upper) = (block.Count, space.Dimension, space.Box.Lower, space.Box.Upper);
        Buffers.Grow(ref transposed, count * dimension);
        var outcomes = block.Outcomes;
        for (var index = 0; index < count; index++)
        {
            var interior = solutions.Ends[index] == ClimbEnd.Peak;
            for (var i = 0; i < dimension; i++)
            {
                var value = transposed[(i * count) + index] = solutions.Points[(index * dimension) + i];
                interior &= value > lower[i] & value < upper[i];
            }

            outcomes[index] = interior ? FitStatus.Converged : FitStatus.Boundary;
        }

        space.ToParameters(transposed.AsSpan(0, count * dimension), block.Parameters);
        solutions.Values.AsSpan(0, count).CopyTo(block.LogLikelihoods);
        for (var index = 0; index < block.Fits.Length; index++)
        {
            block.Fits[index] = AsResult(solutions, index, samples?[index] ?? original.Data, block);
        }

        foreach (var (index, fit) in fittedAlone)
        {
            Replace(index, fit, block);
        }
    }

    private static void Replace(int index, FitResult fit, RefitBlock block)
    {
        for (var parameter = 0; parameter < fit.Parameters.Length; parameter++)
        {
            block.Parameter(parameter)[index] = fit.IsUsable ? fit.Parameters[parameter] : double.NaN;
        }

        block.LogLikelihoods[index] = fit.IsUsable ? fit.LogLikelihood : double.NaN;
        block.Outcomes[index] = fit.IsUsable ? fit.Status : FitStatus.NoMaximum;
        if (block.KeepsFits)
        {
            block.Fits[index] = fit.IsUsable ? fit : null;
        }

        if (fit.IsSpike)
        {
            block.Spikes[index] = fit;
        }
    }

    private FitResult AsResult(Solutions solutions, int index, LifetimeData data, RefitBlock block)
    {
        var peak = Verdict.AsReached(space, solutions.Summit(index), solutions.Shape(index).Hessian);
        return new FitResult
        {
            Space = space,
            Data = data,
            Options = original.Options,
            Status = peak.Status,
            Parameters = block.ParametersOf(index),
            LogLikelihood = peak.Value,
            Peaks = [peak],
            Warnings = [],
        };
    }
}
