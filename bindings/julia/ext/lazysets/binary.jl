# Two sets, of which at least one is wrapped. Each function gives `missing` to leave the call to LazySets.

const Wrapped = Union{MSet,LazySets.EmptySet}

wrapped(P::MPolytope, ::Int)::MSet = MSet(P)
wrapped(::Nothing, dim::Int)::LazySets.EmptySet = LazySets.EmptySet{Float64}(dim)

"The wrapped operand and the other, for what is symmetric."
own_first(X::LazySet, Y::LazySet)::Tuple{MSet,LazySet} = X isa MSet ? (X, Y) : (Y, X)

function on_polytopes(operation::Function, X::LazySet, Y::LazySet)::Union{Wrapped,Missing}
    P, Q = classified(X), classified(Y)
    return P isa MPolytope && Q isa MPolytope ? wrapped(operation(P, Q), LazySets.dim(X)) : missing
end

sum_of(X::LazySet, Y::LazySet; _...) = on_polytopes(MRep.minkowski_sum, X, Y)
hull_of(X::LazySet, Y::LazySet; _...) = on_polytopes(MRep.convex_hull, X, Y)
product_of(X::LazySet, Y::LazySet; _...) = on_polytopes(MRep.cartesian_product, X, Y)

# LazySets takes only the support of the second set, which suits a wrapped one.
function difference_of(X::LazySet, Y::LazySet; _...)::Union{Wrapped,Missing}
    return X isa MSet && !(Y isa LazySets.AbstractSingleton) ? on_polytopes(MRep.minkowski_difference, X, Y) : missing
end

function intersection_of(X::LazySet, Y::LazySet; _...)::Union{Wrapped,Missing}
    X, Y = own_first(X, Y)
    Y isa LazySets.AbstractSingleton && return missing
    has_rows(Y) && return wrapped(MRep.cut(X.P, rows(Y)...), LazySets.dim(X))
    Q = classified(Y)
    Q isa Symbol && Q != :empty && return missing
    return wrapped(Q isa Symbol ? nothing : X.P ∩ Q, LazySets.dim(X))
end

"A yes, or a no with the point that `find` gives if a witness is wanted."
function verdict(find::Function, holds::Bool, witness::Bool)::Union{Bool,Tuple{Bool,Vector{Float64}}}
    return witness ? (holds, holds ? Float64[] : find()) : holds
end

function are_disjoint(X::LazySet, Y::LazySet, witness::Bool=false; _...)
    X, Y = own_first(X, Y)
    # One support call settles these.
    Y isa LazySets.HalfSpace && !witness && return missing
    if has_rows(Y)
        common = MRep.cut(X.P, rows(Y)...)
        return verdict(() -> LazySets.an_element(MSet(common)), common === nothing, witness)
    end
    Q = classified(Y)
    Q isa Symbol && Q != :empty && return missing
    return verdict(() -> MRep.nearest(X.P, Q).first, Q isa Symbol || isdisjoint(X.P, Q), witness)
end

function is_subset(X::LazySet, Y::LazySet, witness::Bool=false; _...)
    if X isa MSet && has_rows(Y)
        A, b = rows(Y)
        row = findfirst(.!LazySets._leq.(MRep.support(X.P, A'), b))
        return verdict(() -> MRep.support_point(X.P, A[row, :]), row === nothing, witness)
    end
    P, Q = classified(X), classified(Y)
    P isa MPolytope && Q isa MPolytope && return verdict(() -> point_outside(P, Q), P ⊆ Q, witness)
    P === :empty && return verdict(error, true, witness)
    return P === :unbounded && !witness ? false : missing
end

"A point of `P` that is not in `Q`, which must exist. The vertices are the last resort."
function point_outside(P::MPolytope, Q::MPolytope)::Vector{Float64}
    n = MRep.dim(P)
    directions = [Matrix(I, n, n) randn(Random.MersenneTwister(0), n, 4n + 64)]
    directions = [directions -directions]
    order = sortperm(MRep.support(Q, directions) - MRep.support(P, directions))
    for candidates in (() -> MRep.support_point(P, directions[:, order]), () -> MRep.vertices(P))
        for point in eachcol(candidates())
            point in Q || return collect(point)
        end
    end
    throw(MRep.MRepError(:numerical, "the set is outside by too little for a witness"))
end

function distance_of(X::LazySet, Y::LazySet; p::Real=2)::Union{Float64,Missing}
    X, Y = own_first(X, Y)
    Q = classified(Y)
    Q isa Symbol && return missing
    p == 2 || throw(ArgumentError("the distance of a wrapped set is only known for p = 2"))
    return MRep.distance(X.P, Q)
end

LazySets.distance(x::AbstractVector, X::MSet; p::Real=2)::Float64 = distance_of(X, MSet(MPolytope([x])); p=p)
LazySets.distance(X::MSet, x::AbstractVector; p::Real=2)::Float64 = LazySets.distance(x, X; p=p)
