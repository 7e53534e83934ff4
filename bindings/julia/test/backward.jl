# Preimages and inner sets, against closed forms.

zonotope_support(G, D) = vec(sum(abs, G' * D; dims=1))

@testset "preimages" begin
    M, D = [1 1; 0 2], randn(MersenneTwister(0), 2, 20)
    @test MRep.support(MRep.preimage(triangle, M), D) ≈ vec(maximum((M \ [0 2 0; 0 0 2])' * D; dims=1))
    # The points of the square with 0 <= x + y <= 2, and the x with (x, 3x) in the triangle.
    @test MRep.preimage(triangle, [1 1; 0 0], square) ≈ MPolytope([1 1 -1; -1 1 1])
    @test MRep.preimage(MPolytope([0 2]), sparse([1 1]), square) ≈ MPolytope([1 1 -1; -1 1 1])
    @test collect(extrema(MRep.preimage(triangle, hcat([1, 3])), 1)) ≈ [0, 0.5]
    @test MRep.preimage(triangle + [5, 0], M, square) === nothing
    @test MRep.preimage(triangle + [0, 1], [1 1; 0 0]) === nothing
    @test caught(() -> MRep.preimage(triangle, [1 1; 0 0])).status == :unbounded
    @test_throws DimensionMismatch MRep.preimage(triangle, [1 1])
    @test_throws DimensionMismatch MRep.preimage(triangle, ones(2, 3), square)
    @test_throws ArgumentError MRep.preimage(triangle, [1 NaN; 0 1])
    @test_throws MethodError MRep.preimage(triangle, M, nothing)
end

@testset "inner differences" begin
    @test MRep.inner_difference(square, 0.5 * triangle) ≈ MRep.box([-1, -1], [0, 0])
    rng = MersenneTwister(1)
    G, W, D = randn(rng, 20, 60), 0.05 * randn(rng, 20, 20), randn(rng, 20, 200)
    found = MRep.support(MRep.inner_difference(MRep.zonotope(zeros(20), G), MRep.zonotope(zeros(20), W)), D)
    room = zonotope_support(G, D) - zonotope_support(W, D)
    @test all(0.8 * room .<= found .<= room .+ 1e-9)
    @test MRep.inner_difference(triangle, square) === nothing
    @test_throws DimensionMismatch MRep.inner_difference(square, MPolytope([0 1]))
end

@testset "inner sets" begin
    G, D = [cos.(1:20)'; sin.(1:20)'], randn(MersenneTwister(2), 2, 100)
    inner, whole = MRep.underapproximate(MRep.zonotope([0, 0], G), 5), zonotope_support(G, D)
    @test MRep.basis_count(inner) <= 5 && all(0.9 * whole .<= MRep.support(inner, D) .<= whole .+ 1e-9)
    half = MRep.cut(square, [1 1], [0])
    for h in (0, 1, 4)
        inner = MRep.underapproximate(half, h)
        V = MRep.vertices(inner)
        @test MRep.basis_count(inner) <= h && MRep.constraint_count(inner) == 0
        @test all(abs.(V) .<= 1 + 1e-9) && all(sum(V; dims=1) .<= 1e-9)
    end
    @test MRep.underapproximate(triangle, 2) == triangle
    @test_throws ArgumentError MRep.underapproximate(triangle, -1)
end

@testset "each backward call can be cancelled" begin
    half, stop = MRep.cut(triangle + square, [1 -1], [0]), done -> false
    @test caught(() -> MRep.preimage(half, [1 1; 0 0], square; progress=stop)).status == :cancelled
    @test caught(() -> MRep.inner_difference(half, 0.1 * square; progress=stop)).status == :cancelled
    @test caught(() -> MRep.underapproximate(half, 2; progress=stop)).status == :cancelled
end
