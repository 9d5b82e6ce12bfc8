// Eigen's exp() under test:
//   c++ -O2 $(pkg-config --cflags eigen3) eigen_expm.cc -o eigen_expm
//   hamexp suite --command ./eigen_expm
#include <unsupported/Eigen/MatrixFunctions>

#include <cmath>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <vector>

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    std::ifstream matrix_file(argv[1]), tau_file(argv[2]);
    const std::vector<double> entries{std::istream_iterator<double>(matrix_file), {}};
    const long n = std::lround(std::sqrt(entries.size()));
    // The file has rows, and Eigen by default has columns.
    const Eigen::MatrixXd f = Eigen::Map<const Eigen::MatrixXd>(entries.data(), n, n).transpose();
    for (double tau; tau_file >> tau;) {
        const Eigen::MatrixXd m = (f * tau).exp();
        std::printf("%.17g", tau);
        for (long k = 0; k < n * n; k++)
            std::printf(" %.17g", m(k / n, k % n));
        std::printf("\n");
    }
}
