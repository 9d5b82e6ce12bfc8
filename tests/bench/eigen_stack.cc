// The work of `stack` by Eigen's exp(): on its fixed-size types up to order 12, else dynamic.
// usage: eigen_stack ORDER COUNT [complex] < MATRICES, which are raw doubles.  Prints the seconds
// that the loop took, of the processor and by the clock.
#include <unsupported/Eigen/MatrixFunctions>

#include <chrono>
#include <complex>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

// Read by columns each matrix is transposed, and so is its exponential.
template <int N, typename Number = double> static int run(size_t count, int order = N)
{
    using Matrix = Eigen::Matrix<Number, N, N>;
    std::vector<Matrix> matrices(count, Matrix::Ones(order, order)), values(matrices);
    for (Matrix &matrix : matrices)
        if (std::fread(matrix.data(), sizeof(Number) * matrix.size(), 1, stdin) != 1)
            return 2;
    const auto start = std::chrono::steady_clock::now();
    const std::clock_t ticks = std::clock();
    for (size_t k = 0; k < count; k++)
        values[k] = matrices[k].exp();
    const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - start;
    std::printf("%g %g\n", double(std::clock() - ticks) / CLOCKS_PER_SEC, wall.count());

    // The results are used, so that the compiler must compute them.
    for (const Matrix &value : values)
        if (!value.allFinite())
            return 1;
    return 0;
}

int main(int argc, char **argv)
{
    if (argc < 3)
        return 2;
    const size_t count = std::strtoul(argv[2], nullptr, 10);
    const int order = std::atoi(argv[1]);
    if (argc > 3)
        return run<Eigen::Dynamic, std::complex<double>>(count, order);
    switch (order) {
    case 2:
        return run<2>(count);
    case 4:
        return run<4>(count);
    case 6:
        return run<6>(count);
    case 8:
        return run<8>(count);
    case 12:
        return run<12>(count);
    default:
        return run<Eigen::Dynamic>(count, order);
    }
}
