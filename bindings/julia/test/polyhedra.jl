# Polyhedra and invariant sets, against closed forms.

const band = MRep.Polyhedron([1 0; -1 0; 2 0], [1, 1, 2])

@testset "polyhedra" begin
    line = MRep.Polyhedron(zeros(0, 2), Float64[], [1 -1], [0])
    @test MRep.rows(band) == (A=[1 0; -1 0; 2 0], b=[1, 1, 2], Ae=zeros(0, 2), be=Float64[])
    @test sprint(show, band ∩ line) == "MRep.Polyhedron(d = 2, m = 3, me = 1)"
    @test !isempty(band) && !MRep.is_bounded(band) && MRep.is_bounded(band ∩ line)
    @test MRep.support(band, [1 0; 0 1]) == [1, Inf]
    @test MRep.support(band ∩ (band + [3, 0]), [1, 0]) == -Inf
    @test [1, 9] in band && MRep.contains(band - [1, 0], [0 1; 0 0]) == [true, false]
    @test MRep.row_roles(band) == [:facet, :facet, :redundant]
    @test MRep.inequality_count(MRep.minimal(band)) == 2 && issetequal(MRep.minimal(band), band)
    @test square ⊆ band && !(triangle ⊆ band) && !(band ⊆ square) && MRep.Polyhedron(square) ⊆ band
    @test MRep.volume(triangle ∩ band) ≈ 1.5 && (band ∩ (triangle + [5, 0])) === nothing
    @test MRep.support(MRep.preimage(band, [4 0 0; 0 1 1]), [1, 0, 0]) == 0.25
    @test MRep.support(MRep.minkowski_difference(band, 0.5 * square), [1, 0]) == 0.5
    @test MRep.volume(MRep.to_polytope(band, [3 0])) ≈ 6
    @test MRep.to_polytope(band ∩ (band + [3, 0])) === nothing
    @test caught(() -> MRep.to_polytope(band)).status == :unbounded
    @test_throws DimensionMismatch MRep.Polyhedron([1 0], [1, 2])
    @test_throws ArgumentError MRep.Polyhedron([NaN 0], [1])

    stream = IOBuffer()
    serialize(stream, [band, deepcopy(band)])
    for saved in deserialize(seekstart(stream))
        GC.gc()
        @test saved == band && hash(saved) == hash(band) && MRep.support(saved, [1, 0]) == 1
    end
end

@testset "invariant sets" begin
    A = [0 0.5; 0 0.5]
    @test MRep.support(MRep.maximal_invariant_set(A, band), [0, 1]) == 2
    @test MRep.support(MRep.maximal_invariant_set([A, [0.0 1; 0 0]], band, 0.25 * square), [0, 1]) == 0.75
    @test caught(() -> MRep.maximal_invariant_set([0.6 -0.8; 0.8 0.6], square; most_steps=9)).status == :limit
    @test_throws DimensionMismatch MRep.maximal_invariant_set(ones(2, 3), band)
    Z = MRep.minimal_invariant_set(A, square, 1e-6)
    @test A * Z + square ⊆ Z && 2 <= MRep.support(Z, [0, 1]) <= 2 + 1e-6
    @test_throws ArgumentError MRep.minimal_invariant_set([1 0; 0 1], square, 1)
end
