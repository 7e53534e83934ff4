function scaling = scalingOf(P, S)
% scalingOf - the least factor about its center by which P holds a set, or each point
%
% It is found by bisection to six digits, from above. Beyond 1e12 it is Inf.

if isnumeric(S) && size(S, 2) > 1
    scaling = arrayfun(@(j) scalingOf(P, S(:, j)), 1:size(S, 2));
    return
end
c = center(P);
[body, S] = deal(P.core - c, S - c);
[low, scaling] = deal(0, 1);
while ~contains(scaling * body, S)
    [low, scaling] = deal(scaling, 2 * scaling);
    if scaling > 1e12
        scaling = Inf;
        return
    end
end
while scaling - low > 1e-6 * max(scaling, 1e-6)
    middle = (low + scaling) / 2;
    if contains(middle * body, S)
        scaling = middle;
    else
        low = middle;
    end
end
end
