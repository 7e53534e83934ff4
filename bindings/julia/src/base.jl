# The operators and protocols of Base and the standard library.

Base.:+(P::MPolytope, Q::MPolytope)::MPolytope = minkowski_sum(P, Q)
Base.:+(P::MPolytope, v::RealVector)::MPolytope = translate(P, v)
Base.:+(v::RealVector, P::MPolytope)::MPolytope = translate(P, v)
Base.:-(P::MPolytope)::MPolytope = scale(-1, P)
Base.:-(P::MPolytope, v::RealVector)::MPolytope = translate(P, -dense(v))
Base.:-(v::RealVector, P::MPolytope)::MPolytope = translate(-P, v)
Base.:*(M::RealMatrix, P::MPolytope)::MPolytope = linear_map(M, P)
Base.:*(J::UniformScaling{<:Real}, P::MPolytope)::MPolytope = scale(J.λ, P)
Base.:*(factor::Real, P::MPolytope)::MPolytope = scale(factor, P)
Base.:*(P::MPolytope, factor::Real)::MPolytope = scale(factor, P)

Base.in(x::RealVector, P::MPolytope)::Bool = contains(P, x)
Base.issubset(P::MPolytope, Q::MPolytope)::Bool = is_subset(P, Q)
Base.issetequal(P::MPolytope, Q::MPolytope)::Bool = is_subset(P, Q) && is_subset(Q, P)
Base.isapprox(P::MPolytope, Q::MPolytope)::Bool = dim(P) == dim(Q) && issetequal(P, Q)
# As in LazySets, `==` compares what is stored, and not the points.
Base.:(==)(P::MPolytope, Q::MPolytope)::Bool = P === Q || to_bytes(P) == to_bytes(Q)
Base.hash(P::MPolytope, seed::UInt)::UInt = hash(to_bytes(P), seed)
Base.isdisjoint(P::MPolytope, Q::MPolytope)::Bool = !intersects(P, Q)
Base.intersect(P::MPolytope, Q::MPolytope)::Union{MPolytope,Nothing} = intersection(P, Q)
Base.isempty(::MPolytope)::Bool = false
Base.extrema(P::MPolytope)::NTuple{2,Vector{Float64}} = bounds(P)
Base.extrema(P::MPolytope, i::Integer)::NTuple{2,Float64} = first.(bounds(project(P, [i])))
Base.broadcastable(P::MPolytope)::Ref{MPolytope} = Ref(P)

Base.eltype(::Type{MPolytope})::Type = Vector{Float64}

function Random.rand(rng::Random.AbstractRNG, source::Random.SamplerTrivial{MPolytope})::Vector{Float64}
    return flat(sample(source[], 1; seed=rand(rng, UInt64)))
end

function Base.show(io::IO, P::MPolytope)::Nothing
    return print(io, "MPolytope(d = ", dim(P), ", h = ", basis_count(P), ", p = ", factor_count(P), ")")
end

# A copy has a handle of its own, as a copied address would be freed twice.
Base.copy(P::MPolytope)::MPolytope = make(out -> @lib(mrep_clone(P::Handle, out::Out)); shares=true)
Base.deepcopy_internal(P::MPolytope, seen::IdDict)::MPolytope = get!(() -> copy(P), seen, P)

function Serialization.serialize(stream::Serialization.AbstractSerializer, P::MPolytope)::Nothing
    Serialization.serialize_type(stream, MPolytope)
    Serialization.serialize(stream, to_bytes(P))
    return nothing
end

function Serialization.deserialize(stream::Serialization.AbstractSerializer, ::Type{MPolytope})::MPolytope
    return from_bytes(Serialization.deserialize(stream))
end
