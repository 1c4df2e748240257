namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>A function to maximise, which may differ from lane to lane. Arrays are laid out [row][lane].</summary>
internal unsafe interface ILaneObjective<T>
    where T : unmanaged
{
    /// <summary>Writes the value, the gradient and the packed Hessian at each lane's point.</summary>
    /// <param name="points">A row for each coordinate.</param>
    /// <param name="jets">The rows to fill.</param>
    /// <param name="lanes">One bit for each lane in use; the others may be skipped.</param>
    void Differentiate(T* points, T* jets, uint lanes);
}
