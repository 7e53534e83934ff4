# Every function, on sets whose answers are known in closed form.

@testset "constructors" begin
    eye = Matrix(I, 2, 2)
    @test traits(MPolytope([[0, 0], [2, 0], [0, 2]])) ≈ traits(MPolytope(triangle)) ≈ [2, 2, 2]
    @test traits(MRep.zonotope([1, 1], eye)) ≈ traits(MRep.from_z([1, 1], eye, eye)) ≈ [2, 4, 2]
    @test traits(MRep.from_chain([1, 1], eye)) ≈ [2, 0.5, 2]
    @test traits(MRep.from_segments(zeros(2, 2), eye)) ≈ [2, 1, 1]
    @test traits(MRep.from_m([1, 1], eye, eye; tolerance=0)) ≈ [2, 1, 2]
    @test traits(MRep.from_halfspaces([-1 0; 0 -1; 1 1], [0, 0, 3])) ≈ [2, 4.5, 3]
    @test traits(MRep.from_bytes(MRep.to_bytes(triangle))) ≈ [2, 2, 2]
end

@testset "operations" begin
    @test traits(triangle + square) ≈ [4, 14, 3]
    @test traits(sum([square, square, square])) ≈ traits(MRep.minkowski_sum(square, square, square)) ≈ [6, 36, 3]
    @test traits([1, 0] + triangle + [3, 0] - UInt8[1, 0]) ≈ [2, 2, 5]
    @test traits([1, 0] - triangle) ≈ [2, 2, 1]
    @test traits([1 5; 0 3] * triangle) ≈ [2, 6, 10]
    @test traits(2I * (3 * triangle * 0.5)) ≈ [2, 18, 6]
    @test traits(MRep.convex_hull(triangle, square, MPolytope([[0, 0]]))) ≈ [6, 6, 2]
    both = MRep.cartesian_product(triangle, square)
    @test traits(MRep.project(both, [4, 1])) ≈ [4, 4, 1]
    @test traits(MRep.project(both, [true, true, false, false])) ≈ [4, 2, 2]
    @test traits(MRep.reduce(triangle + square, 2)) ≈ [2, 16, 3]
    @test traits(MRep.compact(square + square)) ≈ [2, 16, 2]
    @test MRep.is_chain(MRep.to_chain(square)) && !MRep.is_chain(square)
    @test (MRep.dim(both), MRep.factor_count(both), MRep.affine_dim([1 1; 1 1] * square)) == (4, 4, 1)
    huge = foldl((P, _) -> P + P, 1:100; init=triangle)
    @test MRep.basis_count(huge) == typemax(Int) && [1, 1] in huge
    @test caught(() -> MRep.locate(huge, [1, 1])).status == :limit
end

@testset "support" begin
    D = [1 -1 -1; 0 3 -1]
    @test MRep.support(triangle, D) == [2, 6, 0]
    @test MRep.support([triangle, square], D) == [2 1; 6 4; 0 2]
    @test MRep.support([triangle, square], [-1, 3]) == [6, 4]
    @test MRep.support_point(triangle, D) == [2 0 0; 0 2 0]
    @test MRep.support_point(triangle, [-1, 3]) == [0, 2]
    @test extrema(triangle + [0, 1]) == ([0, 1], [2, 3]) && extrema(triangle + [0, 1], 2) == (1, 3)
    @test MRep.evaluate(triangle, [0 0.5; 1 0.5]) == [2 0.5; 0 1]
    @test MRep.erode_halfspaces(triangle, D', [5, 5, 5]) == [3, -1, 5]
end

@testset "questions" begin
    @test MRep.contains(triangle, [1 1; 1 1.01]) == ([[1, 1], [1, 1.01]] .∈ triangle) == [true, false]
    @test MRep.contains(triangle, [1, 1.01]; tolerance=0.01)
    @test triangle ⊆ 2square && !(triangle ⊆ square) && issetequal(square + square, 2square)
    @test isdisjoint(triangle, square + [3, 3]) && !isdisjoint(triangle, square) && !isempty(square)
    inside, factors, separator = MRep.locate(triangle, [0.5, 1])
    @test inside && separator === nothing && MRep.evaluate(triangle, factors) ≈ [0.5, 1]
    inside, factors, separator = MRep.locate(triangle, [1.5, 1.5])
    @test !inside && factors === nothing && dot(separator, [1.5, 1.5]) > MRep.support(triangle, separator)
    @test vcat(MRep.nearest(triangle, square + [3, 3])...) ≈ [sqrt(2), 1, 1, 2, 2]
    @test MRep.distance(triangle, [6, 3]) ≈ 5
end

@testset "random points" begin
    @test all(x -> all(x .>= 0) && sum(x) <= 2, rand(triangle, 50))
    @test rand(MersenneTwister(1), triangle) == rand(MersenneTwister(1), triangle) != rand(triangle)
    @test MRep.sample(triangle, 3; seed=-1) == MRep.sample(triangle, 5; seed=-1)[:, 1:3]
end

@testset "exports" begin
    @test MRep.get_m(triangle) == (s=[0, 2], B=[-2 2; 0 -2], E=[1 0; 1 1])
    @test MRep.get_chain(triangle) == (s=[0, 2], B=[-2 2; 0 -2], e=[0, 0])
    @test MRep.get_z(square) == (c=[0, 0], G=I, E=I)
    @test isempty(MRep.get_m(square; exponents=false).E) && isempty(MRep.get_z(square; exponents=false).E)
    @test MRep.get_lifted(triangle) == (c=[0, 0], G=[0 2 0; 0 0 2], A=sparse([1 1 1]), b=[1])
    @test MRep.vertices(triangle) == [0 2 0; 0 0 2]
    A, b, Ae, be = MRep.halfspaces(MRep.cartesian_product(triangle, MPolytope([[5]])))
    @test [A b] ≈ [0 -1 0 0; sqrt(0.5) sqrt(0.5) 0 sqrt(2); -1 0 0 0] && abs.([Ae be]) ≈ [0 0 1 5]
    @test repr(triangle + square) == "MPolytope(d = 2, h = 4, p = 4)"
end

@testset "settings" begin
    @test MRep.simd() in ("avx512", "avx2", "neon", "portable")
    @test occursin("\nversion = \"$(MRep.version())\"", read(joinpath(PACKAGE, "Project.toml"), String))
    large = MPolytope(ones(2, 1000))
    MRep.set_threads(1)
    MRep.set_memory_limit(1000)
    @test caught(() -> 2large).status == :limit
    MRep.set_memory_limit(0)
    MRep.set_threads(0)
end

@testset "names" begin
    @test Set(names(MRep)) == Set([:MRep, :MPolytope])
    header = read(joinpath(@__DIR__, "..", "..", "..", "include", "mrep.h"), String)
    source = join(read.(readdir(dirname(pathof(MRep)); join=true), String))
    # A map is the user's own matrix, which has its size.
    unused = [found[1] for found in eachmatch(r"(mrep_\w+)\(", header) if !occursin(found[1], source)]
    @test unused == ["mrep_map_rows", "mrep_map_cols"]
    tests = read(@__FILE__, String) * read(joinpath(@__DIR__, "cuts.jl"), String)
    for name in unique(Symbol(found[1]) for found in eachmatch(r"MRep\.(\w+)", tests))
        @test haskey(Docs.meta(MRep), Docs.Binding(MRep, name))
    end
end

@testset "examples" begin
    output(name) = read(`$(Base.julia_cmd()) --project=$PACKAGE $(joinpath(PACKAGE, "examples", name))`, String)
    # The adjoint recurrence gives this value, in tests/native/main.rs.
    @test occursin("reaches 0.4873 m, so the bound of 0.6 m is SAFE", output("reach.jl"))
    uppers = [parse(Float64, found[1]) for found in eachmatch(r", (\S+)\)", output("sweep.jl"))]
    # The support is linear in the load.
    @test length(uppers) == 4 && uppers[2] > uppers[1] && maximum(abs, diff(diff(uppers))) <= 2.1e-4
end
