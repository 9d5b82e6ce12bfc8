// The work of `hamexp expm --format npy` at order 6 by Eigen's exp(), on its fixed-size type.
// usage: eigen_expm STOP COUNT < MATRIX, for COUNT tau up to STOP.
#include <unsupported/Eigen/MatrixFunctions>

#include <cstdio>
#include <cstdlib>
#include <iostream>

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    const long stop = std::atol(argv[1]), count = std::atol(argv[2]);
    Eigen::Matrix<double, 6, 6> f;
    for (int k = 0; k < 36; k++)
        std::cin >> f(k / 6, k % 6);
    static char buffer[1 << 18];
    std::setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    for (long i = 1; i <= count; i++) {
        double row[37] = {double(stop * i) / double(count)};
        const Eigen::Matrix<double, 6, 6> m = (f * row[0]).exp();
        Eigen::Map<Eigen::Matrix<double, 6, 6, Eigen::RowMajor>>(row + 1) = m;
        std::fwrite(row, sizeof row, 1, stdout);
    }
}
