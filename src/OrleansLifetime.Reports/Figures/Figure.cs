namespace OrleansLifetime.Reports.Figures;

/// <param name="Name">What the figure's file is called, before it is made safe and unique.</param>
internal sealed record Figure(string Name, string Caption, Chart Chart);
