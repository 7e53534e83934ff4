# Cuts and measures, on sets whose answers are known in closed form.

@testset "cuts" begin
    half = MRep.cut(square, [1 1], [0])
    @test MRep.volume(half) ≈ 2 && MRep.constraint_count(half) == 1
    @test MRep.dim(MRep.uncut(half)) == 3 && [-0.5, 0, 0] in MRep.uncut(half)
    @test MRep.support(MRep.cut(square, [1 0], [0.5], [1 -1], [0]), [0, 1]) ≈ 0.5
    @test MRep.volume(MRep.from_constraints([-1 0; 0 -1; 1 1], [0, 0, 3])) ≈ 4.5
    @test MRep.volume(triangle ∩ square) ≈ 1
    @test MRep.volume(MRep.minkowski_difference(triangle + square, square)) ≈ 2
    farthest = MRep.support_with(half, hcat([2, 1]); progress=done -> true)
    @test farthest.values ≈ [1] && farthest.points ≈ hcat([1, -1])

    @test MRep.cut(square, [1 1], [-3]) === nothing
    @test MRep.from_constraints(hcat([1, -1]), [0, -1]) === nothing
    @test MRep.intersection(square, triangle + [5, 0]) === nothing
    @test MRep.minkowski_difference(triangle, square) === nothing
    @test caught(() -> MRep.from_constraints([1 1], [0])).status == :unbounded
    @test_throws DimensionMismatch MRep.cut(square, [1 1], [0, 1])
    @test_throws DimensionMismatch MRep.cut(square, [1 1], [0], [1 1 1], [0])
    @test_throws ArgumentError MRep.cut(square, [1 NaN], [0])
end

@testset "+Inf is no bound, and -Inf and NaN are errors" begin
    A, b = [-1 0; 0 -1; 1 1; 1 0], [0, 0, 1, Inf]
    for make in (MRep.from_constraints, MRep.from_halfspaces, (A, b) -> MRep.cut(square, A, b))
        @test MRep.volume(make(A, b)) ≈ 0.5
        @test_throws ArgumentError make(A, [0, 0, 1, -Inf])
        @test_throws ArgumentError make(A, [0, 0, 1, NaN])
        @test_throws ArgumentError make([A; Inf 0], [b; 1])
    end
    @test MRep.volume(MRep.cut(square, [1 1], [Inf])) ≈ 4
    @test caught(() -> MRep.from_constraints(A, [0, 0, Inf, 1])).status == :unbounded
    @test caught(() -> MRep.from_halfspaces(A, [0, 0, Inf, 1])).status == :unbounded
    @test_throws ArgumentError MRep.cut(square, A, b, [1 0], [Inf])
end

@testset "measures" begin
    @test MRep.scaling_to_hold(square, triangle, [0.5, 0]) ≈ 3
    @test MRep.scaling_to_hold(triangle, square, [0, 0]) == Inf
    @test_throws ArgumentError MRep.scaling_to_hold(square, triangle, [2, 0])
    @test_throws DimensionMismatch MRep.scaling_to_hold(square, triangle, [0])
    @test MRep.ray(triangle, [0.5, 0.5], [1, 0]) ≈ 1
    @test MRep.ray(square, [0, 0], [1 0; 2 -4]) ≈ [0.5, 0.25]
    ball = MRep.inscribed_ball(triangle)
    @test [ball.center; ball.radius] ≈ fill(2 - sqrt(2), 3)
    @test MRep.center(triangle) ≈ fill(2 - √2, 2)
    @test MRep.centroid(triangle) ≈ [2, 2] / 3
    points = MRep.sample_uniform(triangle, 4000; seed=1)
    @test all(MRep.contains(triangle, points)) && norm(sum(points; dims=2) / 4000 .- 2 / 3) < 0.04
    (corners, facets), rows = MRep.faces(triangle), MRep.halfspaces(triangle)
    @test length.(facets) == [2, 2, 2]
    @test all(norm(rows.A[i:i, :] * corners[:, facets[i]] .- rows.b[i]) < 1e-12 for i in 1:3)
    found = MRep.get_zonotope(square + square + [1, 0])
    @test found.center ≈ [1, 0] && found.generators * found.generators' ≈ 4I
    @test_throws ArgumentError MRep.get_zonotope(triangle)
    @test_throws DimensionMismatch MRep.ray(square, [0], [1, 0])
end

@testset "every long call can be cancelled" begin
    half = MRep.cut(square, [1 1], [0])
    calls = [(MRep.bounds, half), (MRep.get_m, half), (MRep.get_z, half), (MRep.reduce, half, 2),
             (MRep.evaluate, square, [1, 0.5]), (MRep.erode_halfspaces, half, [1 2], [9]),
             (MRep.support, [half, square], [1, 2]), (MRep.from_bytes, MRep.to_bytes(half)),
             ((P; options...) -> MRep.sample(P, 3; seed=7, options...), half)]
    comparable(result) = result isa MPolytope ? MRep.to_bytes(result) : result
    for entry in calls
        call, arguments = entry[1], entry[2:end]
        @test comparable(call(arguments...; progress=done -> true)) == comparable(call(arguments...))
        @test caught(() -> call(arguments...; progress=done -> false)).status == :cancelled
    end
end

@testset "enclosures" begin
    # The triangle lies in the square of its two short sides, and parallel generators merge without loss.
    @test MRep.enclosing_zonotope(triangle, 3) ≈ MRep.box([0, 0], [2, 2])
    @test traits(MRep.overapproximate(MRep.zonotope([0, 0], [1 0 2 0; 0 1 0 3]), 2)) ≈ [2, 48, 3]
    half = MRep.cut(triangle + square, [1 -1], [0])
    for enclose in (MRep.overapproximate, MRep.enclosing_zonotope)
        @test half ⊆ enclose(half, 4)
        @test_throws ArgumentError enclose(half, 1)
        @test_throws ArgumentError enclose(half, -1)
        @test caught(() -> enclose(half, 2; progress=done -> false)).status == :cancelled
    end
end
