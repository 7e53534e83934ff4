module MRepRecipesBaseExt

import MRep, RecipesBase
using MRep: MPolytope
using RecipesBase: @recipe, @series

@recipe function f(P::MPolytope; vars=(1, 2))
    return outlines!(plotattributes, [P], vars)
end

@recipe function f(sets::AbstractVector{MPolytope}; vars=(1, 2))
    return outlines!(plotattributes, sets, vars)
end

@recipe function f(tube::MRep.Tube; vars=1, trajectory=nothing)
    get!(plotattributes, :label, "")
    @series begin
        seriestype := :shape
        fillalpha --> 0.3
        linewidth --> (length(vars) == 1 ? 1 : 0.2)
        MRep.tube_outline(tube, vars)
    end
    if trajectory !== nothing
        @series begin
            seriestype := :path
            linecolor := :red
            MRep.trajectory_curve(tube, trajectory, vars)
        end
    end
end

# The closed shadows of the sets on two coordinates, as one series with a NaN between them.
function outlines!(attributes::AbstractDict, sets::AbstractVector, vars)::NTuple{2,Vector{Float64}}
    length(vars) == 2 || throw(ArgumentError("vars must name two coordinates"))
    shadows = [MRep.vertices(MRep.project(on_plane(P), collect(vars))) for P in sets]
    # A shape without an area would not be seen.
    corners = maximum([0; size.(shadows, 2)])
    get!(attributes, :seriestype, corners > 2 ? :shape : corners == 2 ? :path : :scatter)
    get!(attributes, :fillalpha, 0.3)
    get!(attributes, :label, "")
    coordinate(i) = Float64[x for V in shadows for x in [NaN; V[i, :]; V[i, 1]]][2:end]
    return coordinate(1), coordinate(2)
end

on_plane(P::MPolytope)::MPolytope = MRep.dim(P) == 1 ? [1.0; 0.0][:, :] * P : P

end
