// Prints the processor seconds that CGAL takes to analyse a plane curve, with the fibre of every event.
// Standard input has a line for each term: the exponents of x and y, and an integer coefficient.

#include <CGAL/Algebraic_kernel_d_2.h>
#include <CGAL/CORE_arithmetic_kernel.h>

#include <ctime>
#include <iostream>
#include <string>
#include <utility>
#include <vector>

int main() {
    using Kernel = CGAL::Algebraic_kernel_d_2<CORE::BigInt>;
    std::vector<std::pair<CGAL::Exponent_vector, CORE::BigInt>> terms;
    std::string digits;
    for (int i, j; std::cin >> i >> j >> digits;) terms.emplace_back(CGAL::Exponent_vector(i, j), CORE::BigInt(digits));
    const auto f = CGAL::Polynomial_traits_d<Kernel::Polynomial_2>::Construct_polynomial()(terms.begin(), terms.end());

    const std::clock_t before = std::clock();
    Kernel kernel;
    const auto analysis = kernel.construct_curve_2_object()(f);
    for (int k = analysis.number_of_status_lines_with_event(); k-- > 0;) analysis.status_line_at_event(k);
    std::cout << static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC << '\n';
}
