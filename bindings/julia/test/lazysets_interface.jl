# Every function of LazySets' interface, on a wrapped set and on the same `VPolytope`.

const CORNERS = [[0.0, 0], [3.0, 0.5], [2.0, 2], [-1.0, 1.5]]
const DIRECTIONS = collect.(eachcol(randn(MersenneTwister(1), 4, 12)))

# What is compared of a result: a set by its support, and a list of points or constraints as a set.
summary_of(x::Union{Real,Type}) = x isa Real ? [Float64(x)] : [Float64(x == Float64)]
summary_of(x::AbstractVector{<:Real}) = Float64.(x)
summary_of(x::Tuple) = vcat(summary_of.(x)...)
summary_of(points::AbstractVector{<:AbstractVector}) = summary_of(VPolytope(collect.(points)))
summary_of(list::AbstractVector{<:LazySets.HalfSpace}) = summary_of(HPolyhedron(collect(list)))
summary_of(X::Union{UnionSet,UnionSetArray,Complement}) = Float64[10d[1:2] / k ∈ X for d in DIRECTIONS for k in (1, 10)]
summary_of(X::LazySet) = isempty(X) ? Float64[] : [clamp(ρ(d[1:dim(X)], X), -1e9, 1e9) for d in DIRECTIONS]
summary_of(iterator) = summary_of([x for x in iterator])

const PEERS = (BallInf([1.0, 1], 0.2), BallInf([1.0, 1], 5.0), BallInf([9.0, 1], 0.5), ZeroSet(2), Singleton([1.0, 1]),
               Zonotope([2.0, 2], [1.0 0.5; 0 1]), VPolygon([[1.0, 1], [4.0, 1], [1.0, 4]]), Ball1([1.0, 1], 0.3),
               LineSegment([0.0, 1], [5.0, 1]), LazySets.HalfSpace([1.0, 1], 2.0), LazySets.HalfSpace([1.0, 1], -2.0),
               Hyperplane([1.0, -1], 0.5), Line2D([1.0, 1], 9.0), HPolyhedron([LazySets.HalfSpace([0.0, 1], 7.0)]),
               HPolytope(constraints_list(BallInf([0.0, 0], 1.0))), EmptySet(2), Universe(2), Ball2([1.0, 1], 0.1),
               Ball2([1.0, 1], 9.0), UnionSet(BallInf([9.0, 1], 0.5), BallInf([1.0, 1], 0.2)))

# The other arguments of each function, where X stands for the set.
const CALLS = let M = [1.0 2; 0.5 -1], v = [1.0, -0.5], X = :X
    unary = (:area, :center, :complement, :concretize, :constraints, :constraints_list, :convex_hull, :diameter,
             :dim, :eltype, :extrema, :high, :isbounded, :isconvex, :isempty, :isoperation, :ispolyhedral, :ispolytopic,
             :isuniversal, :low, :norm, :radius, :rectify, :reflect, :vertices, :vertices_list, :volume,
             :box_approximation, :symmetric_interval_hull, :tovrep, :tohrep, :copy, :remove_redundant_vertices)
    traits = (:isboundedtype, :isconvextype, :isoperationtype, :ispolyhedraltype, :ispolytopictype)
    binary = (:cartesian_product, :convex_hull, :difference, :distance, :exact_sum, :intersection, :isapprox,
              :isdisjoint, :(==), :isequivalent, :⊂, :issubset, :linear_combination, :minkowski_difference, :minkowski_sum)
    Pair{Symbol,Tuple}[[name => (X,) for name in unary]; [name => (:type,) for name in traits];
     [name => pair for name in binary for Y in (PEERS..., X) for pair in ((X, Y), (Y, X))];
     [name => (X, 2) for name in (:extrema, :low, :high, :norm, :radius, :diameter)];
     [name => (x, X) for name in (:in, :is_interior_point, :ρ, :σ, :distance) for x in (v, [1.0, 1.1], [1.5, 0.26])];
     :affine_map => (M, X, v); :exponential_map => (M, X); :linear_map => (M, X); :linear_map => (M[1:1, :], X);
     :permute => (X, [2, 1]); :project => (X, [2]); :scale => (-2.0, X); :translate => (X, v)]
end

# Any of many answers is right for the first, and a wrapped set can't be changed or drawn at random.
const NOT_COMPARED = (:an_element, :sample, :scale!, :translate!, :rand)

@testset "the interface agrees with VPolytope's" begin
    X, compared = MRep.lazyset(MPolytope(CORNERS)), 0
    if isdefined(LazySets, :API)
        functions = filter(f -> f isa Function, [getfield(LazySets.API, name) for name in names(LazySets.API)])
        called = [getfield(LazySets, name) for name in [first.(CALLS); NOT_COMPARED...]]
        @test setdiff(functions, called) == []
    end
    for (name, arguments) in filter(call -> isdefined(LazySets, call[1]), CALLS)
        on(set) = summary_of(getfield(LazySets, name)(map(a -> a === :X ? set : a === :type ? typeof(set) : a, arguments)...))
        # Without Polyhedra, LazySets knows some of these only for a polygon or for rows.
        references = (caught(() -> on(set)) for set in (VPolytope(CORNERS), VPolygon(CORNERS)))
        expected = iterate(Iterators.filter(result -> !(result isa Exception), references))
        expected === nothing && continue
        found, compared = caught(() -> on(X)), compared + 1
        agrees = found isa Vector && length(found) == length(expected[1]) && isapprox(found, expected[1]; atol=1e-8, rtol=0)
        agrees || println("$name$(typeof.(arguments)) gave $found, and not $(expected[1])")
        @test agrees
    end
    println("LazySets: $compared calls compared")
    @test compared > 200
    @test !is_interior_point([1.5, 0.25], X)
    @test an_element(X) ∈ VPolygon(CORNERS) && all(∈(VPolygon(CORNERS)), LazySets.sample(X, 20; seed=1))
    @test LazySets.distance([4.0, 0.5], X) ≈ 1 && LazySets.distance(BallInf([9.0, 1], 0.5), X) ≈ 5.5
end
