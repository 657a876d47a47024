using Zeroset

println("the curve touches at ", bezier_roots([1, -2, 4]).roots)

roots = real_roots(Map("(x^2 - 2)^2"), 0, Inf; ctx = Context(time_limit = 10))
println(decimal(roots, 1, 30), ", multiplicity ", roots[1].multiplicity)

println("degree ", degree(Map("x^2 - y^2; 2x*y"), (-1, -1), (1, 1)))
