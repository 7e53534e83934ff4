# Sets that are held as their rows, and invariant sets.

"""
    Polyhedron(A, b[, Ae, be])
    Polyhedron(P::MPolytope; options...)

The set of `x` with `A * x .<= b` and `Ae * x == be`, which may be empty or unbounded. It keeps its
rows as they are given, and never changes. An `Inf` in `b` is no bound. A polytope gives its rows if
it is given by rows, and else its `halfspaces`.

It answers to `in`, `issubset`, `issetequal`, `isempty`, `∩`, and `+` or `-` with a vector. `P ∩ H`
cuts a polytope, and is `nothing` if none of it is left.
"""
mutable struct Polyhedron
    # Saving or precompiling a set loses its handle, which is then made again from the rows.
    rows::NamedTuple{(:A, :b, :Ae, :be),Tuple{Matrix{Float64},Vector{Float64},Matrix{Float64},Vector{Float64}}}
    handle::Ptr{Cvoid}

    global function make_polyhedron(fill::F)::Polyhedron where {F}
        out = Ref{Ptr{Cvoid}}(C_NULL)
        fill(out)
        try
            A, b, Ae, be = matrices(4) do A, b, Ae, be
                @lib mrep_polyhedron_rows(out[]::Handle, A::Out, b::Out, Ae::Out, be::Out)
            end
            return finalizer(release, new((A=A, b=flat(b), Ae=Ae, be=flat(be)), out[]))
        catch
            @lib mrep_polyhedron_free(out[]::Handle)::Cvoid
            rethrow()
        end
    end
end

function Polyhedron(A::RealMatrix, b::RealVector, Ae::RealMatrix=zeros(0, size(A, 2)),
                    be::RealVector=Float64[])
    m, me, d, A, b, Ae, be = row_arguments(A, b, Ae, be)
    return make_polyhedron() do out
        @lib mrep_polyhedron_new(m::Csize_t, me::Csize_t, d::Csize_t, A::Doubles, b::Doubles,
                                 Ae::Doubles, be::Doubles, out::Out)
    end
end

Polyhedron(H::Polyhedron; options...) = H
Polyhedron(P::MPolytope; options...) =
    polyhedron_with((o, out) -> @lib(mrep_polyhedron_of(P::Handle, o::Handle, out::Out)); options...)

function polyhedron_with(fill::F; options...)::Polyhedron where {F}
    return with_options(o -> make_polyhedron(out -> fill(o, out)); options...)
end

function release(H::Polyhedron)::Nothing
    handle, H.handle = H.handle, C_NULL
    return @lib mrep_polyhedron_free(handle::Ptr{Cvoid})::Cvoid
end

Base.unsafe_convert(::Type{Handle}, H::Polyhedron)::Handle = H.handle

function Base.cconvert(::Type{Handle}, H::Polyhedron)::Polyhedron
    H.handle == C_NULL && lock(REVIVING) do
        H.handle == C_NULL || return
        fresh = Polyhedron(H.rows...)
        H.handle, fresh.handle = fresh.handle, C_NULL
        finalizer(release, H)
    end
    return H
end

"A polyhedron, or a polytope that counts as its rows."
const Region = Union{Polyhedron,MPolytope}

dim(H::Polyhedron)::Int = @lib mrep_polyhedron_dim(H::Handle)::Csize_t

"The number of a polyhedron's inequalities."
inequality_count(H::Polyhedron)::Int = @lib mrep_polyhedron_inequality_count(H::Handle)::Csize_t

"The number of a polyhedron's equalities."
equality_count(H::Polyhedron)::Int = @lib mrep_polyhedron_equality_count(H::Handle)::Csize_t

"The `(A, b, Ae, be)` of a polyhedron, as they were given and in their order."
rows(H::Polyhedron)::NamedTuple = map(copy, H.rows)

"Whether a polyhedron's rows conflict by more than their rounding. Also `isempty(H)`."
function is_empty(H::Polyhedron; options...)::Bool
    return ask((o, answer) -> @lib(mrep_polyhedron_is_empty(H::Handle, o::Handle, answer::Ref{Bool})), Bool; options...)
end

"Whether a polyhedron holds no ray. An empty one is bounded."
function is_bounded(H::Polyhedron; options...)::Bool
    return ask((o, answer) -> @lib(mrep_polyhedron_is_bounded(H::Handle, o::Handle, answer::Ref{Bool})), Bool; options...)
end

"""
    support(H::Polyhedron, directions; options...)

It is `Inf` if there is no largest value, and `-Inf` if the polyhedron is empty.
"""
function support(H::Polyhedron, D::RealMatrix; options...)::Vector{Float64}
    (d, n), values = size(D), zeros(size(D, 2))
    with_options(; options...) do o
        @lib mrep_polyhedron_support(H::Handle, d::Csize_t, n::Csize_t, dense(D)::Doubles, o::Handle, values::Doubles)
    end
    return values
end
support(H::Polyhedron, d::RealVector; options...)::Float64 = support(H, column(d); options...)[1]

function contains(H::Polyhedron, X::RealMatrix; options...)::Vector{Bool}
    (d, n), inside = size(X), zeros(Bool, size(X, 2))
    with_options(; options...) do o
        @lib mrep_polyhedron_contains(H::Handle, d::Csize_t, n::Csize_t, dense(X)::Doubles, o::Handle, inside::Ptr{Bool})
    end
    return inside
end
contains(H::Polyhedron, x::RealVector; options...)::Bool = contains(H, column(x); options...)[1]

function is_subset(H::Polyhedron, region::Region; options...)::Bool
    outer = Polyhedron(region; options...)
    return ask(Bool; options...) do o, answer
        @lib mrep_polyhedron_is_subset(H::Handle, outer::Handle, o::Handle, answer::Ref{Bool})
    end
end

"Whether a polytope meets every row of a polyhedron. Takes the search keywords. Also `P ⊆ H`."
function lies_in(P::MPolytope, region::Region; options...)::Bool
    outer = Polyhedron(region; options...)
    return ask(Bool; options...) do o, answer
        @lib mrep_lies_in(P::Handle, outer::Handle, o::Handle, answer::Ref{Bool})
    end
end

"""
    row_roles(H; options...)

For each inequality `:redundant`, `:facet` or `:implicit_equality`. Of rows that repeat each other, the
first is the facet. An empty polyhedron is an `MRepError`.
"""
function row_roles(H::Polyhedron; options...)::Vector{Symbol}
    roles = zeros(Int32, inequality_count(H))
    with_options(o -> @lib(mrep_polyhedron_row_roles(H::Handle, o::Handle, roles::Ptr{Int32})); options...)
    return [:redundant, :facet, :implicit_equality][roles .+ 1]
end

"The same polyhedron by its facets and independent equalities. An empty one has the row 0 ≤ -1."
function minimal(H::Polyhedron; options...)::Polyhedron
    return polyhedron_with((o, out) -> @lib(mrep_polyhedron_minimal(H::Handle, o::Handle, out::Out)); options...)
end

function intersection(H::Polyhedron, G::Polyhedron)::Polyhedron
    return make_polyhedron(out -> @lib mrep_polyhedron_intersection(H::Handle, G::Handle, out::Out))
end
intersection(P::MPolytope, H::Polyhedron; options...)::Union{MPolytope,Nothing} = cut(P, H.rows...; options...)
intersection(H::Polyhedron, P::MPolytope; options...)::Union{MPolytope,Nothing} = cut(P, H.rows...; options...)

function translate(H::Polyhedron, v::RealVector)::Polyhedron
    return make_polyhedron() do out
        @lib mrep_polyhedron_translate(H::Handle, length(v)::Csize_t, dense(v)::Doubles, out::Out)
    end
end

function preimage(H::Polyhedron, M::RealMatrix)::Polyhedron
    return make_polyhedron() do out
        @lib mrep_polyhedron_preimage(H::Handle, size(M, 1)::Csize_t, size(M, 2)::Csize_t, dense(M)::Doubles, out::Out)
    end
end

function minkowski_difference(H::Polyhedron, P::MPolytope; options...)::Polyhedron
    return polyhedron_with(; options...) do o, out
        @lib mrep_polyhedron_difference(H::Handle, P::Handle, o::Handle, out::Out)
    end
end

"""
    to_polytope(H[, M]; options...)

A polyhedron, or its image under `M`, as an `MPolytope`. It is `nothing` if the set is empty. Only the
image must be bounded.
"""
function to_polytope(H::Polyhedron, M::Union{RealMatrix,Nothing}=nothing; options...)::Union{MPolytope,Nothing}
    (m, n), entries = M === nothing ? ((0, 0), C_NULL) : (size(M), dense(M))
    return unless_empty(; options...) do o, out
        @lib mrep_polyhedron_to_polytope(H::Handle, m::Csize_t, n::Csize_t, entries::Doubles, o::Handle, out::Out)
    end
end

function square_size(A::RealMatrix, d::Int=size(A, 1))::Int
    size(A) == (d, d) || throw(DimensionMismatch("A has the size $(size(A)), but needs $((d, d))"))
    return d
end

"""
    maximal_invariant_set(A, limits, disturbance=nothing; most_steps=10_000, options...) -> Polyhedron

The states from which `x = A * x + w` stays within `limits` for ever, for any `w` in the disturbance.
`A` is a matrix, or a vector of matrices of which any may act at each step. The result may be empty or
unbounded. If rows still cut after `most_steps`, it is an `MRepError` with the status `:limit`.
"""
function maximal_invariant_set(As::AbstractVector{<:RealMatrix}, limits::Region,
                               disturbance::Union{MPolytope,Nothing}=nothing;
                               most_steps::Integer=10_000, options...)::Polyhedron
    H, W, d = Polyhedron(limits; options...), something(disturbance, C_NULL), dim(limits)
    foreach(A -> square_size(A, d), As)
    entries, steps = Float64[x for A in As for x in A], natural(most_steps, "most_steps")
    return polyhedron_with(; options...) do o, out
        @lib mrep_maximal_invariant_set(length(As)::Csize_t, d::Csize_t, entries::Doubles, H::Handle, W::Handle,
                                        steps::Csize_t, o::Handle, out::Out)
    end
end
maximal_invariant_set(A::RealMatrix, rest...; options...)::Polyhedron = maximal_invariant_set([A], rest...; options...)

"""
    minimal_invariant_set(A, disturbance, error; options...) -> MPolytope

A set `Z` with `A * Z + disturbance ⊆ Z`, within `error` of the least one in each coordinate. The
disturbance may be flat, and need not hold 0. An `A` that is not stable is an `ArgumentError`.
"""
function minimal_invariant_set(A::RealMatrix, W::MPolytope, error::Real; options...)::MPolytope
    d = square_size(A)
    return make_with(; options...) do o, out
        @lib mrep_minimal_invariant_set(d::Csize_t, dense(A)::Doubles, W::Handle, error::Float64, o::Handle, out::Out)
    end
end

Base.:+(H::Polyhedron, v::RealVector)::Polyhedron = translate(H, v)
Base.:+(v::RealVector, H::Polyhedron)::Polyhedron = translate(H, v)
Base.:-(H::Polyhedron, v::RealVector)::Polyhedron = translate(H, -dense(v))
Base.in(x::RealVector, H::Polyhedron)::Bool = contains(H, x)
Base.isempty(H::Polyhedron)::Bool = is_empty(H)
Base.issubset(H::Polyhedron, region::Region)::Bool = is_subset(H, region)
Base.issubset(P::MPolytope, H::Polyhedron)::Bool = lies_in(P, H)
Base.issetequal(H::Polyhedron, G::Polyhedron)::Bool = H ⊆ G && G ⊆ H
Base.intersect(H::Polyhedron, region::Region) = intersection(H, region)
Base.intersect(P::MPolytope, H::Polyhedron) = intersection(P, H)
Base.:(==)(H::Polyhedron, G::Polyhedron)::Bool = H.rows == G.rows
Base.hash(H::Polyhedron, seed::UInt)::UInt = hash(map(part -> part .+ 0.0, H.rows), seed)
Base.broadcastable(H::Polyhedron)::Ref{Polyhedron} = Ref(H)
# A copied address would outlive its owner, and the set never changes.
Base.copy(H::Polyhedron)::Polyhedron = H
Base.deepcopy_internal(H::Polyhedron, ::IdDict)::Polyhedron = H

function Base.show(io::IO, H::Polyhedron)::Nothing
    return print(io, "MRep.Polyhedron(d = ", dim(H), ", m = ", inequality_count(H), ", me = ", equality_count(H), ")")
end
