# Taking over LazySets' functions of two sets.
#
# A method for (MSet, LazySet) is ambiguous with each of theirs for (AbstractPolytope, T), and the T's
# differ from version to version. So the signatures are read from the function's own methods.

"The types that methods of `f` take beside a wrapped set at `place`, closed under intersection."
function partners(f::Function, place::Int, rest::Tuple)::Vector{Type}
    wanted = Tuple{typeof(f),(place == 1 ? (MSet, LazySet) : (LazySet, MSet))...,rest...}
    types = Type[LazySet]
    for method in methods(f)
        common = typeintersect(method.sig, wanted)
        common === Union{} || push!(types, fieldtype(common, 4 - place))
    end
    for first in types, second in types
        common = typeintersect(first, second)
        common === Union{} || common in types || push!(types, common)
    end
    return unique(types)
end

"What `ours` answers, or else what `f` does for any polytope."
function answer(ours::Function, f::Function, X::LazySet, Y::LazySet, rest...; keywords...)
    result = ours(X, Y, rest...; keywords...)
    result === missing || return result
    types = map(argument -> argument isa MSet ? Anonymous : typeof(argument), (X, Y, rest...))
    return invoke(f, Tuple{types...}, X, Y, rest...; keywords...)
end

function take_over(f::Function, ours::Function, rest::Tuple=())::Nothing
    signatures = [[(MSet, T) for T in partners(f, 1, rest)]; [(T, MSet) for T in partners(f, 2, rest)]]
    flags = [:(witness::$T) for T in rest]
    for (A, B) in unique(Tuple{Type,Type}[signatures; (MSet, MSet)])
        @eval function (::$(typeof(f)))(X::$A, Y::$B, $(flags...); keywords...)
            return answer($ours, $f, X, Y, $(map(_ -> :witness, rest)...); keywords...)
        end
    end
    return nothing
end

take_over(LazySets.minkowski_sum, sum_of)
take_over(LazySets.convex_hull, hull_of)
take_over(LazySets.cartesian_product, product_of)
take_over(LazySets.minkowski_difference, difference_of)
take_over(LazySets.intersection, intersection_of)
take_over(LazySets.distance, distance_of)
for rest in ((), (Bool,))
    take_over(issubset, is_subset, rest)
    take_over(isdisjoint, are_disjoint, rest)
    # In early versions this is a function of its own.
    if isdefined(LazySets, :is_intersection_empty) && LazySets.is_intersection_empty !== isdisjoint
        take_over(LazySets.is_intersection_empty, are_disjoint, rest)
    end
end
