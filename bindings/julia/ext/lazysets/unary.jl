# The interface of LazySets on one wrapped set. Most of its defaults would list vertices or facets.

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
Base.isempty(X::MSet, witness::Bool=false; _...) = witness ? (false, LazySets.an_element(X)) : false
Base.extrema(X::MSet)::NTuple{2,Vector{Float64}} = extrema(X.P)
Base.extrema(X::MSet, i::Int)::NTuple{2,Float64} = extrema(X.P, i)
LazySets.low(X::MSet)::Vector{Float64} = extrema(X)[1]
LazySets.high(X::MSet)::Vector{Float64} = extrema(X)[2]
LazySets.low(X::MSet, i::Int)::Float64 = extrema(X, i)[1]
LazySets.high(X::MSet, i::Int)::Float64 = extrema(X, i)[2]
LazySets.an_element(X::MSet; _...)::Vector{Float64} = MRep.sample(X.P, 1; seed=0)[:]
LazySets.volume(X::MSet; _...)::Float64 = MRep.volume(X.P)
LazySets.linear_map(M::AbstractMatrix, X::MSet; _...)::MSet = MSet(M * X.P)
LazySets.translate(X::MSet, v::AbstractVector; _...)::MSet = MSet(X.P + v)
LazySets.scale(factor::Real, X::MSet)::MSet = MSet(factor * X.P)
LazySets.project(X::MSet, block::AbstractVector{Int}; _...)::MSet = MSet(MRep.project(X.P, block))
LazySets.reflect(X::MSet)::MSet = MSet(-X.P)
LazySets.center(X::MSet)::Vector{Float64} = MRep.center(X.P)
LazySets.center(X::MSet, i::Int)::Float64 = MRep.center(X.P)[i]
LazySets.tovrep(X::MSet; _...)::LazySets.VPolytope = LazySets.VPolytope(LazySets.vertices_list(X))
LazySets.tohrep(X::MSet; _...)::LazySets.HPolytope = LazySets.HPolytope(LazySets.constraints_list(X))
LazySets.remove_redundant_vertices(X::MSet; _...)::MSet = MSet(MRep.compact(X.P))

"A wrapped set inside `X` with at most `h` basis vectors, from `MRep.underapproximate`. It errs inward."
LazySets.Approximations.underapproximate(X::MSet, h::Integer)::MSet = MSet(MRep.underapproximate(X.P, h))

Base.:(==)(X::MSet, Y::MSet)::Bool = X.P == Y.P
Base.isapprox(X::MSet, Y::MSet)::Bool = X.P ≈ Y.P
Base.hash(X::MSet, seed::UInt)::UInt = hash(X.P, seed)
Base.showable(format::MIME"image/svg+xml", X::MSet)::Bool = showable(format, X.P)
Base.show(io::IO, format::MIME"image/svg+xml", X::MSet)::Nothing = show(io, format, X.P)

function LazySets.isuniversal(X::MSet, witness::Bool=false)
    witness || return false
    lower, upper = extrema(X)
    return false, upper + abs.(upper) + (upper - lower) .+ 1
end

function LazySets.sample(X::MSet, count::Int; rng::Random.AbstractRNG=Random.GLOBAL_RNG,
                         seed::Union{Int,Nothing}=nothing, others...)::Vector{Vector{Float64}}
    if !isempty(others)
        return invoke(LazySets.sample, Tuple{Anonymous,Int}, X, count; rng=rng, seed=seed, others...)
    end
    return collect.(eachcol(MRep.sample_uniform(X.P, count; seed=something(seed, rand(rng, UInt64)))))
end

# The ball lies between two cross-polytopes, whose vertices settle all but the closest cases.
function LazySets.is_interior_point(x::AbstractVector{Float64}, X::MSet; p::Real=Inf,
                                    ε::Real=sqrt(eps()))::Bool
    n = length(x)
    holds(radius) = all(MRep.contains(X.P, x .+ radius * [Matrix(I, n, n) -Matrix(I, n, n)]; tolerance=0))
    holds(ε) || return false
    holds(ε * n^(1 - 1 / p)) && return true
    p == Inf && return MRep.is_subset(MRep.box(x .- ε, x .+ ε), X.P; tolerance=0)
    return invoke(LazySets.is_interior_point, Tuple{typeof(x),Anonymous}, x, X; p=Float64(p), ε=Float64(ε))
end

# LazySets' ball has all dimensions, and so has the radius 0 in a flat set.
function chebyshev_ball(X::MSet)::Tuple{Vector{Float64},Float64}
    center, radius = MRep.inscribed_ball(X.P)
    return center, MRep.affine_dim(X.P) == MRep.dim(X.P) ? radius : 0.0
end

# These have come or gone between the versions of LazySets.
if isdefined(LazySets, :chebyshev_center_radius)
    LazySets.chebyshev_center_radius(X::MSet; _...)::Tuple = chebyshev_ball(X)
else
    function LazySets.chebyshev_center(X::MSet; get_radius::Bool=false, _...)
        return get_radius ? chebyshev_ball(X) : chebyshev_ball(X)[1]
    end
end
if isdefined(LazySets, :permute)
    function LazySets.permute(X::MSet, order::AbstractVector{Int})::MSet
        length(order) == MRep.dim(X.P) && isperm(order) ||
            throw(ArgumentError("$order is no permutation of the $(MRep.dim(X.P)) coordinates"))
        return MSet(MRep.project(X.P, order))
    end
end
