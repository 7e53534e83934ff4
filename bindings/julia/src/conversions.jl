# A set in other representations.

"The extreme points as columns, counter-clockwise in the plane. Takes the search keywords."
function vertices(P::MPolytope; options...)::Matrix{Float64}
    return with_options(; options...) do o
        matrices(V -> @lib(mrep_vertices(P::Handle, o::Handle, V::Out)), 1)[1]
    end
end

"""
    halfspaces(P; options...) -> (A, b, Ae, be)

The set of `x` with `A * x .<= b` and `Ae * x == be`, with one unit row for each facet.
A needle may get further rows that cap its tips.
"""
function halfspaces(P::MPolytope; options...)::NamedTuple
    parts = with_options(; options...) do o
        matrices(4) do A, b, Ae, be
            @lib mrep_halfspaces(P::Handle, o::Handle, A::Out, b::Out, Ae::Out, be::Out)
        end
    end
    return (A=parts[1], b=flat(parts[2]), Ae=parts[3], be=flat(parts[4]))
end

"The volume, which is 0 for a flat set. Takes the search keywords."
function volume(P::MPolytope; options...)::Float64
    return ask(Float64; options...) do o, answer
        @lib mrep_volume(P::Handle, o::Handle, answer::Ref{Float64})
    end
end

"""
    get_m(P; exponents=true, options...) -> (s, B, E)

The M-representation: all `s + sum(prod(a .^ E[:, i]) * B[:, i] for i in 1:h)` with `a` in
`[0, 1]^p`. `E` is dense, and is left empty without `exponents`.
"""
function get_m(P::MPolytope; exponents::Bool=true, options...)::NamedTuple
    parts = with_options(; options...) do o
        matrices(3) do s, B, E
            @lib mrep_get_m_with(P::Handle, o::Handle, s::Out, B::Out, (exponents ? E : C_NULL)::Ptr{Handle})
        end
    end
    return (s=flat(parts[1]), B=parts[2], E=parts[3])
end

"""
    get_z(P; exponents=true, options...) -> (c, G, E)

The Z-representation, whose factors range over `[-1, 1]`. A zonotope has `E == I`.
"""
function get_z(P::MPolytope; exponents::Bool=true, options...)::NamedTuple
    parts = with_options(; options...) do o
        matrices(3) do c, G, E
            @lib mrep_get_z_with(P::Handle, o::Handle, c::Out, G::Out, (exponents ? E : C_NULL)::Ptr{Handle})
        end
    end
    return (c=flat(parts[1]), G=parts[2], E=parts[3])
end

"The C-representation `(s, B, e)` of a chain."
function get_chain(P::MPolytope)::NamedTuple
    parts = matrices((s, B, e) -> @lib(mrep_get_chain(P::Handle, s::Out, B::Out, e::Out)), 3)
    return (s=flat(parts[1]), B=parts[2], e=flat(parts[3]))
end

"""
    get_lifted(P) -> (c, G, A, b)

The set as all `c + G * y` with `A * y == b` and `0 .<= y .<= 1`, for an optimiser. `A` is sparse.
"""
function get_lifted(P::MPolytope)::NamedTuple
    c, G, entries, b = matrices(4) do c_out, G_out, A_out, b_out
        @lib mrep_get_lifted(P::Handle, c_out::Out, G_out::Out, A_out::Out, b_out::Out)
    end
    rows, cols = Int.(entries[:, 1]) .+ 1, Int.(entries[:, 2]) .+ 1
    return (c=flat(c), G=G, A=sparse(rows, cols, entries[:, 3], length(b), size(G, 2)), b=flat(b))
end

"The set in a portable format that every later version reads."
function to_bytes(P::MPolytope)::Vector{UInt8}
    bytes, size = Vector{UInt8}(undef, byte_count(P)), Ref{Csize_t}()
    @lib mrep_serialize(P::Handle, bytes::Ptr{UInt8}, length(bytes)::Csize_t, size::Ref{Csize_t})
    return bytes
end
