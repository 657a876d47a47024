#include <iostream>
#include <zeroset.hpp>

int main() {
    for (double t : zeroset::bezier_roots({1, -2, 4}).roots) std::cout << "the curve touches at " << t << '\n';

    zeroset::Context ctx;
    ctx.set_time_limit(10).set_progress(
        [](double fraction) { return bool(std::clog << int(100 * fraction) << "%\r"); });
    const auto roots = zeroset::real_roots(zeroset::Function::parse("(x^2 - 2)^2"), {0}, {zeroset::infinity}, ctx);
    std::cout << roots.decimal(0, 30) << " (" << roots[0].multiplicity << ")\n";

    std::cout << "degree " << zeroset::degree(zeroset::Function::parse("x^2 - y^2; 2xy"), {-1, -1}, {1, 1}) << '\n';

    try {
        zeroset::Function::parse("x - 1,5");
    } catch (const zeroset::Error &error) {
        std::cout << error.what() << '\n';
    }
}
