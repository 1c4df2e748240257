namespace OrleansLifetime.Numerics.Optimisation;

internal static class Bisection
{
    // More halvings than a double has bits.
    private const int Halvings = 64;

    /// <summary>
    /// Where a test that holds at one end stops holding on the way to the other. It needs no finite values, only their
    /// signs.
    /// </summary>
    public static double Boundary(double holding, double failing, Func<double, bool> holds)
    {
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (holding + failing) / 2;
            (holding, failing) = holds(middle) ? (middle, failing) : (holding, middle);
        }

        return holding;
    }
}
