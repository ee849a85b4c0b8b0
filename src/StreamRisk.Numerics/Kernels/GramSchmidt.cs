using System.Numerics.Tensors;

namespace StreamRisk.Numerics.Kernels;

internal static class GramSchmidt
{
    /// <summary>An orthonormal basis of the vectors, made of them in place.</summary>
    /// <param name="tolerance">A vector is dropped if less than this share of its length lies outside those before it.</param>
    public static List<double[]> Basis(IEnumerable<double[]> vectors, double tolerance)
    {
        List<double[]> basis = [];
        foreach (var vector in vectors)
        {
            var length = TensorPrimitives.Norm<double>(vector);
            foreach (var direction in basis)
            {
                TensorPrimitives.MultiplyAdd<double>(direction, -TensorPrimitives.Dot<double>(direction, vector), vector, vector);
            }

            var left = TensorPrimitives.Norm<double>(vector);
            if (left > tolerance * length)
            {
                TensorPrimitives.Divide<double>(vector, left, vector);
                basis.Add(vector);
            }
        }

        return basis;
    }
}
