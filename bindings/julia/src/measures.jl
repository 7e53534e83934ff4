# Rays, centres, uniform samples and faces.

"""
    ray(P, origin, direction; options...)

The largest `t` with `origin + t * direction` in `P`, or one for each column of a matrix.
"""
function ray(P::MPolytope, origin::RealVector, D::RealMatrix; options...)::Vector{Float64}
    (d, m), start, lengths = size(D), matching("origin", origin, D), zeros(size(D, 2))
    with_options(; options...) do o
        @lib mrep_ray(P::Handle, d::Csize_t, start::Doubles, m::Csize_t, dense(D)::Doubles, o::Handle,
                      lengths::Doubles)
    end
    return lengths
end

function ray(P::MPolytope, origin::RealVector, direction::RealVector; options...)::Float64
    return ray(P, origin, column(direction); options...)[1]
end

"""
    scaling_to_hold(P, Q, origin; options...)

The least `t` for which `origin + t * (P - origin)` holds `Q`, or `Inf` if none does. The origin must
be in `P`. If `Q` has more than three dimensions, `t` errs upward by up to `1e-6 * t`.
"""
function scaling_to_hold(P::MPolytope, Q::MPolytope, origin::RealVector; options...)::Float64
    return ask(Float64; options...) do o, answer
        @lib mrep_scaling_to_hold(P::Handle, Q::Handle, length(origin)::Csize_t, dense(origin)::Doubles,
                                  o::Handle, answer::Ref{Float64})
    end
end

"The `(center, radius)` of a largest ball in `P`, within its affine hull. Takes the search keywords."
function inscribed_ball(P::MPolytope; options...)::NamedTuple
    center = zeros(dim(P))
    radius = ask(Float64; options...) do o, answer
        @lib mrep_inscribed_ball(P::Handle, dim(P)::Csize_t, o::Handle, center::Doubles,
                                 answer::Ref{Float64})
    end
    return (center=center, radius=radius)
end

"""
    center(P; options...)

A point well inside `P`, in any dimension. It is the centre of a symmetric set, and otherwise that of
`inscribed_ball` where the facets are few.
"""
function center(P::MPolytope; options...)::Vector{Float64}
    point = zeros(dim(P))
    with_options(; options...) do o
        @lib mrep_center(P::Handle, dim(P)::Csize_t, o::Handle, point::Doubles)
    end
    return point
end

"The centre of mass within the affine hull. Takes the search keywords."
function centroid(P::MPolytope; options...)::Vector{Float64}
    center = zeros(dim(P))
    with_options(; options...) do o
        @lib mrep_centroid(P::Handle, dim(P)::Csize_t, o::Handle, center::Doubles)
    end
    return center
end

"""
    sample_uniform(P, n; seed, options...)

`n` uniform points of `P`, as columns. They are independent for rows that make a simplex or a box, and as a rule
where the faces that give the volume take at most 16 MiB. Otherwise they come from a random walk.
"""
function sample_uniform(P::MPolytope, n::Integer; seed::Integer=rand(UInt64), options...)::Matrix{Float64}
    points = Matrix{Float64}(undef, dim(P), natural(n, "n"))
    with_options(; options...) do o
        @lib mrep_sample_uniform(P::Handle, n::Csize_t, (seed % UInt64)::UInt64, o::Handle,
                                 points::Doubles)
    end
    return points
end

"""
    faces(P; options...) -> (vertices, facets)

The vertices, and for each row of `halfspaces(P)` the indices of those on it. In three dimensions they
go round the facet, counter-clockwise from outside. A row that is a cap has just one.
"""
function faces(P::MPolytope; options...)::NamedTuple
    corners, incidence = with_options(; options...) do o
        matrices((V, pairs) -> @lib(mrep_faces(P::Handle, o::Handle, V::Out, pairs::Out)), 2)
    end
    indices = Int.(incidence) .+ 1
    facets = [Int[] for _ in 1:(isempty(indices) ? 0 : indices[end, 1])]
    foreach(pair -> push!(facets[pair[1]], pair[2]), eachrow(indices))
    return (vertices=corners, facets=facets)
end

"The `(center, generators)` of `P`, or an `ArgumentError` if it is no zonotope. Takes the search keywords."
function get_zonotope(P::MPolytope; options...)::NamedTuple
    center, generators = with_options(; options...) do o
        matrices((c, G) -> @lib(mrep_get_zonotope(P::Handle, o::Handle, c::Out, G::Out)), 2)
    end
    return (center=flat(center), generators=generators)
end
