module MRepLazySetsExt

import LazySets, MRep
using LazySets: AbstractPolytope, LazySet
using MRep: MPolytope

"An `MPolytope` as a set of LazySets. `MRep.lazyset` makes one."
struct MSet <: AbstractPolytope{Float64}
    P::MPolytope
end

MRep.lazyset(P::MPolytope)::MSet = MSet(P)
Base.convert(::Type{MPolytope}, X::LazySet)::MPolytope = MPolytope(X)

# From LazySets, exactly.

MRep.MPolytope(X::LazySet) = throw(ArgumentError("a $(nameof(typeof(X))) is not a polytope that MRep converts"))
MRep.MPolytope(X::MSet) = X.P
MRep.MPolytope(X::AbstractPolytope) = MPolytope(LazySets.vertices_list(X))
MRep.MPolytope(X::LazySets.AbstractZonotope) = MRep.zonotope(LazySets.center(X), LazySets.genmat(X))
MRep.MPolytope(X::LazySets.AbstractHyperrectangle) = MRep.box(LazySets.low(X), LazySets.high(X))
MRep.MPolytope(X::LazySets.AbstractPolyhedron) = from_constraints(X)
MRep.MPolytope(X::Union{LazySets.HPolytope,LazySets.AbstractHPolygon}) = from_constraints(X)
MRep.MPolytope(X::LazySets.LinearMap) = X.M * MPolytope(X.X)
MRep.MPolytope(X::LazySets.Translation) = MPolytope(X.X) + X.v
MRep.MPolytope(X::LazySets.AffineMap) = X.M * MPolytope(X.X) + X.v

function from_constraints(X::LazySet)::MPolytope
    constraints = LazySets.constraints_list(X)
    A = Float64[constraint.a[i] for constraint in constraints, i in 1:LazySets.dim(X)]
    return MRep.from_halfspaces(A, Float64[constraint.b for constraint in constraints])
end

for (Binary, Many, combine) in ((:MinkowskiSum, :MinkowskiSumArray, :minkowski_sum),
                                (:ConvexHull, :ConvexHullArray, :convex_hull),
                                (:CartesianProduct, :CartesianProductArray, :cartesian_product))
    @eval begin
        MRep.MPolytope(X::LazySets.$Binary) = MRep.$combine(MPolytope(X.X), MPolytope(X.Y))
        MRep.MPolytope(X::LazySets.$Many) = combined(MRep.$combine, X.array)

        # The defaults of these would list vertices or facets.
        function LazySets.$combine(X::MSet, Y::AbstractPolytope; _...)::MSet
            return MSet(MRep.$combine(X.P, MPolytope(Y)))
        end
        function LazySets.$combine(X::AbstractPolytope, Y::MSet; _...)::MSet
            return MSet(MRep.$combine(MPolytope(X), Y.P))
        end
        LazySets.$combine(X::MSet, Y::MSet; _...)::MSet = MSet(MRep.$combine(X.P, Y.P))
    end
end
MRep.MPolytope(X::LazySets.CachedMinkowskiSumArray) = combined(MRep.minkowski_sum, X.array)

function combined(combine::Function, sets::AbstractVector)::MPolytope
    isempty(sets) && throw(ArgumentError("an array of no sets has no dimension"))
    return mapfoldl(MPolytope, combine, sets)
end

# The interface of LazySets.

LazySets.isoperationtype(::Type{MSet})::Bool = false
LazySets.dim(X::MSet)::Int = MRep.dim(X.P)
LazySets.ρ(d::AbstractVector, X::MSet)::Float64 = MRep.support(X.P, d)
LazySets.σ(d::AbstractVector, X::MSet)::Vector{Float64} = MRep.support_point(X.P, d)
LazySets.vertices_list(X::MSet; _...)::Vector{Vector{Float64}} = collect.(eachcol(MRep.vertices(X.P)))

function LazySets.constraints_list(X::MSet)::Vector
    A, b, Ae, be = MRep.halfspaces(X.P)
    return map((a, offset) -> LazySets.HalfSpace(collect(a), offset), eachrow([A; Ae; -Ae]), [b; be; -be])
end

Base.in(x::AbstractVector, X::MSet)::Bool = MRep.contains(X.P, x)
Base.isempty(X::MSet, witness::Bool=false) = witness ? (false, LazySets.an_element(X)) : false
Base.issubset(X::MSet, Y::MSet)::Bool = issubset(X.P, Y.P)
Base.isdisjoint(X::MSet, Y::MSet)::Bool = isdisjoint(X.P, Y.P)
Base.extrema(X::MSet)::NTuple{2,Vector{Float64}} = extrema(X.P)
Base.extrema(X::MSet, i::Int)::NTuple{2,Float64} = extrema(X.P, i)
LazySets.low(X::MSet)::Vector{Float64} = extrema(X)[1]
LazySets.high(X::MSet)::Vector{Float64} = extrema(X)[2]
LazySets.low(X::MSet, i::Int)::Float64 = extrema(X, i)[1]
LazySets.high(X::MSet, i::Int)::Float64 = extrema(X, i)[2]
LazySets.an_element(X::MSet; _...)::Vector{Float64} = vec(MRep.sample(X.P, 1; seed=0))
LazySets.volume(X::MSet; _...)::Float64 = MRep.volume(X.P)
LazySets.linear_map(M::AbstractMatrix, X::MSet; _...)::MSet = MSet(M * X.P)
LazySets.translate(X::MSet, v::AbstractVector; _...)::MSet = MSet(X.P + v)
LazySets.scale(factor::Real, X::MSet)::MSet = MSet(factor * X.P)
LazySets.project(X::MSet, block::AbstractVector{Int}; _...)::MSet = MSet(MRep.project(X.P, block))

end
