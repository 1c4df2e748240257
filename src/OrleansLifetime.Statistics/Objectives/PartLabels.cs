using System.Runtime.CompilerServices;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>
/// Two like parts of a mixture give the same law when they change places. They are told apart by their medians, the
/// earlier first (Titterington, Smith and Makov 1985, section 3.1), unless fixed values or bounds tell them apart.
/// </summary>
internal sealed class PartLabels
{
    // Two labellings of one law agree to this in log survival.
    private const double Same = 1e-9;

    private static readonly ConditionalWeakTable<Model, Exchange[]> Known = [];

    private readonly Model model;
    private readonly Exchange[] exchanges;

    private PartLabels(Model model, Exchange[] exchanges) => (this.model, this.exchanges) = (model, exchanges);

    /// <summary>Null where no exchange leaves the law and the options as they are.</summary>
    public static PartLabels? Of(Model model, FitOptions options)
    {
        bool Respects(Exchange exchange) => model.Parameters.Index().All(each =>
        {
            var (name, other) = (each.Item.Name, model.Parameters[exchange.Source[each.Index]].Name);
            var (bounds, otherBounds) = (options.Bounds.GetValueOrDefault(name), options.Bounds.GetValueOrDefault(other));
            var (value, otherValue) = (options.Fixed.GetValueOrDefault(name, double.NaN), options.Fixed.GetValueOrDefault(other, double.NaN));
            bool Mirror(double a, double b) => Math.Abs(a + b - each.Item.Lower - each.Item.Upper) < Same;
            return exchange.IsReflected(each.Index)
                ? (double.IsNaN(value) || Mirror(value, value)) && (bounds == default || Mirror(bounds.Lower, bounds.Upper))
                : value.Equals(otherValue) && bounds == otherBounds;
        });

        // Covariates on a parameter tell the parts apart.
        var all = model.Parts.Count < 3 || model.Regression?.Effects.Any(effect => effect.Kind == EffectKind.Parameter) == true ? [] : Known.GetValue(model, Find);
        return Array.FindAll(all, Respects) is { Length: > 0 } kept ? new(model, kept) : null;
    }

    /// <summary>Null if they are in order already.</summary>
    public double[]? Reordered(double[] parameters)
    {
        var ordered = parameters;
        foreach (var exchange in exchanges)
        {
            var inner = model.InnerParts(exchange.Part);
            double Median(int part) =>
                exchange.Inner.Evaluator.Evaluate(ModelFunction.Quantile, ordered.AsSpan(model.FirstParameterOf(part), exchange.Inner.Parameters.Count), 0.5);
            ordered = Median(inner[0]) > Median(inner[1]) ? exchange.Apply(model, ordered) : ordered;
        }

        return ordered == parameters ? null : ordered;
    }

    /// <summary>The innermost first. A combinator's own parameters either stay, or are reflected in their ranges as a weight is.</summary>
    private static Exchange[] Find(Model model)
    {
        double[] trial = [.. model.Parameters.Select((parameter, i) => parameter.At(0.3 + (0.1 * i)))];
        var time = new Lazy<double>(() => model.Evaluator.QuantilesOfLogOdds(trial, [0])[0]);
        double LogSurvival(double[] parameters) => model.Evaluator.Evaluate(ModelFunction.LogSurvival, parameters, time.Value);
        return
        [
            .. from part in Enumerable.Range(0, model.Parts.Count).Reverse()
               where model.InnerParts(part) is [var first, var second] && model.From(first).Name == model.From(second).Name
               from exchange in ((bool[])[false, true]).Select(reflects => Exchange.At(model, part, reflects))
                   .Where(exchange => Math.Abs(LogSurvival(exchange.Apply(model, trial)) - LogSurvival(trial)) < Same).Take(1)
               select exchange,
        ];
    }

    /// <param name="Source">For each parameter, the one whose value it takes.</param>
    /// <param name="Reflected">The first parameter that is reflected, and the one after the last.</param>
    private sealed record Exchange(int Part, Model Inner, int[] Source, (int From, int To) Reflected)
    {
        public static Exchange At(Model model, int part, bool reflects)
        {
            var inner = model.From(part + 1);
            var (first, count) = (model.FirstParameterOf(part + 1), inner.Parameters.Count);
            int[] source = [.. Enumerable.Range(0, model.Parameters.Count).Select(i =>
                i < first || i >= first + (2 * count) ? i : i < first + count ? i + count : i - count)];
            return new(part, inner, source, (reflects ? model.FirstParameterOf(part) : first, first));
        }

        public bool IsReflected(int parameter) => parameter >= Reflected.From && parameter < Reflected.To;

        public double[] Apply(Model model, double[] values) =>
            [.. model.Parameters.Select((each, i) => IsReflected(i) ? each.Lower + each.Upper - values[i] : values[Source[i]])];
    }
}
