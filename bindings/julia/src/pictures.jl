# A set in the plane as SVG, which notebooks show by themselves, and the curves of a tube for Plots.

const PICTURE = (width=420, height=320, left=80, right=400, top=20, bottom=280)

Base.showable(::MIME"image/svg+xml", P::MPolytope)::Bool = dim(P) == 2

function Base.show(io::IO, ::MIME"image/svg+xml", P::MPolytope)::Nothing
    dim(P) == 2 || throw(DimensionMismatch("a picture needs 2 dimensions, but the set has $(dim(P))"))
    V, (width, height, left, right, top, bottom) = vertices(P), PICTURE
    xs, xlabels = along(V[1, :], left, right)
    ys, ylabels = along(V[2, :], bottom, top)
    print(io, "<svg xmlns='http://www.w3.org/2000/svg' width='$width' height='$height' ",
          "viewBox='0 0 $width $height' font-family='sans-serif' font-size='12'>\n",
          "<rect width='$width' height='$height' fill='white'/>\n",
          "<path d='M$(left - 10) $top V$(bottom + 10) H$right' fill='none' stroke='#666'/>\n")
    for (x, label) in xlabels
        anchor = x == right ? "end" : "middle"
        println(io, "<path d='M$x $(bottom + 10) v5' stroke='#666'/>",
                "<text x='$x' y='$(bottom + 30)' text-anchor='$anchor'>$label</text>")
    end
    for (y, label) in ylabels
        println(io, "<path d='M$(left - 10) $y h-5' stroke='#666'/>",
                "<text x='$(left - 18)' y='$(y + 4)' text-anchor='end'>$label</text>")
    end
    shape = length(xs) == 1 ? "circle cx='$(xs[1])' cy='$(ys[1])' r='3'" :
            "polygon points='$(join(string.(xs, ",", ys), " "))'"
    return print(io, "<$shape fill='#1f6fb5' fill-opacity='0.25' stroke='#1f6fb5' stroke-width='1.5'/>\n</svg>\n")
end

# The places of some coordinates between two pixels, and a label for each end.
function along(values::Vector{Float64}, from::Int, to::Int)::Tuple{Vector{Float64},Vector{Pair{Int,String}}}
    least, most = extrema(values)
    label(x, digits) = replace(string(round(x; sigdigits=digits) + 0.0), r"\.0$" => "")
    least == most && return fill((from + to) / 2, length(values)), [(from + to) ÷ 2 => label(least, 4)]
    # Enough digits to tell the two ends apart.
    digits = clamp(3 + ceil(Int, log10(max(-least, most) / (most - least))), 4, 17)
    places = round.(from .+ (values .- least) ./ (most - least) .* (to - from); digits=2)
    return places, [from => label(least, digits), to => label(most, digits)]
end

const Curve = NTuple{2,Vector{Float64}}

# The outline of a tube over time for one coordinate, or those of its sets for two, with a NaN after each.
function tube_outline(tube::Tube, vars)::Curve
    sets = isempty(tube.during) ? tube.at : tube.during
    if length(vars) != 1
        corners = outlines(sets, vars)
        return Tuple(vec([corners[i, :, :]; corners[i, 1:1, :]; fill(NaN, 1, length(sets))]) for i in 1:2)
    end
    axis = (1:dim(sets[1])) .== first(vars)
    any(axis) || throw(DimensionMismatch("vars is $vars, but the tube has $(length(axis)) coordinates"))
    ends, times = support(sets, [axis -axis]), tube.times
    if !isempty(tube.during)
        ends, times = repeat(ends; inner=(1, 2)), repeat(times; inner=2)[2:end-1]
    end
    return [times; reverse(times)], [ends[1, :]; -reverse(ends[2, :])]
end

# A trajectory in the same picture, at some hundred times.
function trajectory_curve(tube::Tube, (start, times, inputs)::Trajectory, vars)::Curve
    even = range(0, times[end]; length=500)
    fine = sort!(union(times, is_discrete(tube.system) ? round.(even) : even))
    states = simulate(tube.system, start, fine, inputs[:, [searchsortedlast(times, t) for t in fine[1:end-1]]])
    values = tube.output === nothing ? states : tube.output * states
    return length(vars) == 1 ? (fine, values[first(vars), :]) : (values[vars[1], :], values[vars[2], :])
end
