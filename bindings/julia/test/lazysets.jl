# The extension, against a real LazySets.

using LazySets
isdefined(Base, :get_extension) || include(MRep.lazysets_extension())

@testset "from LazySets" begin
    V, Z = VPolytope([[0.0, 0], [2.0, 0], [0.0, 2]]), Zonotope([1.0, 0], [1.0 0 1; 0 1 1])
    H = HPolytope([LazySets.HalfSpace(a, 1.0) for a in ([-1.0, 0], [0.0, -1], [1.0, 1])])
    B, M = Hyperrectangle([1.0, 2], [0.5, 3]), [1.0 2; 3 4]
    directions = collect.(eachcol(randn(MersenneTwister(0), 6, 50)))
    for X in (V, Z, B, BallInf(ones(3), 2.0), Ball1(ones(2), 2.0), Singleton([1.0, 2]), V + Z, M * B,
              ConvexHull(V + B, M * Z), CartesianProduct(V, Z), Translation(V, [1.0, 2]),
              AffineMap(M, V, [1.0, 2]), MinkowskiSumArray([V, Z, B]), ConvexHullArray([V, Z, B]),
              CartesianProductArray([V, Z, B]), CachedMinkowskiSumArray([V, Z]))
        P = convert(MPolytope, X)
        @test all(d -> MRep.support(P, d[1:dim(X)]) ≈ ρ(d[1:dim(X)], X), directions)
    end
    @test issetequal(MPolytope(H), MPolytope([-1 2 -1; -1 -1 2]))
    @test_throws ArgumentError MPolytope(Ball2(zeros(2), 1.0))
    @test_throws ArgumentError MPolytope(MinkowskiSumArray())
    @test caught(() -> MPolytope(LazySets.HalfSpace([1.0, 1], 1.0))).status == :unbounded
end

@testset "as a set of LazySets" begin
    X, B = MRep.lazyset(triangle), BallInf(zeros(2), 1.0)
    @test X isa AbstractPolytope{Float64} && MPolytope(X) === triangle && dim(X) == 2
    @test ρ([-1.0, 3], X) == 6 && σ([-1.0, 3], X) == [0, 2] && ρ([1.0, 0], X + B) == 3
    @test vertices_list(X) == [[0, 0], [2, 0], [0, 2]] && volume(X) ≈ 2
    @test [c.b for c in constraints_list(X)] ≈ [0, sqrt(2), 0]
    @test length(constraints_list(linear_map([1.0 0; 0 1; 1 1], X))) == 5
    @test box_approximation(X) == Hyperrectangle([1.0, 1], [1.0, 1])
    @test (low(X), high(X), low(X, 1), high(X, 2)) == ([0, 0], [2, 2], 0, 2)
    for (Y, expected) in (minkowski_sum(X, B) => [4, 14, 3], minkowski_sum(B, X) => [4, 14, 3],
                          minkowski_sum(X, Singleton([1.0, 0])) => [2, 2, 3],
                          minkowski_sum(ZeroSet(2), X) => [2, 2, 2], convex_hull(X, B) => [5, 6, 2],
                          translate(scale(2.0, X), [1.0, 0]) => [2, 8, 5],
                          project(cartesian_product(X, B), [4, 1]) => [4, 4, 1])
        @test traits(MPolytope(Y)) ≈ expected
    end
end

@testset "an inner set under LazySets' name" begin
    Z = Zonotope(zeros(2), [cos.(1:20)'; sin.(1:20)'])
    inner = underapproximate(MRep.lazyset(MPolytope(Z)), 5)
    @test MRep.basis_count(MPolytope(inner)) <= 5
    @test all(d -> 0.9 * ρ(d, Z) <= ρ(d, inner) <= ρ(d, Z) + 1e-9, [[cos(t), sin(t)] for t in 1:50])
    @test underapproximate(inner, BoxDirections(2)) isa VPolytope
end

@testset "nothing is enumerated in 80 dimensions" begin
    X = MRep.lazyset(MRep.zonotope(zeros(80), randn(MersenneTwister(0), 80, 200)))
    Y = linear_map(Matrix(0.5I, 80, 80), minkowski_sum(X, X))
    @test !isempty(Y) && an_element(Y) ∈ X && fill(1e3, 80) ∉ Y && isempty(Y, true)[2] ∈ Y
    @test X ⊆ X && !isdisjoint(X, Y) && ρ(ones(80), Y) ≈ ρ(ones(80), X)
end

@testset "no method of ours is ambiguous" begin
    extension = parentmodule(typeof(MRep.lazyset(triangle)))
    # Later versions look at every method of these modules, and refuse the keyword.
    keywords = VERSION < v"1.6" ? (imported=true,) : NamedTuple()
    found = Test.detect_ambiguities(extension, MRep, LazySets, LazySets.Approximations, Base; keywords...)
    @test filter(pair -> any(method -> method.module in (extension, MRep), pair), found) == []
end

@testset "safety checks list nothing in $n dimensions" for n in (20, 50)
    G, e = randn(MersenneTwister(n), n, 3n), ones(n)
    X, reach = MRep.lazyset(MRep.zonotope(zeros(n), G)), sum(abs, G' * e)
    small, far, around = BallInf(zeros(n), 0.1), BallInf(1e3e, 1.0), BallInf(zeros(n), 1e3)
    beyond(level) = HPolyhedron([LazySets.HalfSpace(-e, -level), LazySets.HalfSpace(G[:, 1], 1e6)])
    for (Y, disjoint) in (small => false, far => true, beyond(0.99reach) => false, beyond(1.01reach) => true,
                          Hyperplane(e, 0.5reach) => false, Zonotope(1e3e, G) => true, small + far => true)
        @test isdisjoint(X, Y) == isdisjoint(Y, X) == isempty(intersection(X, Y)) == disjoint
        answer, point = isdisjoint(X, Y, true)
        @test answer == disjoint && (disjoint || (point ∈ X && !isdisjoint(MRep.lazyset(MPolytope([point])), Y)))
    end
    @test small ⊆ X && X ⊆ around && !(around ⊆ X) && !(X ⊆ beyond(0.0)) && X ⊆ beyond(-1.01reach)
    @test X ⊆ Zonotope(zeros(n), 2G) && !(X ⊆ Zonotope(zeros(n), 0.9G)) && !(beyond(0.0) ⊆ X)
    @test issubset(around, X, true)[2] ∉ X && issubset(X, beyond(0.0), true)[2] ∉ beyond(0.0)
    @test isequivalent(X, X) && isequivalent(reflect(X), Zonotope(zeros(n), G)) && X ≈ copy(X) == X
    @test LazySets.center(X) == zeros(n) && is_interior_point(zeros(n), X) && !is_interior_point(σ(e, X), X)
    @test all(∈(X), LazySets.sample(X, 3)) && isuniversal(X, true)[2] ∉ X && norm(X) ≈ maximum(sum(abs, G; dims=2))
    @test LazySets.distance(X, far) >= (999n - reach) / sqrt(n) && LazySets.distance(zeros(n), X) == 0

    half = LazySets.HalfSpace(e, 1.0)
    cube = HPolytope([Matrix(I, n, n); -Matrix(I, n, n); e'], ones(2n + 1))
    for P in (MPolytope(cube), MPolytope(X ∩ half), MPolytope(IntersectionArray([half, X, around])),
              MPolytope(intersection(half, X)), MPolytope(minkowski_difference(MRep.lazyset(MPolytope(cube)), small) + small))
        @test MRep.support(P, e) ≈ 1
    end
    @test caught(() -> MPolytope(X ∩ far)).status == :empty && intersection(X, far) isa EmptySet
end

@testset "polyhedra to and from LazySets" begin
    X = HPolyhedron([LazySets.HalfSpace([2.0, 0], 2.0), LazySets.HalfSpace([-1.0, 0], 1.0)])
    H = MRep.Polyhedron(X)
    @test MRep.rows(H).A == [2 0; -1 0] && MRep.rows(H).b == [2, 1]
    @test constraints_list(HPolyhedron(H)) == constraints_list(X)
    line = convert(HPolyhedron, MRep.Polyhedron([0 0; 1 0], [1, Inf], [1 -1], [0]))
    @test length(constraints_list(line)) == 2 && [3.0, 3] ∈ line && [3.0, 2] ∉ line
    @test isempty(MRep.Polyhedron(HPolyhedron(MRep.Polyhedron([0 0], [-1]))))
    @test isempty(MRep.Polyhedron(EmptySet(2))) && MRep.inequality_count(MRep.Polyhedron(Universe(2))) == 0
    @test MRep.support(MRep.Polyhedron(BallInf(zeros(2), 1.0)), [1, 1]) == 2
end
