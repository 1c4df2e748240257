using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Inference.GoodnessOfFit;

/// <summary>Tries what users claim under <c>submodels</c>: with the stated parameters fixed, the wider model must fit just as the submodel does.</summary>
/// <param name="simpler">The fitted submodel.</param>
internal sealed class SubmodelClaims(FitResult simpler, CancellationToken cancellation)
{
    // Fits that end on a ridge agree only this well, and it moves a test's statistic by no more than 0.1.
    private const double SameLogLikelihood = 0.05;

    // A formula may be 0/0 at the claimed value, so it is also tried this far beside it.
    private const double Beside = 1e-6;

    // An end of a range is approached to e^−18, and then to e^−40 in case the unit of time makes that too far off.
    private const double Near = 18, Nearer = 40;

    /// <summary>Whether true claims lead from this model, one after another, to the fitted one. Built-in claims are known to be true.</summary>
    public bool LeadFrom(Model wider) => wider.Name == simpler.Model.Name || wider.Reductions.Any(step =>
        step.Reduced.Parameters.Count < wider.Parameters.Count
        && LeadFrom(step.Reduced)
        && (wider.Parts[step.Part].IsBuiltIn || IsTrue(wider, step.Part, step.Claim, step.Reduced)));

    public bool IsTrue(Model wider, int part, Reduction claim, Model reduced)
    {
        var wanted = reduced.Name == simpler.Model.Name ? simpler.LogLikelihood : Maximum(reduced, []);
        var names = wider.Parts[part].Parameters.Select(parameter => parameter.Name).ToList();
        bool Agrees(bool secondTry)
        {
            var held = new Dictionary<string, double>();
            foreach (var (named, value) in claim.Fixed)
            {
                var parameter = wider.Parameters[wider.FirstParameterOf(part) + names.IndexOf(named.Name)];
                var inside = secondTry ? value + (Beside * Math.Max(1, Math.Abs(value))) : value;
                var towards = value <= parameter.Lower ? -1 : 1;
                held[parameter.Name] = parameter.Allows(inside) ? inside : parameter.At(towards * (secondTry ? Nearer : Near));
            }

            return held.All(each => wider.Parameters[wider.IndexOf(each.Key)].Allows(each.Value))
                && Math.Abs(Maximum(wider, held) - wanted) < SameLogLikelihood;
        }

        return Agrees(secondTry: false) || Agrees(secondTry: true);
    }

    private double Maximum(Model model, Dictionary<string, double> held) =>
        Fitter.Fit(model.With(simpler.Model.Regression?.Design), simpler.Data, simpler.Options with { Fixed = held }, cancellation).LogLikelihood;
}
