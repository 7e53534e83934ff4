# What is accepted as numbers, and the exceptions for what is not.

@testset "any real array" begin
    M = [2 0; 0 3]
    for same in (M, Float32.(M), M', view([M M], :, 3:4), Diagonal([2, 3]), sparse(M), big.(M) // 1)
        @test MRep.vertices(same * triangle) == [0 4 0; 0 0 6]
        @test MRep.support(triangle, same) == [4, 6]
    end
    for same in (1:2, sparsevec([1, 2]), view([1 2; 3 4], 1, :))
        @test MRep.support(square + same, same) == 8
    end
    @test MRep.support(MPolytope(BitMatrix([1 0; 0 1])), [true, true]) == 1
    V = rand(100, 1000)
    MPolytope(V)
    @test @allocated(MPolytope(V)) < 1000
end

@testset "exceptions" begin
    for call in (() -> triangle + [1, 2, 3], () -> ones(3, 3) * triangle, () -> [1] in triangle,
                 () -> triangle + MPolytope([[1]]), () -> MPolytope([[1, 2], [1]]),
                 () -> MRep.project(triangle, [0]), () -> MRep.project(triangle, [3]),
                 () -> MRep.box([1], [1, 2]), () -> MRep.zonotope([1], ones(2, 2)),
                 () -> MRep.from_segments(ones(2, 2), ones(2, 1)), () -> MRep.evaluate(triangle, [1]),
                 () -> MRep.from_m([1], ones(1, 2), ones(1, 1)), () -> MRep.from_halfspaces(ones(2, 2), [1]),
                 () -> MRep.erode_halfspaces(triangle, ones(2, 2), [1]))
        @test_throws DimensionMismatch call()
    end
    @test caught(() -> MPolytope([0 0 0; 0 0 NaN])).msg == "vertices[2,3] is NaN"
    @test caught(() -> MRep.evaluate(triangle, [0, 2])).msg == "factors[2,1] is 2.0, outside [0, 1]"
    @test_throws ArgumentError MRep.volume(triangle; tolerance=-1)
    @test_throws ArgumentError MRep.sample(triangle, -1)
    @test_throws ArgumentError MRep.get_chain(square)
    @test_throws MethodError MPolytope([1im 0])
    @test caught(() -> MPolytope(Vector{Float64}[])).status == :empty
    @test caught(() -> MRep.from_halfspaces([1 1], [1])).status == :unbounded
    @test caught(() -> MRep.vertices(MRep.box(zeros(60), ones(60)))).status == :limit
    @test occursin("MRepError (format)", sprint(showerror, caught(() -> MRep.from_bytes(UInt8[1, 2]))))
end

@testset "progress" begin
    long = MRep.zonotope(zeros(5), randn(MersenneTwister(0), 5, 90))
    reports = Int[]
    go_on(done) = (GC.gc(false); yield(); length(push!(reports, done)) < 3)
    @test caught(() -> MRep.vertices(long; progress=go_on)).status == :cancelled
    @test length(reports) == 3 && issorted(reports)
    @test_throws DomainError MRep.vertices(long; progress=_ -> sqrt(-1))
    @test MRep.volume(square; progress=_ -> nothing) ≈ 4
end

@testset "no vector is left shared" begin
    given = [1.0, 1]
    results = [MRep.support_point(triangle, given), MRep.evaluate(triangle, given), rand(triangle),
               MRep.support([triangle], given), MRep.halfspaces(triangle).b, MRep.get_m(triangle).s,
               MRep.get_z(triangle).c, MRep.get_chain(triangle).e, MRep.get_lifted(triangle).b,
               MRep.get_zonotope(square).center]
    @test MRep.support(triangle, given) == 2 && given in triangle && MRep.ray(square, [0, 0], given) ≈ 1
    @test all(v -> push!(v, 7)[end] == 7, [[given]; results])
end

@testset "equality" begin
    @test copy(triangle) == triangle != 2triangle && length(Set([triangle, copy(triangle), square])) == 2
    @test triangle + triangle ≈ 2triangle && !(triangle ≈ square) && !(triangle ≈ MPolytope([0 1]))
end
