# Questions that the support function answers. A vector asks one, and a matrix one a column.

function support!(P::MPolytope, D::RealMatrix, points::Union{Matrix{Float64},Ptr{Cvoid}})::Vector{Float64}
    d, m = size(D)
    values = Vector{Float64}(undef, m)
    if constraint_count(P) == 0
        @lib mrep_support(P::Handle, d::Csize_t, m::Csize_t, dense(D)::Doubles, values::Doubles,
                          points::Doubles)
    else
        # Each direction takes a linear program, so Ctrl-C must be able to stop it.
        with_options() do o
            @lib mrep_support_with(P::Handle, d::Csize_t, m::Csize_t, dense(D)::Doubles, o::Handle,
                                   values::Doubles, points::Doubles)
        end
    end
    return values
end

"""
    support(P, direction) -> value
    support(P, directions) -> values
    support(sets, directions; options...) -> a matrix with a column for each set

The largest `dot(direction, x)` over the set. Many directions in one call are much faster than one
a call, and what several sets share is computed once.
"""
support(P::MPolytope, D::RealMatrix)::Vector{Float64} = support!(P, D, C_NULL)
support(P::MPolytope, d::RealVector)::Float64 = support(P, column(d))[1]
support(sets::AbstractVector{MPolytope}, d::RealVector; options...)::Vector{Float64} =
    flat(support(sets, column(d); options...))

function support(sets::AbstractVector{MPolytope}, D::RealMatrix; options...)::Matrix{Float64}
    (d, m), held = size(D), collect(sets)
    handles, values = Handle[alive(P).handle for P in held], Matrix{Float64}(undef, m, length(held))
    GC.@preserve held with_options(; options...) do o
        @lib mrep_support_many_with(length(held)::Csize_t, handles::Ptr{Handle}, d::Csize_t, m::Csize_t,
                                    dense(D)::Doubles, o::Handle, values::Doubles)
    end
    return values
end

"""
    outlines(sets, vars=(1, 2); sides=64, options...) -> Array{Float64,3}

For each set, the corners of a polygon around its projection on two coordinates, in an array of the size
`(2, sides, length(sets))`. What the sets share is computed once, so a tube of n steps takes O(n).
"""
function outlines(sets::AbstractVector{MPolytope}, vars=(1, 2); sides::Integer=64, options...)::Array{Float64,3}
    held = collect(sets)
    length(vars) == 2 && (isempty(held) || all(in(1:dim(held[1])), vars)) ||
        throw(DimensionMismatch("vars is $vars, but must name two coordinates"))
    handles, corners = Handle[alive(P).handle for P in held], zeros(2, natural(sides, "sides"), length(held))
    GC.@preserve held with_options(; options...) do o
        @lib mrep_outlines(length(held)::Csize_t, handles::Ptr{Handle}, (vars[1] - 1)::Csize_t, (vars[2] - 1)::Csize_t,
                           sides::Csize_t, o::Handle, corners::Doubles)
    end
    return corners
end

"A point of `P` that is farthest in a direction, or one for each column of a matrix."
function support_point(P::MPolytope, D::RealMatrix)::Matrix{Float64}
    points = Matrix{Float64}(undef, size(D))
    support!(P, D, points)
    return points
end
support_point(P::MPolytope, d::RealVector)::Vector{Float64} = flat(support_point(P, column(d)))

"The corners `(lower, upper)` of the smallest axis-aligned box around `P`. Takes `progress`. Also `extrema(P)`."
function bounds(P::MPolytope; options...)::Tuple{Vector{Float64},Vector{Float64}}
    lower, upper = zeros(dim(P)), zeros(dim(P))
    with_options(; options...) do o
        @lib mrep_bounds_with(P::Handle, dim(P)::Csize_t, o::Handle, lower::Doubles, upper::Doubles)
    end
    return lower, upper
end

"The point that factors in `[0, 1]` stand for, or one for each column of a matrix. Takes `progress`."
function evaluate(P::MPolytope, factors::RealMatrix; options...)::Matrix{Float64}
    p, n = size(factors)
    points = Matrix{Float64}(undef, dim(P), n)
    with_options(; options...) do o
        @lib mrep_evaluate_with(P::Handle, p::Csize_t, n::Csize_t, dense(factors)::Doubles, o::Handle,
                                points::Doubles)
    end
    return points
end
evaluate(P::MPolytope, factors::RealVector; options...)::Vector{Float64} =
    flat(evaluate(P, column(factors); options...))

"The new `b` for which `A * x .<= b` holds exactly if all of `x + P` is within the old one. Takes `progress`."
function erode_halfspaces(P::MPolytope, A::RealMatrix, b::RealVector; options...)::Vector{Float64}
    (m, d), eroded = size(A), zeros(size(A, 1))
    with_options(; options...) do o
        @lib mrep_erode_halfspaces_with(P::Handle, m::Csize_t, d::Csize_t, dense(A)::Doubles,
                                        matching("b", b, A)::Doubles, o::Handle, eroded::Doubles)
    end
    return eroded
end

"`n` random points of `P`, as columns. They spread over the set, but not uniformly. Takes the search keywords."
function sample(P::MPolytope, n::Integer; seed::Integer=rand(UInt64), options...)::Matrix{Float64}
    points = Matrix{Float64}(undef, dim(P), natural(n, "n"))
    with_options(; options...) do o
        @lib mrep_sample_with(P::Handle, n::Csize_t, (seed % UInt64)::UInt64, o::Handle, points::Doubles)
    end
    return points
end

"Whether `P` holds a point, or each column of a matrix. Takes the search keywords. Also `x in P`."
function contains(P::MPolytope, X::RealMatrix; options...)::Vector{Bool}
    (d, n), inside = size(X), Vector{Bool}(undef, size(X, 2))
    with_options(; options...) do o
        @lib mrep_contains(P::Handle, d::Csize_t, n::Csize_t, dense(X)::Doubles, o::Handle,
                           inside::Ptr{Bool})
    end
    return inside
end
contains(P::MPolytope, x::RealVector; options...)::Bool = contains(P, column(x); options...)[1]

"""
    locate(P, x; options...) -> (inside, factors, separator)

Whether `P` holds `x`, with evidence. Inside, `evaluate(P, factors)` is `x`. Outside,
`dot(separator, x) > support(P, separator)`. The other of the two is `nothing`.
"""
function locate(P::MPolytope, x::RealVector; options...)::NamedTuple
    factor_count(P) < typemax(Int) ÷ 8 || throw(MRepError(:limit, "there are too many factors"))
    factors, separator = zeros(factor_count(P)), zeros(dim(P))
    inside = ask(Bool; options...) do o, answer
        @lib mrep_locate(P::Handle, length(x)::Csize_t, dense(x)::Doubles, o::Handle,
                         answer::Ref{Bool}, factors::Doubles, separator::Doubles)
    end
    return (inside=inside, factors=inside ? factors : nothing, separator=inside ? nothing : separator)
end

"""
    nearest(P, Q; options...) -> (distance, first, second)

The Euclidean distance between two sets, and a point of each that attains it.
"""
function nearest(P::MPolytope, Q::MPolytope; options...)::NamedTuple
    x, y = zeros(dim(P)), zeros(dim(P))
    gap = ask(Float64; options...) do o, answer
        @lib mrep_distance(P::Handle, Q::Handle, o::Handle, answer::Ref{Float64}, x::Doubles, y::Doubles)
    end
    return (distance=gap, first=x, second=y)
end

"The Euclidean distance from `P` to a set or a point. Takes the search keywords."
distance(P::MPolytope, Q::MPolytope; options...)::Float64 = nearest(P, Q; options...).distance
distance(P::MPolytope, x::RealVector; options...)::Float64 = distance(P, MPolytope([x]); options...)

"Whether two sets share a point. Takes the search keywords. Also `!isdisjoint(P, Q)`."
function intersects(P::MPolytope, Q::MPolytope; options...)::Bool
    return ask(Bool; options...) do o, answer
        @lib mrep_intersects(P::Handle, Q::Handle, o::Handle, answer::Ref{Bool})
    end
end

"Whether `Q` holds all of `P`, exactly or as a `:limit` error. Takes the search keywords. Also `P ⊆ Q`."
function is_subset(P::MPolytope, Q::MPolytope; options...)::Bool
    return ask(Bool; options...) do o, answer
        @lib mrep_is_subset(P::Handle, Q::Handle, o::Handle, answer::Ref{Bool})
    end
end

"The dimension of the affine hull, which is below `dim(P)` for a flat set. Takes the search keywords."
function affine_dim(P::MPolytope; options...)::Int
    return ask(Csize_t; options...) do o, answer
        @lib mrep_affine_dim(P::Handle, o::Handle, answer::Ref{Csize_t})
    end
end
