function val = distance(P, S)
% distance - the Euclidean distance to a set, or to each column of a matrix

if isnumeric(P)
    val = distance(S, P);
elseif isnumeric(S) && ~isempty(S)
    val = distance(P.core, S);
else
    [~, first] = classified(P);
    [~, second] = classified(S);
    if isempty(first) || isempty(second)
        val = handOver('distance', P, S);
    else
        val = distance(first, second);
    end
end
end
