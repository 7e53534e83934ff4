function R = plus(P, S)
% plus - the Minkowski sum, or the set moved by a vector

if isnumeric(P) || outranks(P)
    R = S + P;
elseif isnumeric(S) && ~isempty(S)
    R = mPolytope(P.core + S);
elseif isa(S, 'emptySet') || isa(S, 'fullspace')
    R = S + interval(P);
else
    R = combined('plus', @plus, P, S);
end
end
