# From LazySets, exactly.

MRep.MPolytope(X::LazySet) = throw(ArgumentError("a $(nameof(typeof(X))) is not a polytope that MRep converts"))
MRep.MPolytope(X::MSet) = X.P
MRep.MPolytope(X::AbstractPolytope) = MPolytope(LazySets.vertices_list(X))
MRep.MPolytope(X::LazySets.AbstractZonotope) = MRep.zonotope(LazySets.center(X), LazySets.genmat(X))
MRep.MPolytope(X::LazySets.AbstractHyperrectangle) = MRep.box(LazySets.low(X), LazySets.high(X))
MRep.MPolytope(X::LazySets.AbstractPolyhedron) = of_rows(rows(X)...)
MRep.MPolytope(X::Union{LazySets.HPolytope,LazySets.AbstractHPolygon}) = of_rows(rows(X)...)
MRep.MPolytope(X::LazySets.LinearMap) = X.M * MPolytope(X.X)
MRep.MPolytope(X::LazySets.Translation) = MPolytope(X.X) + X.v
MRep.MPolytope(X::LazySets.AffineMap) = X.M * MPolytope(X.X) + X.v

for (Binary, Many, combine) in ((:MinkowskiSum, :MinkowskiSumArray, :minkowski_sum),
                                (:ConvexHull, :ConvexHullArray, :convex_hull),
                                (:CartesianProduct, :CartesianProductArray, :cartesian_product))
    @eval MRep.MPolytope(X::LazySets.$Binary) = MRep.$combine(MPolytope(X.X), MPolytope(X.Y))
    @eval MRep.MPolytope(X::LazySets.$Many) = combined(MRep.$combine, X.array)
end
MRep.MPolytope(X::LazySets.CachedMinkowskiSumArray) = combined(MRep.minkowski_sum, X.array)

const LazyIntersection = Union{LazySets.Intersection,LazySets.IntersectionArray}

function MRep.MPolytope(X::LazyIntersection)
    has_rows(X) && return of_rows(rows(X)...)
    bounded = filter(!has_rows, operands(X))
    P = combined(nonempty ∘ MRep.intersection, bounded)
    return nonempty(MRep.cut(P, rows(filter(has_rows, operands(X)), MRep.dim(P))...))
end

function combined(combine::Function, sets::AbstractVector)::MPolytope
    isempty(sets) && throw(ArgumentError("an array of no sets has no dimension"))
    return mapfoldl(MPolytope, combine, sets)
end

nonempty(P::MPolytope)::MPolytope = P
nonempty(::Nothing) = throw(MRep.MRepError(:empty, "the set is empty"))

operands(X::LazySet)::Vector{LazySet} = [X]
operands(X::LazySets.Intersection)::Vector{LazySet} = [operands(X.X); operands(X.Y)]
operands(X::LazySets.IntersectionArray)::Vector{LazySet} = [Y for Z in X.array for Y in operands(Z)]

"Whether a set is held as inequalities. It may then be unbounded."
has_rows(::LazySet)::Bool = false
has_rows(X::LazySets.AbstractPolyhedron)::Bool =
    !(X isa AbstractPolytope) || X isa Union{LazySets.HPolytope,LazySets.AbstractHPolygon}
has_rows(X::LazyIntersection)::Bool = !isempty(operands(X)) && all(has_rows, operands(X))

"The `A` and `b` of a set that [`has_rows`](@ref), or of several together."
rows(X::LazySet)::Tuple = rows(operands(X), LazySets.dim(X))

function rows(sets::Vector{LazySet}, dim::Int)::Tuple{Matrix{Float64},Vector{Float64}}
    constraints = [constraint for X in sets for constraint in LazySets.constraints_list(X)]
    A = Float64[constraint.a[i] for constraint in constraints, i in 1:dim]
    return A, Float64[constraint.b for constraint in constraints]
end

# In up to three dimensions m rows have at most 2m vertices, which spare every query a linear program.
function of_rows(A::Matrix{Float64}, b::Vector{Float64})::MPolytope
    return size(A, 2) <= 3 ? MRep.from_halfspaces(A, b) : nonempty(MRep.from_constraints(A, b))
end

"A set as an `MPolytope`, or the reason that it is none: `:empty`, `:unbounded` or `:other`."
function classified(X::LazySet)::Union{MPolytope,Symbol}
    X isa LazySets.EmptySet && return :empty
    X isa LazySets.Universe && return :unbounded
    try
        return MPolytope(X)
    catch thrown
        thrown isa MRep.MRepError && thrown.status in (:empty, :unbounded) && return thrown.status
        return thrown isa ArgumentError ? :other : rethrow()
    end
end

function Base.convert(::Type{LazySets.Zonotope}, X::MSet)::LazySets.Zonotope
    return LazySets.Zonotope(MRep.get_zonotope(X.P)...)
end

# Polyhedra, with their rows as given. LazySets has an equality as two rows, and refuses a row of zeros.

function MRep.Polyhedron(X::LazySet; options...)
    X isa LazySets.EmptySet && return MRep.Polyhedron(zeros(1, LazySets.dim(X)), [-1.0])
    return has_rows(X) ? MRep.Polyhedron(rows(X)...) : MRep.Polyhedron(MPolytope(X); options...)
end
Base.convert(::Type{MRep.Polyhedron}, X::LazySet)::MRep.Polyhedron = MRep.Polyhedron(X)

function Base.convert(::Type{LazySets.HPolyhedron}, H::MRep.Polyhedron)::LazySets.HPolyhedron
    (A, b, Ae, be), axis = MRep.rows(H), Float64[i == 1 for i in 1:MRep.dim(H)]
    constraints = LazySets.HalfSpace{Float64,Vector{Float64}}[]
    for (a, limit) in zip(eachrow([A; Ae; -Ae]), [b; be; -be])
        if !iszero(a)
            isfinite(limit) && push!(constraints, LazySets.HalfSpace(collect(a), limit))
        elseif limit < 0
            push!(constraints, LazySets.HalfSpace(axis, -1.0), LazySets.HalfSpace(-axis, -1.0))
        end
    end
    return LazySets.HPolyhedron(constraints)
end
LazySets.HPolyhedron(H::MRep.Polyhedron) = convert(LazySets.HPolyhedron, H)
